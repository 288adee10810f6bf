// Bytes: a Text's storage, read a byte at a time. The two are counted, joined, compared for
// equality and hashed alike, so a conversion copies nothing.
#ifndef URO_RUNTIME_TEXT_BYTES_VALUE_H
#define URO_RUNTIME_TEXT_BYTES_VALUE_H

#include "runtime/core/shape.h"

extern const Shape urt_bytes_shape;

// Takes `text` over and returns it with the literal for the bytes added.
Text urt_bytes_append(Context *context, Text text, Text bytes);
// The length of that literal.
int64_t urt_bytes_text_length(Text bytes);
// Byte by byte: -1, 0 or 1.
int urt_bytes_compare(Text left, Text right);

__attribute__((noreturn, cold)) void urt_bytes_fail_index(Context *context, Site site,
                                                          int64_t position, int64_t length);

// Built-in functions, described in frontend/builtins/bytes.def

Text urt_bytes_share(Context *context, Text bytes);
Text urt_bytes_from_list(Context *context, List *integers);
Text urt_bytes_hex(Context *context, Text bytes);
int64_t urt_bytes_length(Text bytes);
int64_t urt_bytes_at(Context *context, Site site, Text bytes, int64_t position);

#endif
