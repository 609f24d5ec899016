// Heredocs, where tree-sitter-ruby's scanner departs from Ruby.

// The scanner's whole state must fit in 1,024 bytes, so a longer delimiter is matched by this many characters.
#define MAX_DELIMITER 64

// Consumes as much of the line as matches. Like the stock scanner, it keeps only the low byte of each character.
static bool at_terminator(TSLexer *lexer, const Heredoc *heredoc) {
    while (heredoc->end_word_indentation_allowed && is_blank(lexer->lookahead)) advance(lexer);
    for (uint32_t i = 0; i < heredoc->word.size; i++) {
        if (lexer->eof(lexer) || (char)lexer->lookahead != heredoc->word.contents[i]) return false;
        advance(lexer);
    }
    while (heredoc->word.size == MAX_DELIMITER && !at_line_end(lexer)) advance(lexer);
    return at_line_end(lexer);
}

static bool terminator_follows(TSLexer *lexer, const Heredoc *heredoc) {
    while (!lexer->eof(lexer)) {
        bool new_line = lexer->lookahead == '\n';
        advance(lexer);
        if (new_line && at_terminator(lexer, heredoc)) return true;
    }
    return false;
}

static bool scan_heredoc_start(Scanner *scanner, TSLexer *lexer, bool may_be_shift) {
    if (may_be_shift && !scanner->has_leading_whitespace) return false;
    if (!accept(lexer, '<') || !accept(lexer, '<')) return false;
    Heredoc heredoc = {0};
    heredoc.end_word_indentation_allowed = accept(lexer, '-') || accept(lexer, '~');
    scan_heredoc_word(lexer, &heredoc);
    if (heredoc.word.size > MAX_DELIMITER) heredoc.word.size = MAX_DELIMITER;
    lexer->mark_end(lexer);

    // Ruby asks whether `out` in `out <<"text"` is a local variable. We cannot, but a heredoc has an end.
    if (heredoc.word.size == 0 || (may_be_shift && !terminator_follows(lexer, &heredoc))) {
        array_delete(&heredoc.word);
        return false;
    }

    // One that opens inside another's body is read before the rest of that body.
    uint32_t index = 0;
    while (index < scanner->open_heredocs.size && !scanner->open_heredocs.contents[index].started) index++;
    array_insert(&scanner->open_heredocs, index, heredoc);
    return found(lexer, HEREDOC_START);
}

static bool close_heredoc(Scanner *scanner, TSLexer *lexer) {
    Heredoc *heredoc = array_front(&scanner->open_heredocs);
    // A nested heredoc that never got a body node of its own is content of the outer one.
    TSSymbol symbol = heredoc->started ? HEREDOC_BODY_END : HEREDOC_CONTENT;
    array_delete(&heredoc->word);
    array_erase(&scanner->open_heredocs, 0);
    lexer->mark_end(lexer);
    return found(lexer, symbol);
}

// The end token starts at the line break before the delimiter, so a delimiter counts only at the start of a line.
static bool scan_heredoc_body(Scanner *scanner, TSLexer *lexer) {
    const Heredoc *heredoc = array_front(&scanner->open_heredocs);
    for (bool has_content = false;; has_content = true) {
        int32_t next = lexer->lookahead;
        bool ends = lexer->eof(lexer);
        if (ends || next == '\n' || next == '#' || next == '\\') lexer->mark_end(lexer);
        if (!ends) advance(lexer);
        if (ends || (next == '\n' && at_terminator(lexer, heredoc))) {
            return has_content ? found(lexer, HEREDOC_CONTENT) : close_heredoc(scanner, lexer);
        }
        if (!heredoc->allows_interpolation) continue;
        if (next == '\\' || (next == '#' && lexer->lookahead == '{')) return has_content && found(lexer, HEREDOC_CONTENT);
        if (next == '#' && scan_short_interpolation(lexer, has_content, HEREDOC_CONTENT)) return true;
    }
}
