// What stands behind the functions that an object with exports has besides the script's own.
// Compiled code gives each the script's prefix: `urt_export_close` is called as `rule_close`.
#ifndef URO_RUNTIME_HOST_EXPORT_H
#define URO_RUNTIME_HOST_EXPORT_H

#include "runtime/host/entry_point.h"
#include "runtime/host/file_table.h"

// NULL if memory ran out.
Context *urt_export_open(const FileRow *files);
void urt_export_close(Context *context);

// The last error as `file:line:column: message`, or "".
const char *urt_export_error(Context *context);

// As `urt_call`, but `context` may be NULL.
int urt_export_call(Context *context, const EntryPoint *entry_point, const Argument *arguments,
                    void *result);

// The result is a terminated copy with a length of 64 bits, which the context owns.
int urt_export_call_for_text(Context *context, const EntryPoint *entry_point,
                             const Argument *arguments, Text *result);

// Returns RUN_SUCCESS, or RUN_ERROR if the string is no number.
int urt_export_number_parse(const char *string, Number *result);

// Writes and returns as `snprintf` does.
size_t urt_export_number_format(Number number, char *buffer, size_t size);

#endif
