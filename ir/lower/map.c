// Maps. The runtime finds an entry, and its value is then read and written in line. The common
// types of keys have lookups of their own, which call nothing through a Shape.
#include "ir/lower/collection.h"

#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "runtime/collections/map.h"

_Static_assert(offsetof(Map, count) == offsetof(List, count), "`count` reads both alike");

static LLVMValueRef call_find(Lowering *lowering, LLVMValueRef map, Value key, const Type *type) {
    switch (type_storage(key.type)) {
    case STORAGE_TEXT:
        return ASK(lowering, lowering->pointer, "urt_map_find_text", map, key.llvm);
    case STORAGE_WORD:
        return ASK(lowering, lowering->pointer, "urt_map_find_word", map, key.llvm);
    case STORAGE_NUMBER:
        return ASK(lowering, lowering->pointer, "urt_map_find_number", map, key.llvm);
    default: {
        LLVMValueRef address = spill(lowering, key.llvm);
        return ASK(lowering, lowering->pointer, "urt_map_find", map, address,
                   shape_of(lowering, type));
    }
    }
}

// The key's entry, or null. LLVM is told that the call only reads, so `k in m` and `m[k]` share
// one.
static LLVMValueRef find_entry(Lowering *lowering, LLVMValueRef map, Value key, const Type *type) {
    enum { READS_ANY_MEMORY = 0x15 }; // two bits for each of LLVM's three kinds of it
    const char name[] = "memory";
    LLVMValueRef call = call_find(lowering, map, key, type);
    unsigned kind = LLVMGetEnumAttributeKindForName(name, sizeof name - 1);
    LLVMAddCallSiteAttribute(call, LLVMAttributeFunctionIndex,
                             LLVMCreateEnumAttribute(lowering->llvm, kind, READS_ANY_MEMORY));
    add_call_attribute(lowering, call, "willreturn");
    return call;
}

static Address part_of_entry(Lowering *lowering, LLVMValueRef entry, const Type *map, int part) {
    LLVMValueRef offset = word(lowering, part_offset(lowering, map, part));
    return (Address){byte_offset(lowering, entry, offset), NULL, part_type(map, part)};
}

// This does not commit the statement: only one that reads the map could tell that it ran twice.
static LLVMValueRef insert(Lowering *lowering, LLVMValueRef map, Value key, const Type *type) {
    LLVMValueRef address = spill(lowering, key.llvm);
    return ASK(lowering, lowering->pointer, "urt_map_insert", lowering->frame->context, map,
               address, shape_of(lowering, type));
}

// What a new entry starts with, where that is not all zero bytes.
static LLVMValueRef first_value(Lowering *lowering, const Node *lookup) {
    const Type *type = lookup->type;
    if (type->kind == TYPE_RATIONAL)
        return pair(lowering, lowering->number, word(lowering, 0), word(lowering, 1));
    bool is_list = type->kind == TYPE_LIST;
    LLVMValueRef shape = shape_of(lowering, is_list ? element_type(type) : type);
    LLVMValueRef context = lowering->frame->context;
    return is_list
               ? ASK(lowering, lowering->pointer, "urt_list_new", context, word(lowering, 1), shape)
               : ASK(lowering, lowering->pointer, "urt_map_new", context, shape);
}

Address value_address(Lowering *lowering, LLVMValueRef map, Value key, const Node *lookup) {
    const Type *type = operand(lookup, 0)->type;
    if (lookup->creates && !lookup->starts_empty && lookup->type->kind != TYPE_RATIONAL) {
        mark_site(lowering, lookup);
        return part_of_entry(lowering, insert(lowering, map, key, type), type, 1);
    }
    LLVMValueRef found = find_entry(lowering, map, key, type);
    LLVMValueRef is_missing = LLVMBuildIsNull(lowering->builder, found, "");
    Merge entry = new_merge(lowering, lowering->pointer, "entry");
    LLVMBasicBlockRef present = begin_rare(lowering, is_missing, "missing");
    if (lookup->creates) {
        mark_site(lowering, lookup);
        LLVMValueRef first = first_value(lowering, lookup);
        LLVMValueRef added = insert(lowering, map, key, type);
        store(lowering, first, part_of_entry(lowering, added, type, 1).pointer);
        arrive(lowering, entry, added);
    } else {
        LLVMValueRef address = spill(lowering, key.llvm);
        never_returns(lowering,
                      ASK(lowering, lowering->none, "urt_map_fail_key", lowering->frame->context,
                          site_of(lowering, lookup), address, shape_of(lowering, type)));
    }
    start_block(lowering, present);
    arrive(lowering, entry, found);
    return part_of_entry(lowering, finish_merge(lowering, entry), type, 1);
}

