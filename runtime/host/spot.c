#include "runtime/host/spot.h"

#include "runtime/core/context.h"

int64_t urt_spot_turn(Context *context, void *block, int64_t depth, Spot *spot) {
    RestOfLoop *rest = (RestOfLoop *)spot->watcher->notice(spot->watcher, spot, false);
    return rest ? rest(context, block, depth) : LOOP_GOES_ON;
}

// Baseline code has far larger frames, so it may use only a small part of the stack. Else a deep
// recursion would fail or not by how soon the switch came.
static bool is_short_of_stack(const Context *context) {
    enum { BASELINE_SHARE = 32, LITTLE_ROOM = 64 << 20 };
    uintptr_t top = (uintptr_t)context->deep_stack.bottom + context->deep_stack.size;
    uintptr_t room = top - context->stack_limit;
    return context->stack_limit &&
           (room < LITTLE_ROOM ||
            top - (uintptr_t)__builtin_frame_address(0) > room / BASELINE_SHARE);
}

void *urt_spot_call(const Context *context, Spot *spot) {
    return spot->watcher->notice(spot->watcher, spot, context && is_short_of_stack(context));
}
