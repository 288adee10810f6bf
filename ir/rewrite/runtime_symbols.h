// The addresses of the runtime's functions, by name. The build generates the table.
#ifndef URO_IR_REWRITE_RUNTIME_SYMBOLS_H
#define URO_IR_REWRITE_RUNTIME_SYMBOLS_H

#include <stddef.h>

typedef struct {
    const char *name;
    const void *address;
} RuntimeSymbol;

// Everything that compiled code may refer to, sorted by name.
extern const RuntimeSymbol runtime_symbols[];
extern const size_t runtime_symbol_count;

// NULL if there is none.
const void *find_runtime_symbol(const char *name);

#endif
