// How libffi is told of a value that C takes in registers.
#ifndef URO_IR_REWRITE_C_TYPE_H
#define URO_IR_REWRITE_C_TYPE_H

#include "frontend/type.h"

#include <ffi.h>

// For a type of one or two words.
ffi_type *type_in_c(const Type *type);

#endif
