// libffi writes to a structure's description only to fill in a size of 0, so threads can share
// these.
#include "ir/rewrite/c_type.h"

static ffi_type *two_words[] = {&ffi_type_uint64, &ffi_type_uint64, NULL};
static ffi_type *two_doubles[] = {&ffi_type_double, &ffi_type_double, NULL};
static ffi_type words = {2 * sizeof(uint64_t), _Alignof(uint64_t), FFI_TYPE_STRUCT, two_words};
static ffi_type doubles = {2 * sizeof(double), _Alignof(double), FFI_TYPE_STRUCT, two_doubles};

ffi_type *type_in_c(const Type *type) {
    switch (type_storage(type)) {
    case STORAGE_BYTE:
        return &ffi_type_uint8;
    case STORAGE_WORD:
        return &ffi_type_sint64;
    case STORAGE_DOUBLE:
        return &ffi_type_double;
    case STORAGE_DOUBLES:
        return &doubles;
    default:
        return &words;
    }
}
