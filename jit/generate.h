// From a checked script to LLVM IR, assembly or an object.
#ifndef URO_JIT_GENERATE_H
#define URO_JIT_GENERATE_H

#include "ir/lower/lower.h"
#include "jit/script.h"

typedef enum {
    OUTPUT_LOWERED_IR,
    OUTPUT_OPTIMISED_IR,
    OUTPUT_ASSEMBLY,
    OUTPUT_OBJECT,
    OUTPUT_EXPLANATION,
    OUTPUT_PLAN, // nothing but what the request's `tiers` is filled with
} OutputKind;

typedef struct {
    OutputKind kind;
    const char *cpu;
    int level; // from 0 to 3
    bool with_main;
    bool may_use_baseline; // small code without loops stays in the baseline tier
    bool *is_baseline;     // if set, it becomes true if the code did
    bool may_divide;       // the output may be two objects
    const EntryPointRequest
        *entry_points; // if there are any, the output holds them and not the script
    int entry_point_count;
    struct BatchPlan *batch;        // if set, the output holds only this kernel
    const char *export_prefix;      // set if the entry points are for a linked object
    struct TierPlan *tiers;         // if set, the output is baseline code that counts
    const struct HotPart *hot_part; // if set, the output holds only this
} Request;

// Must be called from a deep task. The result is in the script's arena, and terminated. A failure
// has been reported.
Output generate(uro_script *script, Request request);

// Returns how many objects `output` holds.
int list_objects(Output output, Output objects[2]);

#endif
