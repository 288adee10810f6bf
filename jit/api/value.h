// From the runtime's values to a host's.
#ifndef URO_JIT_API_VALUE_H
#define URO_JIT_API_VALUE_H

#include "include/uro.h"
#include "runtime/core/shape.h"

// A view of the value, which must stay where it is. A variant gives the member that it holds.
uro_value value_at(const void *address, const Shape *shape);

#endif
