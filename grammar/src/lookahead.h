// Small steps over the input. A token ends at its last `mark_end`, so what is consumed after that is only looked at.

// Longer than any word that the scanner looks for.
#define MAX_WORD 12

static bool found(TSLexer *lexer, TSSymbol symbol) {
    lexer->result_symbol = symbol;
    return true;
}

// Not `strchr`, which web-tree-sitter does not provide.
static bool is_one_of(int32_t c, const char *set) { return c < 128 && memchr(set, c, strlen(set)) != NULL; }

static bool is_blank(int32_t c) { return c == ' ' || c == '\t'; }

static bool is_word_character(int32_t c) { return c >= 128 || c == '_' || iswalnum(c); }

static bool at_line_end(TSLexer *lexer) { return lexer->eof(lexer) || is_one_of(lexer->lookahead, "\r\n"); }

static bool accept(TSLexer *lexer, int32_t c) {
    if (lexer->lookahead != c) return false;
    advance(lexer);
    return true;
}

static bool accept_blanks(TSLexer *lexer) {
    bool any = is_blank(lexer->lookahead);
    while (is_blank(lexer->lookahead)) advance(lexer);
    return any;
}

// A word with a space on each side, so that `is_among` can search a list for it.
typedef struct {
    char text[MAX_WORD + 3];
} Word;

static Word read_word(TSLexer *lexer) {
    Word word = {" "};
    unsigned length = 1;
    for (; is_word_character(lexer->lookahead); advance(lexer)) {
        if (length <= MAX_WORD) word.text[length++] = lexer->lookahead < 128 ? (char)lexer->lookahead : '?';
    }
    word.text[length] = ' ';
    return word;
}

// `words` has a space before and after each word.
static bool is_among(const Word *word, const char *words) {
    for (size_t length = strlen(word->text); *words; words++) {
        if (*words == ' ' && words[1] == word->text[1] && strncmp(words, word->text, length) == 0) return true;
    }
    return false;
}

static bool accept_constant_path(TSLexer *lexer) {
    for (;;) {
        if (!iswupper(lexer->lookahead)) return false;
        read_word(lexer);
        if (!accept(lexer, ':')) return true;
        if (!accept(lexer, ':')) return false;
    }
}

// Passes a quoted string, as far as the end of its line.
static void accept_string(TSLexer *lexer) {
    int32_t quote = lexer->lookahead;
    advance(lexer);
    while (!at_line_end(lexer) && !accept(lexer, quote)) advance(lexer);
}

// Passes any groups in brackets.
static void accept_groups(TSLexer *lexer, const char *openers) {
    while (is_one_of(lexer->lookahead, openers)) {
        int depth = 0;
        do {
            depth += is_one_of(lexer->lookahead, "([{") - is_one_of(lexer->lookahead, ")]}");
            advance(lexer);
        } while (depth > 0 && !lexer->eof(lexer));
    }
}
