// Finds C functions, and converts the values that C holds differently.
#include "runtime/host/foreign.h"

#include <dlfcn.h>
#include <elf.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdio_ext.h>

#include "runtime/files/location.h"
#include "runtime/io/output.h"
#include "runtime/number/number.h"
#include "runtime/text/text.h"

static bool is_data(const void *address) {
    Dl_info place;
    const Elf64_Sym *symbol = NULL;
    if (!dladdr1(address, &place, (void **)&symbol, RTLD_DL_SYMENT))
        return true; // only a thread's own variables lie in no library
    return symbol && ELF64_ST_TYPE(symbol->st_info) == STT_OBJECT;
}

void *urt_foreign_find(const char *library, const char *symbol, char reason[FOREIGN_REASON_SIZE]) {
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!handle) {
        snprintf(reason, FOREIGN_REASON_SIZE, "cannot load the library `%s`: %s", library,
                 dlerror());
        return NULL;
    }
    void *address = dlsym(handle, symbol);
    dlclose(handle);
    if (address && !is_data(address))
        return address;
    snprintf(reason, FOREIGN_REASON_SIZE, "the library `%s` has no function `%s`", library, symbol);
    return NULL;
}

void *urt_foreign_bind(Context *context, Site site, const char *library, const char *symbol,
                       void *_Atomic *slot) {
    char reason[FOREIGN_REASON_SIZE];
    void *address = urt_foreign_find(library, symbol, reason);
    if (!address)
        urt_fail_at(context, site, "%s", reason);
    *slot = address;
    return address;
}

// The upper half of the unsigned range is reached from 2^63, which no coefficient holds.
static bool to_large_unsigned(Number number, uint64_t *result) {
    Number rest;
    int64_t whole;
    if (!urt_number_is_whole(number) ||
        !urt_number_try_add(number, (Number){INT64_MIN, 0}, &rest) ||
        !urt_number_to_whole(rest, &whole) || whole < 0)
        return false;
    *result = (uint64_t)whole + (UINT64_C(1) << 63);
    return true;
}

uint64_t urt_foreign_whole(Context *context, Site site, Number number, int64_t least, uint64_t most,
                           const char *role) {
    int64_t whole;
    if (urt_number_to_whole(number, &whole) &&
        (whole < 0 ? whole >= least : (uint64_t)whole <= most))
        return (uint64_t)whole;
    uint64_t large;
    if (to_large_unsigned(number, &large) && large <= most)
        return large;
    char digits[NUMBER_TEXT_MAX];
    urt_number_write(number, digits);
    urt_fail_at(context, site,
                "%s must be a whole number from %" PRId64 " to %" PRIu64 ", but is %s", role, least,
                most, digits);
}

Number urt_foreign_unsigned(uint64_t value) {
    Number number = {(int64_t)value, 0};
    if (value > INT64_MAX) {
        urt_number_try_multiply((Number){(int64_t)(value / 2), 0}, (Number){2, 0}, &number);
        urt_number_try_add(number, (Number){(int64_t)(value % 2), 0}, &number);
    }
    return number;
}

Text urt_foreign_string(Context *context, Text text, const char *role) {
    if (text.length && memchr(text.bytes, 0, text.length))
        urt_fail(context, "%s holds a zero byte, so it cannot be a C string", role);
    Text copy = urt_text_reserve(context, (int64_t)text.length + 1);
    copy = text_append_bytes(context, copy, text.bytes, text.length);
    return text_append_bytes(context, copy, "", 1);
}

Text urt_foreign_text(Context *context, const char *string) {
    return urt_text_from_bytes(context, string, strlen(string));
}

void urt_foreign_enter(Context *context) {
    if (context->files)
        urt_files_forget(context);
    if (context->pending.length)
        urt_flush(context);
}

void urt_foreign_leave(void) {
    if (__fpending(stdout))
        fflush(stdout);
}

void urt_foreign_fail(Context *context, Site site) {
    urt_fail_at(context, site, "%s", context->error_message);
}
