// The start of a value's text and the length of all of it, in time and memory that follow the
// value's own size. Its text can be far longer, as parts that are shared stand in it many times.
#ifndef URO_RUNTIME_COLLECTIONS_ABRIDGE_H
#define URO_RUNTIME_COLLECTIONS_ABRIDGE_H

#include "runtime/core/shape.h"

// Writes at most `room` bytes, without a terminator. Fails where the text would be too long.
size_t urt_value_abridge(Context *context, const void *value, const Shape *shape, char *buffer,
                         size_t room);

#endif
