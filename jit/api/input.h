// From a host's values to the arguments of compiled code.
#ifndef URO_JIT_API_INPUT_H
#define URO_JIT_API_INPUT_H

#include "jit/api/context.h"
#include "jit/api/function.h"
#include "runtime/text/text.h"
#include "runtime/time/time.h"

// Whether a value that has the declared type is an Argument as it stands.
static inline bool is_ready(const uro_value *value) {
    if (value->type == URO_NUMBER)
        return value->as.number.scale <= NUMBER_MAX_SCALE;
    if (value->type == URO_TEXT)
        return value->as.text.bytes && value->as.text.length <= TEXT_MAX_LENGTH;
    if (value->type == URO_TIME)
        return value->as.time >= TIME_FIRST && value->as.time <= TIME_LAST;
    if (value->type == URO_LOGIC)
        return (uint8_t)value->as.words[0] <= 1;
    return value->type == URO_REAL || value->type == URO_INTEGER || value->type == URO_DURATION;
}

// Checks the values and writes one Argument for each. What they point at is in `context->inputs`,
// whose `out_of_memory` must be set. A failure is the context's error.
uro_status convert_inputs(uro_context *context, const uro_function *function,
                          const uro_value *inputs, Argument *arguments);

// Sets `number` to a Number or an Integer in the runtime's own form. False if it is neither, or its
// words encode no Number.
bool read_number(const uro_value *value, Number *number);

bool is_valid_instant(uro_moment instant);

#endif
