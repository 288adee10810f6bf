// Rules for texts: a constant `like` becomes a plan that is written as code, and one element of
// `words(t)`, `split(t, s)` or `characters(t)` is found without the list.
#include "frontend/pattern.h"
#include "ir/rewrite/rewriter.h"

// Code for a longer pattern would take more time to compile than it could save.
enum { MAX_COMPILED_PIECES = 64 };

void compile_pattern(Rewriter *rewriter, Node *node) {
    if (primitive_of(node) != PRIMITIVE_LIKE)
        return;
    OptimisationLog *log = rewriter->log;
    const Node *source = operand(node, 1);
    const Node *escape = node->operands.count > 2 ? operand(node, 2) : NULL;
    if (source->kind != NODE_CONSTANT || (escape && escape->kind != NODE_CONSTANT)) {
        refrain(log, OPTIMISATION_PATTERN, node, "the pattern of @ is no constant");
        return;
    }
    // A faulty one is left to raise its error when it runs.
    if (escape && !is_valid_escape(escape->text))
        return;
    const Pattern *pattern =
        read_pattern(rewriter->arena, source->text, escape ? escape->text : (Text){0});
    if (pattern && pattern->pieces.count > MAX_COMPILED_PIECES) {
        refrain(log, OPTIMISATION_PATTERN, node, "the pattern of @ is too long");
    } else if (pattern &&
               apply(log, OPTIMISATION_PATTERN, node, "@ is compiled into comparisons")) {
        node->kind = NODE_LIKE;
        node->pattern = pattern;
        node->operands.count = 1;
    }
}

void take_one_piece(Rewriter *rewriter, Node *node) {
    if (node->kind != NODE_INDEX || !has_flag(operand(node, 0), BUILTIN_INDEXED) ||
        !apply(rewriter->log, OPTIMISATION_PIECE, node, "@ is found without building the list"))
        return;
    const Node *list = operand(node, 0);
    Node *position = operand(node, 1);
    const char *name = list->signature->builtin->names;
    make_call(rewriter, node,
              arena_format(rewriter->arena, "<%.*s at>", builtin_name_length(name), name), NULL);
    node->operands = list->operands;
    APPEND(rewriter->arena, node->operands, position);
}
