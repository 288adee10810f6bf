// Takes a checked script through the middle of the compiler: the rewrites, then the analyses.
#ifndef URO_JIT_MIDDLE_H
#define URO_JIT_MIDDLE_H

#include "include/uro.h"
#include "ir/analysis/analysis.h"
#include "ir/analysis/log.h"

typedef struct {
    Optimisations off; // by the option `without`

    // The latest result, which each function and batch of the script is lowered from.
    const Analysis *analysis;
    Optimisations analysed_without;
    bool is_stale; // work on it was cut short, so it may be half filled in
} Middle;

// Reads the option `without`. Returns false after reporting a name that it does not know.
bool read_switches(uro_script *script);

// The rewrites in `left_out` are not made, besides those that the log has off.
const Analysis *analyse_script(uro_script *script, OptimisationLog *log, Optimisations left_out);

#endif
