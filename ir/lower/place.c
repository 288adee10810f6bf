// Changing a place: a variable, or an element, entry or field inside one.
//
// It goes in two phases. First the positions and the new value are computed, which may run any
// code. Only then is the place looked up, each list on the way being copied if it has another
// owner, and no code of the script's runs between that and the store.
#include "ir/lower/place.h"

#include "ir/analysis/effects.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/record.h"
#include "ir/lower/text.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

struct Place {
    const Node *node;
    Place *container; // NULL for a variable or a known entry
    Value position;   // or the key, where it has one
};

// A key must be owned if a variable may change before it is used.
static Place *prepare(Lowering *lowering, const Node *node, bool owns_keys) {
    Place *place = NEW(lowering->arena, Place);
    place->node = node;
    if (node->kind == NODE_VARIABLE || has_known_entry(node))
        return place;
    bool has_position = node->kind == NODE_INDEX || node->kind == NODE_LOOKUP;
    bool changes = has_position && changes_variables(lowering->analysis, operand(node, 1));
    place->container = prepare(lowering, operand(node, 0), owns_keys || changes);
    if (has_position)
        place->position = lower_value(lowering, operand(node, 1));
    if (has_position && owns_keys)
        place->position = own(lowering, place->position);
    return place;
}

static void finish_place(Lowering *lowering, const Place *place) {
    for (; place; place = place->container)
        drop(lowering, place->position);
}

// The value was tested before the first phase, in which a `ref` call may have changed it.
static Address narrowed_address(Lowering *lowering, Address variant, const Node *node) {
    int member = member_of(variant.type, node->type);
    if (member >= 0) {
        LLVMValueRef is_held = holds(lowering, load_from(lowering, variant), member);
        fail_if(lowering, LLVMBuildNot(lowering->builder, is_held, ""), node,
                "this was tested, but a call in this statement has changed what it holds");
    }
    return member_address(lowering, variant, node->type);
}

Address part_address(Lowering *lowering, LLVMValueRef block, Value position, const Node *node) {
    if (node->kind == NODE_INDEX)
        return element_address(lowering, block, node->type,
                               checked_position(lowering, block, position.llvm, node));
    Address value = value_address(lowering, block, position, node);
    if (node->finder == node) // a state, as the next statement may run in the other version
        set_state(lowering, node, STATE_RESULT, value.pointer);
    return value;
}

Address known_entry(Lowering *lowering, const Node *lookup) {
    return (Address){get_state(lowering, lookup->finder, STATE_RESULT, lowering->pointer), NULL,
                     lookup->type};
}

static Address locate(Lowering *lowering, const Place *place) {
    const Node *node = place->node;
    if (has_known_entry(node))
        return known_entry(lowering, node);
    if (!place->container)
        return (Address){variable_address(lowering, node->variable), NULL, node->type};
    Address container = locate(lowering, place->container);
    if (node->kind == NODE_FIELD)
        return field_address(lowering, container, node->part);
    if (node->kind == NODE_CAST)
        return narrowed_address(lowering, container, node);
    LLVMValueRef block = is_proved(lowering, node, PROVED_UNSHARED)
                             ? load_from(lowering, container)
                             : unshared(lowering, container, node);
    return part_address(lowering, block, place->position, node);
}

void unshare_place(Lowering *lowering, const Node *list) {
    unshared(lowering, locate(lowering, prepare(lowering, list, false)), list);
}

static void replace(Lowering *lowering, Address address, LLVMValueRef value) {
    LLVMValueRef old = type_owns_memory(address.type) ? load_from(lowering, address) : NULL;
    store_to(lowering, address, value);
    if (old)
        release(lowering, old, address.type);
}

void lower_assign(Lowering *lowering, const Node *node) {
    Place *place = prepare(lowering, operand(node, 0),
                           changes_variables(lowering->analysis, operand(node, 1)));
    Value value = lower_value(lowering, operand(node, 1));
    bool is_part = place->node->kind != NODE_VARIABLE;
    LLVMValueRef stored = is_part ? keep(lowering, value) : own(lowering, value).llvm;
    replace(lowering, locate(lowering, place), stored);
    finish_place(lowering, place);
}

