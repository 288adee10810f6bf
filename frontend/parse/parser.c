// The parser's tools: reading tokens, building nodes, and the limits on how deep a tree may be.
#include "frontend/parse/parser.h"

#include <string.h>

enum { NESTING_LIMIT = 256, HEIGHT_LIMIT = 2000 };

const Token *peek(const Parser *parser) {
    static const Token end = {.kind = TOKEN_END};
    return parser->failed ? &end : parser->next;
}

const Token *advance(Parser *parser) {
    const Token *token = peek(parser);
    if (token->kind != TOKEN_END)
        parser->next++;
    return token;
}

bool at(const Parser *parser, TokenKind kind) {
    return peek(parser)->kind == kind;
}

bool at_attached(const Parser *parser, TokenKind kind) {
    return at(parser, kind) && on_same_line(parser, peek(parser));
}

bool accept_token(Parser *parser, TokenKind kind) {
    if (!at(parser, kind))
        return false;
    advance(parser);
    return true;
}

bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_WORD && strcmp(token->name->folded->text, word) == 0;
}

bool accept_word(Parser *parser, const char *word) {
    return is_word(peek(parser), word) && accept_token(parser, TOKEN_WORD);
}

bool on_same_line(const Parser *parser, const Token *token) {
    return !token->starts_line || parser->around.in_brackets;
}

bool touches_previous(const Token *token) {
    return token->span.start == token[-1].span.end;
}

static void abandon(Parser *parser, Span span, const char *cause, int limit) {
    if (parser->failed)
        return;
    fail_statement(parser, span,
                   arena_format(&parser->unit->arena, "%s %d levels deep", cause, limit),
                   "split it into smaller parts, and keep their results in variables");
    parser->abandoned = true;
}

void enter_nesting(Parser *parser) {
    if (++parser->nesting > NESTING_LIMIT)
        abandon(parser, parser->next[-1].span,
                "brackets, blocks and prefix operators are nested more than", NESTING_LIMIT);
}

void leave_nesting(Parser *parser) {
    parser->nesting--;
}

Syntax *new_syntax(Parser *parser, SyntaxKind kind, Span focus) {
    Syntax *node = NEW(&parser->unit->arena, Syntax);
    node->kind = kind;
    node->span = node->focus = focus;
    node->height = 1;
    return node;
}

void add_child(Parser *parser, Syntax *node, Syntax *child) {
    APPEND(&parser->unit->arena, node->children, child);
    if (!child)
        return;
    if (child->span.start < node->span.start)
        node->span.start = child->span.start;
    if (child->span.end > node->span.end)
        node->span.end = child->span.end;
    if (child->height >= node->height)
        node->height = child->height + 1;
    if (node->height > HEIGHT_LIMIT)
        abandon(parser, node->focus, "this chain of operations is more than", HEIGHT_LIMIT);
}

Syntax *new_unary(Parser *parser, SyntaxKind kind, Span focus, Syntax *operand) {
    Syntax *node = new_syntax(parser, kind, focus);
    add_child(parser, node, operand);
    return node;
}

Syntax *new_binary(Parser *parser, SyntaxKind kind, Span focus, Syntax *left, Syntax *right) {
    Syntax *node = new_unary(parser, kind, focus, left);
    add_child(parser, node, right);
    return node;
}

Syntax *finish_node(const Parser *parser, Syntax *node) {
    node->span.end = parser->next[-1].span.end;
    return node;
}

bool is_unbracketed(const Syntax *node, SyntaxKind kind) {
    return node->kind == kind && !node->bracketed;
}
