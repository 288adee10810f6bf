// Puts the home directory into a path. HOME is read by the run and not by the compiler, so a cached
// script and a built program follow whoever starts them.
#include "runtime/files/home.h"

#include <stdlib.h>

#include "runtime/collections/list.h"
#include "runtime/text/text.h"

Text urt_home_path(Context *context, Text path, bool is_directory) {
    bool has_tilde = path.length && path.bytes[0] == '~';
    if (!has_tilde || (path.length == 1 ? !is_directory : path.bytes[1] != '/'))
        return text_retained(path);
    const char *home = getenv("HOME");
    if (!home || home[0] != '/')
        urt_fail(context, "`~` stands for the home directory, but HOME is %s",
                 home ? "not an absolute path" : "not set");
    size_t length = strlen(home);
    while (path.length > 1 && length && home[length - 1] == '/')
        length--;
    Text whole = urt_text_reserve(context, (int64_t)(length + path.length));
    whole = text_append_bytes(context, whole, home, length);
    return text_append_bytes(context, whole, path.bytes + 1, path.length - 1);
}

List *urt_home_paths(Context *context, List *paths, bool is_directory) {
    List *expanded = urt_list_new(context, paths->count, &urt_text_shape);
    for (int64_t i = 0; i < paths->count; i++) {
        check_interrupt(context);
        Text path = urt_home_path(context, ((Text *)list_elements(paths))[i], is_directory);
        expanded = list_push_text(context, expanded, path);
    }
    return expanded;
}
