// Questions about the typed tree that every stage asks.
#include "frontend/typed.h"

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
