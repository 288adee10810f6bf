// A loop that is entered in the middle reads the state of its range from memory, where LLVM cannot
// see that the step is 1 or the count small. This writes what is known over it, which changes no
// value.
#include "ir/speculate/speculate.h"

#include "ir/analysis/ranges.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/frame.h"

static void restate_constant(Lowering *lowering, const Node *range, State state, const Node *part) {
    LLVMValueRef constant = constant_of(lowering, part);
    if (constant)
        set_state(lowering, range, state, constant);
}

void restate_list(Lowering *lowering, const Node *list) {
    if (list->kind == NODE_RANGE) {
        restate_constant(lowering, list, STATE_ARGUMENT, operand(list, 0));
        restate_constant(lowering, list, STATE_SECOND_ARGUMENT, range_step(list));
    }
    int64_t most = most_elements(lowering->analysis, list);
    if (most == INT64_MAX)
        return;
    State counters[] = {STATE_POSITION, STATE_LIMIT};
    for (int i = 0; i < COUNT_OF(counters); i++) {
        LLVMValueRef counter = get_state(lowering, list, counters[i], lowering->word);
        set_state(lowering, list, counters[i],
                  call_intrinsic(lowering, "llvm.umin", VALUES(counter, word(lowering, most))));
    }
}