Value lower_map(Lowering *lowering, const Node *node) {
    int count = node->operands.count;
    Value *parts = lower_operands(lowering, node, count);
    mark_site(lowering, node);
    LLVMValueRef map =
        CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_map_new", shape_of(lowering, node->type));
    for (int i = 0; i < count; i += 2) {
        Address value =
            part_of_entry(lowering, insert(lowering, map, parts[i], node->type), node->type, 1);
        if (type_owns_memory(value.type)) // of a key that is written twice
            release(lowering, load_from(lowering, value), value.type);
        store_to(lowering, value, keep(lowering, parts[i + 1]));
        drop(lowering, parts[i]);
    }
    return owned(map, node->type);
}

Value lower_lookup(Lowering *lowering, const Node *node) {
    Value *parts = lower_operands(lowering, node, 2);
    LLVMValueRef value =
        load_from(lowering, value_address(lowering, parts[0].llvm, parts[1], node));
    drop(lowering, parts[1]);
    return outlive(lowering, borrowed(value, node->type), parts[0]);
}

Value lower_find(Lowering *lowering, const Node *node) {
    Value *parts = lower_operands(lowering, node, 2);
    LLVMValueRef entry = find_entry(lowering, parts[0].llvm, parts[1], parts[0].type);
    Merge result = new_merge(lowering, llvm_type(lowering, node->type), "found");
    LLVMBasicBlockRef missing = new_block(lowering, "missing");
    jump_if(lowering, LLVMBuildIsNull(lowering->builder, entry, ""), missing);
    if (node->variable)
        set_variable(lowering, node->variable,
                     load_from(lowering, part_of_entry(lowering, entry, parts[0].type, 1)));
    arrive(lowering, result, lower_owned(lowering, operand(node, 2)));
    start_block(lowering, missing);
    arrive(lowering, result, lower_owned(lowering, operand(node, 3)));
    LLVMValueRef value = finish_merge(lowering, result);
    drop_all(lowering, parts, 2);
    return owned(value, node->type);
}

// The entries as a stream

static LLVMValueRef map_field(Lowering *lowering, LLVMValueRef map, size_t offset,
                              LLVMTypeRef type) {
    return load(lowering, type, byte_offset(lowering, map, word(lowering, (int64_t)offset)));
}

static void open_entries(Lowering *lowering, const Node *node) {
    LLVMValueRef map = lower_owned(lowering, operand(node, 0));
    set_state(lowering, node, STATE_SET, map);
    set_state(lowering, node, STATE_LIMIT,
              map_field(lowering, map, offsetof(Map, used), lowering->word));
    set_state(lowering, node, STATE_POSITION, word(lowering, 0));
    hold_nothing(lowering, node);
}

static LLVMValueRef next_entry(Lowering *lowering, const Node *node, Flow flow) {
    const Type *type = operand(node, 0)->type;
    release_held(lowering, node);
    LLVMValueRef position = next_position(lowering, node, flow);
    LLVMValueRef map = get_state(lowering, node, STATE_SET, lowering->pointer);
    LLVMValueRef entry = ASK(lowering, lowering->pointer, "urt_map_entry_at", map, position);
    jump_if(lowering, LLVMBuildIsNull(lowering->builder, entry, ""), flow.again);
    set_variable(lowering, node->variable,
                 load_from(lowering, part_of_entry(lowering, entry, type, 0)));
    if (node->second)
        set_variable(lowering, node->second,
                     load_from(lowering, part_of_entry(lowering, entry, type, 1)));
    return hold(lowering, node, lower_value(lowering, operand(node, 1)));
}

static void close_entries(Lowering *lowering, const Node *node) {
    release_held(lowering, node);
    release(lowering, get_state(lowering, node, STATE_SET, lowering->pointer),
            operand(node, 0)->type);
}

const Stage entries_stage = {open_entries, next_entry, close_entries};
