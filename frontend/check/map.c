// Maps: their literals, and reading from them.
#include "frontend/check/collection.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

Node *check_map_literal(Checker *checker, const Syntax *syntax) {
    Nodes sides[2] = {0};
    for (int i = 0; i < syntax->children.count; i++)
        APPEND(checker->arena, sides[i % 2], check_expression(checker, child(syntax, i)));
    if (!unify_or_mix(checker, sides[0], syntax->span) ||
        !unify_or_mix(checker, sides[1], syntax->span))
        return invalid_node(checker, syntax->span);
    ASSUME(sides[0].count > 0 && sides[1].count > 0);
    const Type *key = require_equality(checker, sides[0].items[0]->type, sides[0].items[0]->span);
    if (key->kind == TYPE_INVALID)
        return invalid_node(checker, syntax->span);
    const Type *type = map_type(checker->types, key, sides[1].items[0]->type);
    Node *map = new_node(checker, NODE_MAP, type, syntax->span);
    for (int i = 0; i < syntax->children.count; i++)
        add_operand(checker, map, sides[i % 2].items[i / 2]);
    map->is_literal = true;
    return map;
}

const char *role_of_key(const Type *map) {
    return map->kind == TYPE_SET ? "an element of this set" : "a key of this map";
}

static Node *require_key(Checker *checker, const Node *map, Node *key) {
    return require(checker, key, element_type(map->type), role_of_key(map->type));
}

Node *look_up(Checker *checker, Node *map, const Syntax *syntax) {
    Node *key = require_key(checker, map, check_expression(checker, child(syntax, 1)));
    Node *node =
        node_with(checker, NODE_LOOKUP, part_type(map->type, 1), syntax->span, NODES(map, key));
    node->focus = syntax->focus;
    return node;
}

Node *map_has(Checker *checker, Node *map, Node *key, Span span) {
    key = require_key(checker, map, key);
    // The key was written first.
    Variable *held = order_matters(key, map) ? temporary(checker, "key", key) : NULL;
    Node *yes = whole_constant(checker, TYPE_LOGIC, true, span);
    Node *no = whole_constant(checker, TYPE_LOGIC, false, span);
    Node *find = node_with(checker, NODE_FIND, yes->type, span,
                           NODES(map, held ? read_variable(checker, held, span) : key, yes, no));
    return held ? let(checker, held, key, find) : find;
}

// The key's value as a `missing` is typed, or else that.
static Node *find_or(Checker *checker, Node *map, Node *key, Node *missing, Span span) {
    Variable *value =
        new_variable(checker, name_of(checker, "found"), part_type(map->type, 1), span);
    Node *found = coerce(checker, read_variable(checker, value, span), missing->type);
    Node *find =
        node_with(checker, NODE_FIND, missing->type, span, NODES(map, key, found, missing));
    find->variable = value;
    return find;
}

Node *map_get(Checker *checker, Node *map, Node *key, Span span) {
    const Type *type = optional_type(checker->types, part_type(map->type, 1));
    return find_or(checker, map, require_key(checker, map, key),
                   coerce(checker, none_constant(checker, span), type), span);
}

Node *value_or_zero(Checker *checker, const Node *lookup) {
    Node *zero = new_node(checker, NODE_CONSTANT, lookup->type, lookup->span);
    if (zero->type->kind == TYPE_RATIONAL)
        zero->number.scale = 1; // its denominator
    return find_or(checker, operand(lookup, 0), operand(lookup, 1), zero, lookup->span);
}

void bind_entry(Checker *checker, Node *node) {
    const Type *map = operand(node, 0)->type;
    node->variable = new_variable(checker, name_of(checker, "key"), part_type(map, 0), node->span);
    if (map->parts.count > 1)
        node->second =
            new_variable(checker, name_of(checker, "value"), part_type(map, 1), node->span);
}

Node *map_parts(Checker *checker, Node *map, int part, Span span) {
    const Type *type = list_type(checker->types, part_type(map->type, part));
    Node *entries = node_with(checker, NODE_ENTRIES, type, span, NODES(map));
    bind_entry(checker, entries);
    add_operand(checker, entries,
                read_variable(checker, part ? entries->second : entries->variable, span));
    return entries;
}

Node *map_entries(Checker *checker, Node *map, Span span) {
    const Type *entry = entry_type(checker, map->type);
    Node *entries =
        node_with(checker, NODE_ENTRIES, list_type(checker->types, entry), span, NODES(map));
    bind_entry(checker, entries);
    add_operand(checker, entries,
                node_with(checker, NODE_RECORD, entry, span,
                          NODES(read_variable(checker, entries->variable, span),
                                read_variable(checker, entries->second, span))));
    return entries;
}

Node *value_of_key(Checker *checker, Variable *map, Variable *key, Span span) {
    return node_with(checker, NODE_LOOKUP, part_type(map->type, 1), span,
                     NODES(read_variable(checker, map, span), read_variable(checker, key, span)));
}
