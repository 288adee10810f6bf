// Paths are compared as they are written. Two positions that are written differently may be the
// same, so only fields keep parts of one variable apart.
#include "ir/analysis/paths.h"

#include "ir/analysis/effects.h"

#include <string.h>

static bool is_step_of_path(const Node *node) {
    return node->kind == NODE_FIELD || node->kind == NODE_INDEX || node->kind == NODE_LOOKUP ||
           is_cast(node, CAST_NARROW);
}

bool read_path(const Node *node, Path *path) {
    const Node *root = node;
    int depth = 0;
    for (; depth < MAX_PATH_DEPTH && is_step_of_path(root); depth++)
        root = operand(root, 0);
    if (root->kind != NODE_VARIABLE)
        return false;
    *path = (Path){.root = root->variable, .is_place = root->is_place, .depth = depth};
    for (; depth > 0; node = operand(node, 0))
        path->steps[--depth] = node;
    return true;
}

bool read_found_path(const Node *find, Path *path) {
    if (!read_path(operand(find, 0), path) || path->depth == MAX_PATH_DEPTH)
        return false;
    path->steps[path->depth++] = find;
    return true;
}

bool has_positions(const Path *path) {
    for (int i = 0; i < path->depth; i++)
        if (position_in(path->steps[i]))
            return true;
    return false;
}

bool positions_mention(const Path *path, const Variable *variable) {
    for (int i = 0; i < path->depth; i++)
        if (position_in(path->steps[i]) && mentions_variable(position_in(path->steps[i]), variable))
            return true;
    return false;
}

bool is_steady(const Analysis *analysis, const Path *path) {
    for (int i = 0; i < path->depth; i++) {
        const Node *position = position_in(path->steps[i]);
        if (position && (!is_repeatable(analysis, position) ||
                         has_effect(analysis, position, EFFECT_LOOPS_HERE)))
            return false;
    }
    return true;
}

static bool is_same_constant(const Node *one, const Node *other) {
    switch (type_storage(one->type)) {
    case STORAGE_TEXT:
        return one->text.length == other->text.length &&
               (!one->text.length ||
                memcmp(one->text.bytes, other->text.bytes, one->text.length) == 0);
    case STORAGE_NUMBER:
    case STORAGE_PAIR:
    case STORAGE_DOUBLES:
        return one->whole == other->whole && one->number.scale == other->number.scale;
    default:
        return one->whole == other->whole;
    }
}

static bool is_written_alike(const Node *one, const Node *other) {
    if (one->kind != other->kind || one->type != other->type ||
        one->operation != other->operation || one->operands.count != other->operands.count)
        return false;
    if (one->kind == NODE_CONSTANT)
        return is_same_constant(one, other);
    bool is_alike = one->kind == NODE_BUILTIN ? one->signature->builtin == other->signature->builtin
                                              : one->whole == other->whole;
    for (int i = 0; is_alike && i < one->operands.count; i++)
        is_alike = is_written_alike(operand(one, i), operand(other, i));
    return is_alike && one->variable == other->variable;
}

static NodeKind kind_of_step(const Node *step) {
    return step->kind == NODE_FIND ? NODE_LOOKUP : step->kind;
}

// Both are steps from values of one type.
static bool leads_to_same_type(const Node *one, const Node *other) {
    return kind_of_step(one) == kind_of_step(other) &&
           (one->kind != NODE_CAST || one->type == other->type) &&
           (one->kind != NODE_FIELD || one->part == other->part);
}

bool begins_with(const Path *part, const Path *whole) {
    if (part->root != whole->root || part->depth < whole->depth)
        return false;
    for (int i = 0; i < whole->depth; i++) {
        const Node *one = part->steps[i], *other = whole->steps[i];
        if (!leads_to_same_type(one, other) ||
            (position_in(one) && !is_written_alike(position_in(one), position_in(other))))
            return false;
    }
    return true;
}

bool may_overlap(const Path *one, const Path *other) {
    if (one->root != other->root)
        return false;
    for (int i = 0; i < one->depth && i < other->depth; i++)
        if (!leads_to_same_type(one->steps[i], other->steps[i]))
            return one->steps[i]->kind != NODE_FIELD || other->steps[i]->kind != NODE_FIELD;
    return true;
}
