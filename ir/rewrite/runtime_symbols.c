// Searches the generated table, for constant folding and for the JIT's linker.
#include "ir/rewrite/runtime_symbols.h"

#include <stdlib.h>
#include <string.h>

static int compare_with_symbol(const void *name, const void *symbol) {
    return strcmp(name, ((const RuntimeSymbol *)symbol)->name);
}

const void *find_runtime_symbol(const char *name) {
    const RuntimeSymbol *symbol = bsearch(name, runtime_symbols, runtime_symbol_count,
                                          sizeof *runtime_symbols, compare_with_symbol);
    return symbol ? symbol->address : NULL;
}
