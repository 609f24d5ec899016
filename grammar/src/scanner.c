// Gloss's tokens, in front of tree-sitter-ruby's scanner. Compile with grammar/node_modules on the include path.

#define tree_sitter_ruby_external_scanner_create tree_sitter_gloss_external_scanner_create
#define tree_sitter_ruby_external_scanner_destroy tree_sitter_gloss_external_scanner_destroy
#define tree_sitter_ruby_external_scanner_deserialize tree_sitter_gloss_external_scanner_deserialize
#define tree_sitter_ruby_external_scanner_serialize gloss_unused_ruby_serialize
#define tree_sitter_ruby_external_scanner_scan gloss_unused_ruby_scan
#include "tree-sitter-ruby/src/scanner.c"

#include "lookahead.h"
#include "heredoc.h"

// In the order of `externals` in grammar.js. The first three are never produced: that one is valid is the message.
typedef enum {
    RECOVERING = NONE,
    VALUE_MAY_FOLLOW,
    PARAMETERS_MAY_END,
    LITERAL_BRACE,
    TYPE_BAR,
    SUBJECT_DOT,
    RESERVED_MEMBER,
    ABSTRACT,
    OVERRIDE,
    OVERLOAD,
    ENUM,
    INTERFACE,
    TYPE_KEYWORD,
    SEALED,
    ASSERTS,
    IS,
} GlossToken;

static const char TYPE_WORDS[] = " nil bool true false untyped self instance top bot void singleton ";
static const char RESERVED_WORDS[] =
    " alias and begin break case class def do else elsif ensure for if in module next not or redo rescue retry return"
    " then undef unless until when while ";

// After an operand, where Ruby could go on with an operator.
static bool follows_operand(const bool *valid) { return valid[BINARY_STAR]; }

static bool at_statement_end(TSLexer *lexer) { return at_line_end(lexer) || is_one_of(lexer->lookahead, ";#"); }

// One of `keywords` must follow, or else `class` after the one other modifier that may stand between.
static bool scan_modifier(TSLexer *lexer, const bool *valid, GlossToken token, const char *keywords, const char *between) {
    Word next = read_word(lexer);
    if (is_among(&next, between) && accept_blanks(lexer)) {
        next = read_word(lexer);
        keywords = " class ";
    }
    return valid[token] && is_among(&next, keywords) && is_blank(lexer->lookahead) && found(lexer, token);
}

// A soft keyword counts only with the words that follow it.
static bool scan_soft_keyword(TSLexer *lexer, const bool *valid, const Word *word) {
    if (is_among(word, " abstract ")) return scan_modifier(lexer, valid, ABSTRACT, " def class ", " sealed ");
    if (is_among(word, " sealed ")) return scan_modifier(lexer, valid, SEALED, " class module ", " abstract ");
    if (is_among(word, " override ")) return scan_modifier(lexer, valid, OVERRIDE, " def ", "");
    if (is_among(word, " overload ")) return scan_modifier(lexer, valid, OVERLOAD, " def ", "");
    if (is_among(word, " is ")) return valid[IS] && !at_statement_end(lexer) && found(lexer, IS);
    if (is_among(word, " asserts ")) {
        bool is_variable = accept(lexer, '@');
        if (!valid[ASSERTS] || !is_word_character(lexer->lookahead)) return false;
        Word subject = read_word(lexer);
        return (is_variable || !is_among(&subject, RESERVED_WORDS)) && found(lexer, ASSERTS);
    }
    if (!is_among(word, " enum interface type ")) return false;
    GlossToken token = is_among(word, " enum ") ? ENUM : is_among(word, " type ") ? TYPE_KEYWORD : INTERFACE;
    if (!valid[token] || !accept_constant_path(lexer)) return false;
    accept_groups(lexer, token == ENUM ? "" : "[");
    accept_blanks(lexer);
    if (token != TYPE_KEYWORD) return at_statement_end(lexer) && found(lexer, token);
    return accept(lexer, '=') && !is_one_of(lexer->lookahead, "=~>") && found(lexer, token);
}

