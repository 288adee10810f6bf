// Calls of the C library, made so that neither the host's locale nor its forks can change them.
#ifndef URO_RUNTIME_CORE_SYSTEM_H
#define URO_RUNTIME_CORE_SYSTEM_H

#include <locale.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

// Gives this thread the "C" locale, and returns what to hand to `uselocale` afterwards.
locale_t urt_use_plain_locale(void);

// `strerror`, in English.
const char *urt_error_text(int error);

// `localtime_r`. This fails only for a year that overflows an `int`.
bool urt_local_fields(int64_t timestamp, struct tm *fields);

#endif
