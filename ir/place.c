// Changing a place: a variable, or an element inside one.
//
// It goes in two phases. First the positions and the new value are computed, which may run any
// code. Only then is the place looked up, each list on the way being copied if it has another
// owner, and no code of the script's runs between that and the store.
#include "ir/lowering.h"

typedef struct Place Place;
struct Place {
    const Node *node;
    Place *container; // NULL for a variable
    Value position;
};

typedef struct {
    LLVMValueRef pointer;
    LLVMValueRef tag; // NULL for a variable
    const Type *type;
} Address;

static Place *prepare(Lowering *lowering, const Node *node) {
    Place *place = NEW(lowering->arena, Place);
    place->node = node;
    if (node->kind != NODE_VARIABLE) {
        place->container = prepare(lowering, operand(node, 0));
        place->position = lower_value(lowering, operand(node, 1));
    }
    return place;
}

static LLVMValueRef load_from(Lowering *lowering, Address address) {
    return tagged(lowering, load(lowering, llvm_type(lowering, address.type), address.pointer),
                  address.tag);
}

static void store_to(Lowering *lowering, Address address, LLVMValueRef value) {
    commit(lowering);
    tagged(lowering, store(lowering, value, address.pointer), address.tag);
}

// The list at the address, which afterwards has no other owner.
static LLVMValueRef unshared(Lowering *lowering, Address address, const Node *node) {
    LLVMValueRef list = load_from(lowering, address);
    LLVMValueRef must_copy = is_shared(lowering, list);
    if (lowering->frame->bail) {
        bail_if(lowering, must_copy);
        return list;
    }
    Merge result = new_merge(lowering, lowering->pointer, "unshared");
    LLVMBasicBlockRef alone = begin_rare(lowering, must_copy, "copy");
    mark_site(lowering, node);
    LLVMValueRef copy = CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_list_unshare", list,
                                        shape_of(lowering, element_type(address.type)));
    store_to(lowering, address, copy);
    arrive(lowering, result, copy);
    start_block(lowering, alone);
    arrive(lowering, result, list);
    return finish_merge(lowering, result);
}

static Address locate(Lowering *lowering, const Place *place) {
    const Node *node = place->node;
    if (!place->container)
        return (Address){variable_address(lowering, node->variable), NULL, node->type};
    LLVMValueRef list = unshared(lowering, locate(lowering, place->container), node);
    LLVMValueRef position = checked_position(lowering, list, place->position.llvm, node);
    return (Address){element_address(lowering, list, node->type, position),
                     access_tag(lowering, node->type), node->type};
}

static void replace(Lowering *lowering, Address address, LLVMValueRef value) {
    LLVMValueRef old = type_owns_memory(address.type) ? load_from(lowering, address) : NULL;
    store_to(lowering, address, value);
    if (old)
        release(lowering, old, address.type);
}

void lower_assign(Lowering *lowering, const Node *node) {
    Place *place = prepare(lowering, operand(node, 0));
    Value value = lower_value(lowering, operand(node, 1));
    LLVMValueRef stored = place->container ? keep(lowering, value) : own(lowering, value).llvm;
    replace(lowering, locate(lowering, place), stored);
}

void lower_update(Lowering *lowering, const Node *node) {
    Place *place = prepare(lowering, operand(node, 0));
    Value argument = lower_value(lowering, operand(node, 1));
    // What was borrowed from the place itself must not change with it.
    if (mentions_variable(operand(node, 1), place_root(place->node)))
        argument = own(lowering, argument);
    set_variable(lowering, node->second, argument.llvm);

    Address address = locate(lowering, place);
    set_variable(lowering, node->variable, load_from(lowering, address));
    store_to(lowering, address, lower_owned(lowering, operand(node, 2)));
    release(lowering, get_variable(lowering, node->variable), address.type);
    drop(lowering, argument);
}

void lower_swap(Lowering *lowering, const Node *node) {
    Place *one = prepare(lowering, operand(node, 0));
    Place *other = prepare(lowering, operand(node, 1));
    Address first = locate(lowering, one);
    Address second = locate(lowering, other);
    LLVMValueRef value = load_from(lowering, first);
    store_to(lowering, first, load_from(lowering, second));
    store_to(lowering, second, value);
}
