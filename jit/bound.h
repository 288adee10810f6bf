// A host's bounds on the time and the memory that compiling takes.
#ifndef URO_JIT_BOUND_H
#define URO_JIT_BOUND_H

#include "include/uro.h"

#include <llvm-c/Core.h>

// These go around the work of one call. In between, the script's arena jumps when a bound is
// passed.
void begin_bound(uro_script *script);
void end_bound(uro_script *script);

// Begins the bound where no call has: for the entry of a session, and for a hot part.
void begin_generating(uro_script *script);

// After such a jump: reports the bound that was passed, or returns false if there is none. The
// script then makes no more code, as each attempt would leave more in its arena. A session goes on.
bool report_excess(uro_script *script);

// Ends the bound, as LLVM cannot be stopped. It jumps unless there is room to make baseline code of
// the module, and returns how much of that may be optimised too, in the units of budget.c.
int enter_llvm(uro_script *script, LLVMModuleRef module);

#endif
