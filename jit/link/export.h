// A script's exported functions as C sees them: their names, their object and their header.
#ifndef URO_JIT_LINK_EXPORT_H
#define URO_JIT_LINK_EXPORT_H

#include "jit/generate.h"

typedef struct {
    const char *prefix; // of every name, made from the script's
    ARRAY(EntryPointRequest) entry_points;
} Exports;

// Lists the exported functions. Returns false after reporting a name that C cannot have.
bool find_exports(uro_script *script, Exports *exports);

// Warns of the first statement at the top level, if there is one, since none of them will run.
void warn_of_statements(uro_script *script);

Output write_header(uro_script *script, const Exports *exports);

#endif
