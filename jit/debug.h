// Shows the code that runs in this process to debuggers and to perf.
#ifndef URO_JIT_DEBUG_H
#define URO_JIT_DEBUG_H

#include "include/uro.h"
#include "jit/output.h"

#include <llvm-c/LLJIT.h>

typedef struct {
    bool is_debugged; // code for this process gets line tables, and is announced to debuggers
    bool is_profiled; // and is listed for perf
} Observers;

// Sets the script's `observers`. Makes no system call unless perf is about.
void notice_observers(uro_script *script);

// Makes the linker announce each object to debuggers, and withdraw it when it is disposed of.
void announce_to_debuggers(LLVMOrcLLJITBuilderRef builder);

// Gives each function of the module the tables that a backtrace needs. perf cannot read those in
// JIT code, and follows frame pointers.
void make_unwindable(LLVMModuleRef module, bool with_frame_pointers);

// From debug_perf.c.
bool wants_perf_map(bool by_default);

// Adds the functions of one linked object to /tmp/perf-PID.map, if that can be done safely.
void add_to_perf_map(uro_script *script, Output object);

#endif
