// A function that the script declares and does not define: one in a C library, or a host's
// callback.
#ifndef URO_FRONTEND_FOREIGN_H
#define URO_FRONTEND_FOREIGN_H

#include "frontend/type.h"

// A numeric type of C.
typedef struct {
    const char *name;
    TypeKind seen_as; // by the script
    unsigned bits;
    bool is_signed;
} CType;

typedef struct {
    const char *library; // NULL for a callback
    void *closure;       // a callback's code, which is made once the script has been checked
    // For a C function. NULL stands for a type that is no number.
    const CType **parameters;
    const CType *result;
} Foreign;

static inline bool is_c_integer(const CType *type) {
    return type && type->seen_as != TYPE_REAL;
}

#endif
