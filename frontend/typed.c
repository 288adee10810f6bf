// Questions about the typed tree that the checker and the lowering both ask.
#include "frontend/typed.h"

#include <string.h>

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
