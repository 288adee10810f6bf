// The syntax of tables: `group by`, `giving`, and the two uses of `as`.
#include "frontend/parse/parser.h"

#include "runtime/tables/styles.h"

// A script's own `giving` hides the word, but nothing else has a `by` after it.
bool begins_giving(const Parser *parser, const Token *token) {
    if (is_operator_word(parser, token, "group"))
        return is_word(token + 1, "by") && on_same_line(parser, token + 1);
    return is_operator_word(parser, token, "giving") && !is_own_name(parser, token);
}

// item = (word "=")? choice
static Syntax *parse_item(Parser *parser) {
    const Token *word = peek(parser);
    if (word->kind == TOKEN_STAR)
        fail_expecting(parser, "a column", "`this` stands for all the columns");
    if (word->kind != TOKEN_WORD || word[1].kind != TOKEN_EQUAL)
        return parse_step_argument(parser, parse_choice);
    parser->next += 2;
    Syntax *node =
        new_unary(parser, SYNTAX_NAMED, word->span, parse_step_argument(parser, parse_choice));
    node->name = word->name;
    return node;
}

// items = item ("," item)*
static Syntax *parse_columns(Parser *parser, Span focus) {
    Syntax *items = new_syntax(parser, SYNTAX_ITEMS, focus);
    do
        add_child(parser, items, parse_item(parser));
    while (!parser->around.comma_separates && accept_token(parser, TOKEN_COMMA));
    return items;
}

// giving = "group" "by" items ("giving" items)? | "giving" items
Syntax *parse_giving(Parser *parser, Syntax *list) {
    Syntax *node = new_unary(parser, SYNTAX_GIVING, peek(parser)->span, list);
    bool groups = accept_word(parser, "group");
    add_child(parser, node, groups ? parse_columns(parser, advance(parser)->span) : NULL);
    bool gives = !groups || is_operator_word(parser, peek(parser), "giving");
    add_child(parser, node, gives ? parse_columns(parser, advance(parser)->span) : NULL);
    return node;
}

static const char *const option_words[] = {"separator", "header", "skip",
                                           "decimal",   "dates",  "encoding"};

// A variable that is called `rows` may hold a function.
bool at_table_option(const Parser *parser, const Syntax *call) {
    if (call->kind != SYNTAX_CALL || strcmp(call->name->folded->text, "rows") != 0)
        return false;
    const Roles *roles = &parser->roles[call->name->id];
    bool is_option = !roles->is_variable[parser->in_function] && !roles->is_constant;
    for (int i = 0; i < COUNT_OF(option_words); i++)
        is_option |= call->children.count && is_word(peek(parser), option_words[i]);
    return is_option && !roles->is_function;
}

// -1 if the word names none.
static int style_named(const Token *word) {
    static const char *const words[] = {
        [STYLE_CSV] = "csv", [STYLE_TSV] = "tsv", [STYLE_JSON] = "json", [STYLE_ALIGNED] = "table"};
    for (int style = 0; style < COUNT_OF(words); style++)
        if (is_word(word, words[style]))
            return style;
    return -1;
}

// rows-as = ("as" word)?
Syntax *parse_rows_as(Parser *parser, const Token *word, Syntax *rows) {
    const Token *as = peek(parser);
    if (!is_word(word, "rows") || !is_operator_word(parser, as, "as") || as[1].kind != TOKEN_WORD)
        return rows;
    bool is_record = is_record_word(parser, as + 1);
    bool is_own = rows->kind == SYNTAX_CALL && is_record ? parser->roles[word->name->id].is_function
                                                         : is_own_name(parser, word);
    if (is_own || (!is_record && (style_named(as + 1) >= 0 || is_word(as + 1, "exact"))))
        return rows;
    Span focus = advance(parser)->span;
    Syntax *type = new_syntax(parser, SYNTAX_TYPE, peek(parser)->span);
    type->name = advance(parser)->name;
    return new_binary(parser, SYNTAX_ROWS_AS, focus, rows, type);
}

// style = ("as" "exact"? ("csv" | "tsv" | "json" | "table"))?
Syntax *parse_style(Parser *parser, Syntax *value) {
    const Token *as = peek(parser);
    if (!is_operator_word(parser, as, "as") || (as->starts_line && is_own_name(parser, as)))
        return value;
    Syntax *node = new_unary(parser, SYNTAX_STYLED, advance(parser)->span, value);
    bool is_exact = accept_word(parser, "exact");
    node->style = style_named(peek(parser));
    if (node->style < 0)
        fail_expecting(parser, "`csv`, `tsv`, `json` or `table`",
                       is_record_word(parser, peek(parser))
                           ? "`as` with a record belongs straight after `rows(...)`"
                           : NULL);
    advance(parser);
    node->style |= is_exact ? STYLE_IS_EXACT : 0;
    return finish_node(parser, node);
}
