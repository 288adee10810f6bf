// The properties of a file, described in frontend/builtins/files.def. None follows a link.
#ifndef URO_RUNTIME_FILES_PROPERTY_H
#define URO_RUNTIME_FILES_PROPERTY_H

#include "runtime/core/context.h"

int64_t urt_property_size(Context *context, Text path);
Time urt_property_modification(Context *context, Text path);
Time urt_property_access(Context *context, Text path);
Time urt_property_creation(Context *context, Text path);
bool urt_property_exists(Context *context, Text path);
bool urt_property_exists_inside(Context *context, Text name, Text directory);
bool urt_property_empty(Context *context, Text path);
bool urt_property_hidden(Context *context, Text path);
bool urt_property_read_only(Context *context, Text path);
bool urt_property_is_file(Context *context, Text path);
bool urt_property_is_directory(Context *context, Text path);
bool urt_property_is_correct(Context *context, Text name);
Text urt_property_parent(Context *context, Text path);

#endif
