// Random numbers for scripts. They are not fit for secrets.
#ifndef URO_RUNTIME_NUMBER_RANDOM_H
#define URO_RUNTIME_NUMBER_RANDOM_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

// Built-in functions, described in frontend/builtins/system.def

double urt_random_real(Context *context);
int64_t urt_random_whole(Context *context, int64_t from, int64_t to);
List *urt_list_shuffle(Context *context, List *taken, const Shape *element);

#endif
