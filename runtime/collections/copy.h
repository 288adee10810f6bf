// Making a value independent of what it was read from. Both functions change it where it lies.
#ifndef URO_RUNTIME_COLLECTIONS_COPY_H
#define URO_RUNTIME_COLLECTIONS_COPY_H

#include "runtime/core/shape.h"

// For the bytes of a value that another Context owns: makes them a value of this one, and changes
// nothing in the other. Its type may hold neither a function nor itself.
void urt_value_adopt(Context *context, void *value, const Shape *shape);

// For an owned value that is to be stored: copies each text in its fields that would keep a much
// larger block alive.
void urt_value_keep(Context *context, void *value, const Shape *shape);

#endif
