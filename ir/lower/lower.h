// Writes LLVM IR from a rewritten tree and the facts about it.
//
// The module defines `void uro_script(Context *)` and calls the runtime by name. Code that runs
// once is in functions marked `optnone`, so the optimiser's time goes only to code that loops.
#ifndef URO_IR_LOWER_LOWER_H
#define URO_IR_LOWER_LOWER_H

#include "ir/analysis/analysis.h"
#include "ir/analysis/log.h"

#include <llvm-c/Core.h>

#define SCRIPT_ENTRY "uro_script"

// An attribute of a function with many loops inside each other. Its value is their number.
#define NESTING_ATTRIBUTE "uro-nesting"

typedef struct {
    const Function *function; // with no `ref` parameter and no `script_constant`
    const char *entry_symbol; // for its EntryPoint (see runtime/host/entry_point.h), or NULL
    // For `int NAME(Context *, parameters..., Result *)`, which returns as `urt_call` does, or
    // NULL. Its parameters and its result may not be composite.
    const char *native_symbol;
    bool *uses_context; // if set, it is told whether the function does
} EntryPointRequest;

typedef struct {
    bool optimise;         // if false, every function is `optnone`
    bool takes_all_as_hot; // whatever loops is optimised, with no estimate and no limit

    // If set, the script is baseline code that counts, and this is filled. See ir/tiers/plan.h.
    struct TierPlan *tiers;
    const struct HotPart *hot_part; // if set, the module holds only that

    bool show_casts; // give every cast an instruction with its name, even one that costs nothing
    bool with_main;  // add a C `main` that runs the script through `urt_main`
    bool debug_info; // describe the functions and the lines of the source in DWARF
    bool lacks_fma;  // the CPU may have no fused multiply-add
    bool is_interruptible; // loops and calls look at the Context's `interrupt`

    // If there are entry points, the module holds these functions for a host to call, and not the
    // script.
    const EntryPointRequest *entry_points;
    int entry_point_count;

    // If set, the module holds only a kernel for the expression. See ir/batch/plan.h.
    const struct BatchPlan *batch;
    // If set, the entry points are for a linked object, and their symbols begin with this.
    const char *export_prefix;
} LowerOptions;

// Fills `module`, which is empty and has its target and data layout set.
void lower_program(const Analysis *analysis, OptimisationLog *log, LowerOptions options,
                   LLVMModuleRef module);

#endif
