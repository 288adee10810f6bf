// A script's errors and warnings, in the form that the host reads.
#ifndef URO_JIT_DIAGNOSTICS_H
#define URO_JIT_DIAGNOSTICS_H

#include "frontend/arena.h"
#include "include/uro.h"
#include "runtime/core/value.h"

#include <llvm-c/Error.h>

typedef struct {
    ARRAY(uro_diagnostic) list;
    bool out_of_memory; // stands for one more diagnostic, which takes no memory to record
} DiagnosticLog;

// Copies the frontend's diagnostics to the script's list, in order of position.
void publish_diagnostics(uro_script *script);

// Fills in the file, the position and the source line.
void place_diagnostic(const uro_script *script, uro_diagnostic *diagnostic, Site site);

// Adds a diagnostic with a copy of `message`. A `site` of 0 is no position.
void add_diagnostic(uro_script *script, uro_severity severity, Site site, const char *message);

void note_out_of_memory(uro_script *script);

// Adds an error that has no position, and returns `status`.
__attribute__((format(printf, 3, 4))) uro_status fail_task(uro_script *script, uro_status status,
                                                           const char *format, ...);

// Returns true if `error` is none. Otherwise consumes it and adds it as a diagnostic.
bool llvm_succeeded(uro_script *script, LLVMErrorRef error);

#endif
