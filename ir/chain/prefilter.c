// Tells the reader of `lines` which parts a line must hold to pass a filter, so that it can pass
// over the others in bulk. The filter still tests each line that it is given, so the reader is free
// to give too many.
#include "ir/lower/lowering.h"

enum { MAX_PARTS = 8 };

typedef struct {
    Lowering *lowering;
    const Variable *line;
    LLVMValueRef parts[MAX_PARTS];
    int count;
} Needs;

static bool reads_lines(const Node *list) {
    return calls_symbol(list, "urt_lines") || calls_symbol(list, "urt_file_lines") ||
           calls_symbol(list, "urt_decoded_lines");
}

static bool is_line(const Needs *needs, const Node *node) {
    return node->kind == NODE_VARIABLE && node->variable == needs->line;
}

// Whether the node has one value for as long as the lines are read.
static bool is_steady(const Needs *needs, const Node *node) {
    return node->kind == NODE_CONSTANT ||
           (node->kind == NODE_VARIABLE && !node->variable->last_change && !is_line(needs, node));
}

static bool looks_for_part(const Node *node) {
    return calls_symbol(node, "urt_text_contains") || calls_symbol(node, "urt_text_starts_with") ||
           calls_symbol(node, "urt_text_ends_with");
}

static void need(Needs *needs, LLVMValueRef part) {
    if (needs->count < MAX_PARTS)
        needs->parts[needs->count++] = part;
}

// Stops, and returns false, at the first test that might fail or have an effect.
static bool gather_needs(Needs *needs, const Node *condition) {
    if (condition->kind == NODE_AND)
        return gather_needs(needs, operand(condition, 0)) &&
               gather_needs(needs, operand(condition, 1));
    if (condition->kind == NODE_LIKE && is_line(needs, operand(condition, 0))) {
        FOR_EACH (piece, condition->pattern->pieces)
            if (piece->kind == PIECE_LITERAL)
                need(needs, constant_text(needs->lowering, piece->literal));
        return true;
    }
    if (!looks_for_part(condition) || !is_line(needs, operand(condition, 0)) ||
        !is_steady(needs, operand(condition, 1)))
        return false;
    need(needs, lower_value(needs->lowering, operand(condition, 1)).llvm);
    return true;
}

void prefilter_lines(Lowering *lowering, const Node *filter, const Node *condition) {
    const Node *lines = operand(filter, 0);
    if (!reads_lines(lines) || (filter->index && filter->index->is_read))
        return;
    Needs needs = {.lowering = lowering, .line = filter->variable};
    gather_needs(&needs, condition);
    if (!needs.count)
        return;
    LLVMValueRef parts = new_slot(lowering, LLVMArrayType2(lowering->text, needs.count), "parts");
    for (int i = 0; i < needs.count; i++)
        store(lowering, needs.parts[i],
              byte_offset(lowering, parts, word(lowering, i * (int64_t)sizeof(Text))));
    CALL(lowering, lowering->none, "urt_lines_require", cursor_of(lowering, lines), parts,
         word(lowering, needs.count));
}

void prefilter_loop(Lowering *lowering, const Node *loop) {
    const Node *body = operand(loop, 1);
    while (body->kind == NODE_BLOCK && body->operands.count == 1)
        body = operand(body, 0);
    if (body->kind == NODE_IF && body->operands.count == 2)
        prefilter_lines(lowering, loop, operand(body, 0));
}
