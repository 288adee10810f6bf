// Lists and maps in memory.
#ifndef URO_IR_LOWER_COLLECTION_H
#define URO_IR_LOWER_COLLECTION_H

#include "ir/lower/lowering.h"

// ---- list.c

LLVMValueRef list_count(Lowering *lowering, LLVMValueRef list);
Address element_address(Lowering *lowering, LLVMValueRef list, const Type *element,
                        LLVMValueRef position);
LLVMValueRef load_element(Lowering *lowering, LLVMValueRef list, const Type *element,
                          LLVMValueRef position);

// Turns a position from either end into one from the start, or fails at `index`.
LLVMValueRef checked_position(Lowering *lowering, LLVMValueRef list, LLVMValueRef position,
                              const Node *index);
LLVMValueRef new_list(Lowering *lowering, const Type *element, LLVMValueRef capacity);

// Takes both over and returns the longer list.
LLVMValueRef push(Lowering *lowering, LLVMValueRef list, Value element, const Node *node);
Value list_of(Lowering *lowering, const Value *elements, int count, const Node *node);
Value lower_index(Lowering *lowering, const Node *node);
Value lower_pop(Lowering *lowering, const Node *node, LLVMValueRef lent);

// Whether a list or a map has another owner, or is a constant.
LLVMValueRef is_shared(Lowering *lowering, LLVMValueRef counted);

// The list or map at the address, which afterwards has no other owner.
LLVMValueRef unshared(Lowering *lowering, Address address, const Node *node);

// ---- map.c

Value lower_map(Lowering *lowering, const Node *node);
Value lower_lookup(Lowering *lowering, const Node *node);
Value lower_find(Lowering *lowering, const Node *node);

// Where the value for a NODE_LOOKUP is.
Address value_address(Lowering *lowering, LLVMValueRef map, Value key, const Node *lookup);

#endif
