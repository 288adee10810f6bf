#include "runtime/core/system.h"

#include <string.h>

#include "runtime/core/fork.h"

// For this name glibc gives an object of its own, so there is nothing to fail or to free.
static locale_t plain_locale(void) {
    return newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

locale_t urt_use_plain_locale(void) {
    return uselocale(plain_locale());
}

const char *urt_error_text(int error) {
    return strerror_l(error, plain_locale());
}

bool urt_local_fields(int64_t timestamp, struct tm *fields) {
    urt_lock_process();
    bool fits = localtime_r(&(time_t){timestamp}, fields) != NULL;
    urt_unlock_process();
    return fits;
}