// Having read a word we cannot hand it back, so this also gives the stock scanner's `key:` and `name!`.
static bool scan_word(TSLexer *lexer, const bool *valid) {
    TokenType suffixed = iswupper(lexer->lookahead) ? CONSTANT_SUFFIX : IDENTIFIER_SUFFIX;
    Word word = read_word(lexer);
    lexer->mark_end(lexer);
    if (accept(lexer, ':')) return valid[HASH_KEY_SYMBOL] && lexer->lookahead != ':' && found(lexer, HASH_KEY_SYMBOL);
    if (accept(lexer, '!')) {
        lexer->mark_end(lexer);
        return valid[suffixed] && lexer->lookahead != '=' && found(lexer, suffixed);
    }
    if (valid[RECOVERING] || !accept_blanks(lexer)) return false;
    if (!accept(lexer, ':')) return scan_soft_keyword(lexer, valid, &word);

    // `kind is :text`
    if (valid[IS] && is_among(&word, " is ")) return found(lexer, IS);

    // `attr_accessor next : Node`
    return valid[RESERVED_MEMBER] && is_blank(lexer->lookahead) &&
           (is_among(&word, RESERVED_WORDS) || (is_among(&word, " end ") && !follows_operand(valid))) &&
           found(lexer, RESERVED_MEMBER);
}

// Whether only types and parameters lie before a bar that is set like a closing one: `String| body`.
static bool closing_bar_follows(TSLexer *lexer, bool after_blank) {
    for (;;) {
        if (accept(lexer, '|')) {
            bool before_blank = is_blank(lexer->lookahead) || at_line_end(lexer);
            if (!after_blank || !before_blank) return before_blank;
        } else if (is_one_of(lexer->lookahead, "\"'")) {
            accept_string(lexer);
        } else if (is_one_of(lexer->lookahead, "([{")) {
            accept_groups(lexer, "([{");
        } else if (is_word_character(lexer->lookahead) || is_one_of(lexer->lookahead, ":?,;^->&*=")) {
            advance(lexer);
        } else {
            // No statement starts with a bar, so one at the start of a line closes the parameters.
            if (!at_line_end(lexer)) return false;
            while (iswspace(lexer->lookahead)) advance(lexer);
            return lexer->lookahead == '|';
        }
        after_blank = accept_blanks(lexer);
    }
}

// Passes what could start a type but hardly a block's body.
static bool accept_plain_type(TSLexer *lexer) {
    if (iswlower(lexer->lookahead)) {
        Word word = read_word(lexer);
        if (!is_among(&word, TYPE_WORDS)) return false;
    } else if (is_one_of(lexer->lookahead, "\"'")) {
        accept_string(lexer);
    } else {
        while (is_word_character(lexer->lookahead) || lexer->lookahead == ':') advance(lexer);
    }
    accept_groups(lexer, "[({");
    accept(lexer, '?');
    return true;
}

// Among a block's parameters, a bar joins a union only if a type follows and the parameters go on after it.
static bool scan_type_bar(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    advance(lexer);
    lexer->mark_end(lexer);
    if (is_one_of(lexer->lookahead, "|=")) return false;
    if (!valid[PARAMETERS_MAY_END]) return found(lexer, TYPE_BAR);
    bool is_spaced = accept_blanks(lexer) || at_line_end(lexer);
    if (is_spaced != scanner->has_leading_whitespace) return false;

    bool on_next_line = at_line_end(lexer);
    while (iswspace(lexer->lookahead)) advance(lexer);
    bool is_plain = accept_plain_type(lexer) && !on_next_line;
    bool after_blank = accept_blanks(lexer);
    if (is_plain) {
        if (accept(lexer, ',')) return found(lexer, TYPE_BAR);
        if (accept(lexer, '|')) return !is_one_of(lexer->lookahead, "|=") && found(lexer, TYPE_BAR);
        if (accept(lexer, '=') && is_blank(lexer->lookahead)) return found(lexer, TYPE_BAR);
    }
    return is_spaced && closing_bar_follows(lexer, after_blank) && found(lexer, TYPE_BAR);
}

// After an operand a brace starts a block, as in Ruby. After `return` or a label it starts the value.
static bool scan_literal_brace(TSLexer *lexer, const bool *valid) {
    if (follows_operand(valid) && !valid[VALUE_MAY_FOLLOW] && !valid[NO_LINE_BREAK]) return false;
    advance(lexer);
    lexer->mark_end(lexer);
    bool is_macro_tag = accept(lexer, '%') && is_blank(lexer->lookahead);
    return !is_macro_tag && found(lexer, LITERAL_BRACE);
}

static bool scan_subject_dot(TSLexer *lexer) {
    advance(lexer);
    lexer->mark_end(lexer);
    return lexer->lookahead != '.' && found(lexer, SUBJECT_DOT);
}

// The stock scanner must see for itself that white space came first. This lexer shows it one blank, then the input.
typedef struct {
    TSLexer lexer;
    TSLexer *input;
    bool blank_shown;
} SpacedLexer;

