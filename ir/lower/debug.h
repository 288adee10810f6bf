// Lines and names for debuggers.
#ifndef URO_IR_LOWER_DEBUG_H
#define URO_IR_LOWER_DEBUG_H

#include "ir/lower/lowering.h"

void begin_debug_info(Lowering *lowering);
void end_debug_info(Lowering *lowering);

// Comes before `begin_function`. A function that is not described has its symbol and no line.
void describe_function(Lowering *lowering, LLVMValueRef function, const char *name, Span span);
void begin_lines(Lowering *lowering);

// These say which line the next instructions belong to.
void mark_line(Lowering *lowering, const Node *node);
void set_line(Lowering *lowering, unsigned line);

// The builder forgets its line when it is put before an instruction.
void resume_line(Lowering *lowering);

#endif
