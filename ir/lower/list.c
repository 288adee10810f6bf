// Lists in memory. Their headers and elements are read and written in line, under tags that tell
// LLVM that storing an element changes no count, so it can take the counts out of loops.
#include "ir/lower/collection.h"

#include "ir/analysis/induction.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/expression.h"
#include "ir/lower/record.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "runtime/collections/list.h"

static LLVMValueRef header_field(Lowering *lowering, LLVMValueRef list, size_t offset) {
    return byte_offset(lowering, list, word(lowering, (int64_t)offset));
}

static LLVMValueRef load_size(Lowering *lowering, LLVMValueRef list, size_t offset) {
    LLVMValueRef size = load(lowering, lowering->word, header_field(lowering, list, offset));
    mark_range(lowering, size, LIST_MAX_COUNT);
    return tagged(lowering, size, lowering->count_tag);
}

LLVMValueRef list_count(Lowering *lowering, LLVMValueRef list) {
    return load_size(lowering, list, offsetof(List, count));
}

static void set_count(Lowering *lowering, LLVMValueRef list, LLVMValueRef count) {
    LLVMValueRef address = header_field(lowering, list, offsetof(List, count));
    tagged(lowering, store(lowering, count, address), lowering->count_tag);
}

Address element_address(Lowering *lowering, LLVMValueRef list, const Type *element,
                        LLVMValueRef position) {
    LLVMValueRef pointer =
        LLVMBuildInBoundsGEP2(lowering->builder, llvm_type(lowering, element),
                              header_field(lowering, list, sizeof(List)), &position, 1, "");
    return (Address){pointer, access_tag(lowering, element), element};
}

LLVMValueRef load_element(Lowering *lowering, LLVMValueRef list, const Type *element,
                          LLVMValueRef position) {
    return load_from(lowering, element_address(lowering, list, element, position));
}

static void store_element(Lowering *lowering, LLVMValueRef list, LLVMValueRef position,
                          LLVMValueRef value, const Type *element) {
    store_to(lowering, element_address(lowering, list, element, position), value);
}

static void fail_outside(Lowering *lowering, const Node *index, LLVMValueRef position,
                         LLVMValueRef count) {
    LLVMValueRef number = whole_number(lowering, position);
    never_returns(lowering, ASK(lowering, lowering->none, "urt_list_fail_index",
                                lowering->frame->context, site_of(lowering, index), number, count));
}

LLVMValueRef checked_position(Lowering *lowering, LLVMValueRef list, LLVMValueRef position,
                              const Node *index) {
    if (is_proved(lowering, index, PROVED_TO_FIT))
        return position;
    LLVMValueRef count = list_count(lowering, list);
    LLVMValueRef is_beyond = test(lowering, position, LLVMIntUGE, count);
    if (can_guard(lowering) && !counts_from_end(operand(index, 1))) {
        deoptimise_if(lowering, is_beyond);
        return position;
    }
    Merge checked = new_merge(lowering, lowering->word, "inside");
    LLVMBasicBlockRef from_start = begin_rare(lowering, is_beyond, "from.end");
    LLVMValueRef wrapped = LLVMBuildAdd(lowering->builder, position, count, "");
    LLVMValueRef is_inside = test(lowering, wrapped, LLVMIntULT, count);
    offer(lowering, checked, wrapped);
    jump_if(lowering, is_inside, checked.block);
    fail_outside(lowering, index, position, count);
    start_block(lowering, from_start);
    arrive(lowering, checked, position);
    return finish_merge(lowering, checked);
}

LLVMValueRef is_shared(Lowering *lowering, LLVMValueRef counted) {
    LLVMValueRef references =
        tagged(lowering, load(lowering, lowering->word, counted), lowering->references_tag);
    return test(lowering, references, LLVMIntNE, word(lowering, 1));
}

LLVMValueRef new_list(Lowering *lowering, const Type *element, LLVMValueRef capacity) {
    return CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_list_new", capacity,
                           shape_of(lowering, element));
}

LLVMValueRef push(Lowering *lowering, LLVMValueRef list, Value element, const Node *node) {
    commit(lowering);
    if (element.type->kind == TYPE_TEXT && !node->is_fleeting)
        mark_site(lowering, node);
    LLVMValueRef value = node->is_fleeting ? own(lowering, element).llvm : keep(lowering, element);
    LLVMValueRef count = list_count(lowering, list);
    LLVMValueRef capacity = load_size(lowering, list, offsetof(List, capacity));
    LLVMValueRef is_full = test(lowering, count, LLVMIntEQ, capacity);
    LLVMValueRef must_grow = LLVMBuildOr(lowering->builder, is_full, is_shared(lowering, list), "");
    Merge roomy = new_merge(lowering, lowering->pointer, "push");
    LLVMBasicBlockRef has_room = begin_rare(lowering, must_grow, "grow");
    mark_site(lowering, node);
    arrive(lowering, roomy,
           CALL_IN_CONTEXT(lowering, lowering->pointer, "urt_list_grow", list,
                           shape_of(lowering, element.type)));
    start_block(lowering, has_room);
    arrive(lowering, roomy, list);
    list = finish_merge(lowering, roomy);
    store_element(lowering, list, count, value, element.type);
    set_count(lowering, list, plus(lowering, count, 1));
    return list;
}

Value list_of(Lowering *lowering, const Value *elements, int count, const Node *node) {
    const Type *element = element_type(node->type);
    mark_site(lowering, node);
    LLVMValueRef list = new_list(lowering, element, word(lowering, count));
    for (int i = 0; i < count; i++)
        store_element(lowering, list, word(lowering, i), keep(lowering, elements[i]), element);
    set_count(lowering, list, word(lowering, count));
    return owned(list, node->type);
}

Value lower_index(Lowering *lowering, const Node *node) {
    Value *parts = lower_operands(lowering, node, 2);
    LLVMValueRef position = checked_position(lowering, parts[0].llvm, parts[1].llvm, node);
    LLVMValueRef element = load_element(lowering, parts[0].llvm, node->type, position);
    return outlive(lowering, borrowed(element, node->type), parts[0]);
}

LLVMValueRef unshared(Lowering *lowering, Address address, const Node *node) {
    LLVMValueRef block = load_from(lowering, address);
    LLVMValueRef must_copy = is_shared(lowering, block);
    // A copy can be made twice, so it does not commit the statement.
    Speculation before = lowering->frame->speculation;
    Merge result = new_merge(lowering, lowering->pointer, "unshared");
    LLVMBasicBlockRef alone = begin_rare(lowering, must_copy, "copy");
    mark_site(lowering, node);
    LLVMValueRef copy = call_on_block(lowering, lowering->pointer, "unshare", block, address.type);
    store_to(lowering, address, copy);
    arrive(lowering, result, copy);
    start_block(lowering, alone);
    lowering->frame->speculation = before;
    arrive(lowering, result, block);
    return finish_merge(lowering, result);
}

Value lower_pop(Lowering *lowering, const Node *node, LLVMValueRef lent) {
    LLVMValueRef list = unshared(lowering, (Address){lent, NULL, operand(node, 0)->type}, node);
    LLVMValueRef count = list_count(lowering, list);
    fail_if(lowering, LLVMBuildIsNull(lowering->builder, count, ""), node,
            "`pop` of an empty list");
    count = plus(lowering, count, -1);
    set_count(lowering, list, count);
    return owned(load_element(lowering, list, node->type, count), node->type);
}
