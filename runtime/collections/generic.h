// What compiled code calls to handle a value through its Shape, and a few whole statements.
#ifndef URO_RUNTIME_COLLECTIONS_GENERIC_H
#define URO_RUNTIME_COLLECTIONS_GENERIC_H

#include "runtime/collections/map.h"

bool urt_values_equal(const void *left, const void *right, const Shape *shape);
int urt_values_compare(const void *left, const void *right, const Shape *shape);
void urt_value_retain(const void *value, const Shape *shape);
void urt_value_release(Context *context, const void *value, const Shape *shape);
Text urt_value_append(Context *context, Text taken, const void *value, const Shape *shape);

// A set of the list's elements. `shape` is the set's.
Map *urt_set_of(Context *context, List *list, const Shape *shape);

__attribute__((noreturn, cold)) void urt_fail_text(Context *context, Text message);
__attribute__((noreturn, cold)) void urt_fail_with(Context *context, Site site,
                                                   const char *message);

#endif
