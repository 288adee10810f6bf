// Questions about the typed tree that the checker and the lowering both ask.
#include "frontend/typed.h"

#include <string.h>

bool is_stream(const Node *node) {
    switch (node->kind) {
    case NODE_CONCAT:
    case NODE_POSITIONS:
    case NODE_STEP:
    case NODE_RANGE:
    case NODE_ENTRIES:
        return true;
    case NODE_CAST:
        return node->cast == CAST_ELEMENTS || node->cast == CAST_ENTRIES;
    case NODE_BUILTIN:
        return (node->signature->builtin->flags & BUILTIN_CURSOR) != 0;
    default:
        return false;
    }
}

bool is_endless(const Node *list) {
    if (list->kind == NODE_RANGE)
        return list->operands.count == 2;
    if (list->kind == NODE_CONCAT) {
        FOR_EACH (part, list->operands)
            if (is_endless(*part))
                return true;
        return false;
    }
    bool passes_on =
        list->kind == NODE_STEP
            ? list->step != STEP_FIRST && list->step != STEP_LAST && list->step != STEP_ORDER
            : list->kind == NODE_CAST && list->cast == CAST_ELEMENTS;
    return passes_on && is_endless(operand(list, 0));
}

bool calls_symbol(const Node *node, const char *symbol) {
    return node->kind == NODE_BUILTIN && strcmp(node->signature->builtin->symbol, symbol) == 0;
}

bool mentions_variable(const Node *node, const Variable *variable) {
    FOR_EACH (child, node->operands)
        if (mentions_variable(*child, variable))
            return true;
    return node->variable == variable;
}

Variable *place_root(const Node *place) {
    while (place->kind != NODE_VARIABLE)
        place = operand(place, 0);
    return place->variable;
}

const char *describe_cast(Arena *arena, const Node *cast) {
    const char *source =
        cast->cast == CAST_FROM_COUNT ? kinds[TYPE_COUNT].name : operand(cast, 0)->type->name;
    const char *target = cast->cast == CAST_TO_COUNT ? kinds[TYPE_COUNT].name : cast->type->name;
    return arena_format(arena, "%s -> %s", source, target);
}

bool refers_to_function(const Node *node) {
    return node->kind == NODE_CALL || node->kind == NODE_CLOSURE;
}
