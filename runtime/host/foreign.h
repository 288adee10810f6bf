// What compiled code needs around a call of a C function or of a host's callback.
#ifndef URO_RUNTIME_HOST_FOREIGN_H
#define URO_RUNTIME_HOST_FOREIGN_H

#include "runtime/core/context.h"

enum { FOREIGN_REASON_SIZE = 512 };

// The address of a function in a shared library, which then stays loaded. If there is none, returns
// NULL and says why in `reason`.
void *urt_foreign_find(const char *library, const char *symbol, char reason[FOREIGN_REASON_SIZE]);

// The same, but failure is a run-time error. The address is also left in `slot`.
void *urt_foreign_bind(Context *context, Site site, const char *library, const char *symbol,
                       void *_Atomic *slot);

// The bits of a whole number from `least` to `most`, or an error. `role` names the argument.
uint64_t urt_foreign_whole(Context *context, Site site, Number number, int64_t least, uint64_t most,
                           const char *role);
Number urt_foreign_unsigned(uint64_t value);

// A copy with a terminator after its end. A zero byte in the text is an error.
Text urt_foreign_string(Context *context, Text text, const char *role);
Text urt_foreign_text(Context *context, const char *string);

// These keep the script's output and C's in the order in which they were printed.
void urt_foreign_enter(Context *context);
void urt_foreign_leave(void);

// Raises the error that a callback has left in the context.
__attribute__((noreturn, cold)) void urt_foreign_fail(Context *context, Site site);

#endif
