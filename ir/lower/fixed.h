// Arithmetic on Numbers whose scale is known while compiling, as plain 64-bit instructions. The
// speculative versions of loops and of batches share it, and differ in how they notice an overflow.
#ifndef URO_IR_LOWER_FIXED_H
#define URO_IR_LOWER_FIXED_H

#include "ir/lower/lowering.h"

typedef struct {
    LLVMValueRef value; // the coefficient
    int scale;
    LLVMValueRef bound; // a double that its size does not pass, where the arithmetic keeps one
} Fixed;

typedef struct FixedArithmetic FixedArithmetic;
struct FixedArithmetic {
    Lowering *lowering;
    // Adds, subtracts or multiplies coefficients, or divides unsigned ones, and gives the result no
    // scale. `node` is the operator whose own result that is, or NULL for a step on the way.
    Fixed (*compute)(FixedArithmetic *arithmetic, Operator operation, Fixed left, Fixed right,
                     const Node *node);
    bool is_refused; // a scale has passed NUMBER_MAX_SCALE, so the results are of no use
};

Fixed fixed_constant(Lowering *lowering, int64_t coefficient, int scale);
LLVMValueRef fixed_as_number(Lowering *lowering, Fixed fixed);

// SCALE_UNKNOWN unless the Number is built with a constant, small scale.
int known_scale(LLVMValueRef number);

static inline bool is_whole(LLVMValueRef number) {
    return known_scale(number) == 0;
}

// Negates the value where `sign` is -1.
LLVMValueRef with_sign(Lowering *lowering, LLVMValueRef value, LLVMValueRef sign);

// Rounds half away from zero if places are lost.
Fixed with_scale(FixedArithmetic *arithmetic, Fixed number, int scale);
void align_scales(FixedArithmetic *arithmetic, Fixed *left, Fixed *right);

// How many of its operands the call needs as Fixed, or 0 if it cannot be computed so.
int fixed_operand_count(const Node *node);
Fixed compute_fixed(FixedArithmetic *arithmetic, const Node *node, const Fixed *operands);

#endif
