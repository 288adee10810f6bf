// A row of the table of built-ins, with its signature read into types.
#ifndef URO_FRONTEND_SIGNATURE_H
#define URO_FRONTEND_SIGNATURE_H

#include "frontend/builtin.h"
#include "frontend/type.h"

// What its name says of a parameter. See builtin.h.
typedef enum { PATH_NONE, PATH_FILE, PATH_DIRECTORY } PathRole;

typedef struct {
    const Type *type;
    PathRole role;
    bool is_ref;
    bool has_default;
    int64_t default_value;
} Parameter;

typedef struct {
    const Builtin *builtin;
    ARRAY(Parameter) parameters;
    const Type *result;
} Signature;

// The signature of a BUILTIN_FORM is only for people to read, and gives no parameters.
const Signature *read_signature(Types *types, const Builtin *builtin);

#endif
