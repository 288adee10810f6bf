// The home directory in a path, described in frontend/builtins/files.def.
#ifndef URO_RUNTIME_FILES_HOME_H
#define URO_RUNTIME_FILES_HOME_H

#include "runtime/core/context.h"

// The path with HOME in place of the `~` of a leading `~/`, or of a `~` alone if it `is_directory`.
Text urt_home_path(Context *context, Text path, bool is_directory);
List *urt_home_paths(Context *context, List *paths, bool is_directory);

#endif
