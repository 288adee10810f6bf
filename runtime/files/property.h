// The properties of a file, described in frontend/builtins/files.def. None follows a link.
#ifndef URO_RUNTIME_FILES_PROPERTY_H
#define URO_RUNTIME_FILES_PROPERTY_H

#include "runtime/core/context.h"

int64_t urt_property_size(Context *context, Text path);
Time urt_property_modification(Context *context, Text path);
Time urt_property_access(Context *context, Text path);
Time urt_property_creation(Context *context, Text path);
// Seconds since 1970 in UTC, to the nanosecond: what `order by` takes in place of those three.
Number urt_property_exact_modification(Context *context, Text path);
Number urt_property_exact_access(Context *context, Text path);
Number urt_property_exact_creation(Context *context, Text path);
bool urt_property_exists(Context *context, Text path);
bool urt_property_exists_inside(Context *context, Text name, Text directory);
bool urt_property_empty(Context *context, Text path);
bool urt_property_hidden(Context *context, Text path);
bool urt_property_read_only(Context *context, Text path);
bool urt_property_is_file(Context *context, Text path);
bool urt_property_is_directory(Context *context, Text path);
bool urt_property_is_correct(Context *context, Text name);
Text urt_property_parent(Context *context, Text path);
bool urt_property_is_link(Context *context, Text path);
bool urt_property_is_regular(Context *context, Text path);
int64_t urt_property_depth(Text path);

// Opens a regular file for reading without ever waiting, and raises an error for anything else.
int urt_open_regular(Context *context, Text path);

// In property_content.c and property_digest.c
Text urt_property_content(Context *context, Text path);
Text urt_property_sha256(Context *context, Text path);

#endif