static void spaced_advance(TSLexer *lexer, bool skip) {
    SpacedLexer *self = (SpacedLexer *)lexer;
    if (self->blank_shown) self->input->advance(self->input, skip);
    self->blank_shown = true;
    lexer->lookahead = self->input->lookahead;
}

static void spaced_mark_end(TSLexer *lexer) {
    TSLexer *input = ((SpacedLexer *)lexer)->input;
    input->mark_end(input);
}

static bool spaced_eof(const TSLexer *lexer) {
    const TSLexer *input = ((const SpacedLexer *)lexer)->input;
    return input->eof(input);
}

static bool spaced_at_range_start(const TSLexer *lexer) {
    (void)lexer;
    return false;
}

static bool scan_ruby(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    if (!scanner->has_leading_whitespace) return scan(scanner, lexer, valid);
    SpacedLexer spaced = {.input = lexer};
    spaced.lexer.lookahead = ' ';
    spaced.lexer.advance = spaced_advance;
    spaced.lexer.mark_end = spaced_mark_end;
    spaced.lexer.eof = spaced_eof;
    spaced.lexer.is_at_included_range_start = spaced_at_range_start;
    return scan(scanner, &spaced.lexer, valid) && found(lexer, spaced.lexer.result_symbol);
}

// Ruby asks whether `total` in `total /2` is a local variable. We cannot, but such a regexp would end on its line.
static bool scan_slash(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    if (!scan_ruby(scanner, lexer, valid)) return false;
    lexer->mark_end(lexer);
    while (!at_line_end(lexer) && lexer->lookahead != '/') advance(lexer);
    if (lexer->lookahead == '/') return true;
    array_pop(&scanner->literal_stack);
    return found(lexer, FORWARD_SLASH);
}

// Since Ruby 4.0 these go on with the line before. The stock scanner sees to `&&`, which starts like `&.`.
static bool accept_logical_operator(TSLexer *lexer) {
    if (accept(lexer, '|')) return lexer->lookahead == '|';
    if (!is_one_of(lexer->lookahead, "ao")) return false;
    Word word = read_word(lexer);
    return is_among(&word, " and or ") && !is_one_of(lexer->lookahead, ":?!");
}

bool tree_sitter_gloss_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    Scanner *scanner = payload;
    if (!valid[STRING_START]) {
        if ((valid[STRING_CONTENT] || valid[STRING_END]) && scanner->literal_stack.size > 0) {
            return scan_literal_content(scanner, lexer);
        }
        if (valid[HEREDOC_CONTENT] && scanner->open_heredocs.size > 0) return scan_heredoc_body(scanner, lexer);
    }

    scanner->has_leading_whitespace = false;
    lexer->result_symbol = NONE;
    if (!scan_whitespace(scanner, lexer, valid)) return false;
    // A union may go on at the start of the next line.
    bool union_goes_on = lexer->result_symbol == LINE_BREAK && valid[TYPE_BAR] && lexer->lookahead == '|';
    if (lexer->result_symbol == LINE_BREAK && !union_goes_on && !valid[RECOVERING]) return !accept_logical_operator(lexer);
    if (lexer->result_symbol != NONE && (!union_goes_on || valid[RECOVERING])) return true;

    int32_t next = lexer->lookahead;
    if (is_word_character(next)) return !iswdigit(next) && scan_word(lexer, valid);
    if (next == '<' && valid[HEREDOC_START] && !valid[SINGLETON_CLASS_LEFT_ANGLE_LEFT_ANGLE]) {
        return scan_heredoc_start(scanner, lexer, follows_operand(valid));
    }
    if (!valid[RECOVERING]) {
        if (next == '|') return valid[TYPE_BAR] && scan_type_bar(scanner, lexer, valid);
        if (next == '{') return valid[LITERAL_BRACE] && scan_literal_brace(lexer, valid);
        if (next == '.') return valid[SUBJECT_DOT] && !follows_operand(valid) && scan_subject_dot(lexer);
        if (next == '/' && valid[FORWARD_SLASH]) return scan_slash(scanner, lexer, valid);
    }
    return next != '#' && scan_ruby(scanner, lexer, valid);
}

// The stock version can write past the buffer. A state that does not fit is dropped, which gives a syntax error.
unsigned tree_sitter_gloss_external_scanner_serialize(void *payload, char *buffer) {
    Scanner *scanner = payload;
    uint32_t size = 2 + 5 * scanner->literal_stack.size;
    for (uint32_t i = 0; i < scanner->open_heredocs.size; i++) size += 4 + scanner->open_heredocs.contents[i].word.size;
    return size < TREE_SITTER_SERIALIZATION_BUFFER_SIZE ? serialize(scanner, buffer) : 0;
}