void lower_update(Lowering *lowering, const Node *node) {
    Place *place = prepare(lowering, operand(node, 0),
                           changes_variables(lowering->analysis, operand(node, 1)));
    Value argument = lower_value(lowering, operand(node, 1));
    // What was borrowed from the place itself must not change with it.
    if (mentions_variable(operand(node, 1), place_root(place->node)))
        argument = operand(node, 2)->kind == NODE_JOIN && argument.type->kind == TYPE_TEXT
                       ? copy_text(lowering, argument, node)
                       : own(lowering, argument);
    set_variable(lowering, node->second, argument.llvm);

    Address address = locate(lowering, place);
    if (sees_own_key(node))
        commit(lowering);
    set_variable(lowering, node->variable, load_from(lowering, address));
    store_to(lowering, address, lower_owned(lowering, operand(node, 2)));
    release(lowering, get_variable(lowering, node->variable), address.type);
    drop(lowering, argument);
    finish_place(lowering, place);
}

// One place may be inside the other, as in a tree, so those that own memory are assigned in turn.
void lower_swap(Lowering *lowering, const Node *node) {
    Place *one = prepare(lowering, operand(node, 0), true);
    Place *other = prepare(lowering, operand(node, 1), true);
    Address first = locate(lowering, one);
    Address second = locate(lowering, other);
    LLVMValueRef values[] = {load_from(lowering, first), load_from(lowering, second)};
    if (type_owns_memory(first.type) && lowering->program->needs_deep_stack &&
        (type_mentions(first.type, TYPE_RECORD) || type_mentions(first.type, TYPE_VARIANT))) {
        own(lowering, borrowed(values[0], first.type));
        own(lowering, borrowed(values[1], first.type));
        replace(lowering, locate(lowering, one), values[1]);
        replace(lowering, locate(lowering, other), values[0]);
    } else {
        store_to(lowering, first, values[1]);
        store_to(lowering, second, values[0]);
    }
    finish_place(lowering, one);
    finish_place(lowering, other);
}

// A lent value is moved out and back, so it keeps its one owner. If two are parts of one variable
// they might be the same, and then each is copied out and assigned back.
static bool shares_root(const Node *call, int position) {
    for (int i = 0; i < call->operands.count; i++)
        if (i != position && operand(call, i)->is_lent &&
            place_root(operand(call, i)) == place_root(operand(call, position)))
            return true;
    return false;
}

Arguments lower_arguments(Lowering *lowering, const Node *call) {
    int count = call->operands.count;
    bool lends = false;
    FOR_EACH (argument, call->operands)
        lends |= (*argument)->is_lent;
    if (!lends)
        return (Arguments){call, lower_operands(lowering, call, count), NULL};

    Arguments arguments = {call, NEW_ARRAY(lowering->arena, Value, count),
                           NEW_ARRAY(lowering->arena, Place *, count)};
    for (int i = 0; i < count; i++) {
        if (operand(call, i)->is_lent)
            arguments.places[i] = prepare(lowering, operand(call, i), true);
        else
            arguments.values[i] = own(lowering, lower_value(lowering, operand(call, i)));
    }
    for (int i = 0; i < count; i++) {
        if (!arguments.places[i])
            continue;
        Address address = locate(lowering, arguments.places[i]);
        Value value = borrowed(load_from(lowering, address), address.type);
        if (shares_root(call, i))
            own(lowering, value);
        arguments.values[i] = borrowed(spill(lowering, value.llvm), value.type);
    }
    commit(lowering);
    return arguments;
}

void finish_arguments(Lowering *lowering, Arguments arguments) {
    for (int i = 0; i < arguments.call->operands.count; i++) {
        Value value = arguments.values[i];
        const Place *place = arguments.places ? arguments.places[i] : NULL;
        if (!place) {
            drop(lowering, value);
            continue;
        }
        LLVMValueRef changed = load(lowering, llvm_type(lowering, value.type), value.llvm);
        (shares_root(arguments.call, i) ? replace : store_to)(lowering, locate(lowering, place),
                                                              changed);
        finish_place(lowering, place);
    }
}
