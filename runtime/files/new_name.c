// An extension begins at the last dot of a file's name, unless that dot leads.
#include "runtime/files/new_name.h"

#include <stdio.h>
#include <stdlib.h>

#include "runtime/core/ascii.h"
#include "runtime/files/state.h"
#include "runtime/io/output.h"

static const char *extension_of(const char *name, bool is_directory) {
    const char *dot = is_directory ? NULL : strrchr(name + 1, '.');
    return dot ? dot : name + strlen(name);
}

static size_t dots_in(Text text) {
    size_t count = 0;
    for (size_t at = 0; at < text.length; at++)
        count += text.bytes[at] == '.';
    return count;
}

// Whatever the case of its letters A to Z.
static bool has_at(Text text, size_t start, Text part) {
    return ascii_are_alike(text.bytes + start, part.bytes, part.length);
}

// The old name may have been changed past knowing, and then a dot more than it had counts.
static bool has_dot_after_name(Text given, Text name, Text extension) {
    if (given.length > extension.length &&
        has_at(given, given.length - extension.length, extension) &&
        !(name.length > extension.length &&
          has_at(name, name.length - extension.length, extension)))
        return true;
    for (size_t start = 0; start + name.length <= given.length; start++)
        if (has_at(given, start, name))
            return dots_in(text_slice(given, start + name.length, given.length)) > 0;
    return dots_in(given) > dots_in(name);
}

static bool looks_like_extension(const char *ending) {
    return !strpbrk(ending, " _(") && ending[strspn(ending, "0123456789-")];
}

// As in `Dr. Smith` or `21.12.2026`, where the dot was hardly meant to give an extension.
static void warn_of_lost_extension(Command *command, const char *old, const char *name) {
    const char *extension = extension_of(old, false), *ending = extension_of(name, false);
    if (!*extension || !*ending || ascii_has_part(name, extension) ||
        looks_like_extension(ending + 1) || !looks_like_extension(extension + 1) ||
        !urt_files_may_warn(command->context->files))
        return;
    urt_warn(command->context, command->context->site,
             "\"%s\" loses its `%s`, as the new name \"%s\" has a dot of its own; add `+ \".\" + "
             "extension`, or write `exactly` if that is meant",
             old, extension, name);
}

int urt_new_name(Command *command, const Place *source, Text given, ExtensionRule rule,
                 char *name) {
    if (!given.length || text_equal(given, TEXT_LITERAL(".")) ||
        text_equal(given, TEXT_LITERAL("..")))
        return REFUSED_NEW_NAME;
    if (memchr(given.bytes, '/', given.length))
        return REFUSED_SLASH;
    if (memchr(given.bytes, '\0', given.length))
        return EILSEQ;
    if (given.length > NAME_MAX)
        return ENAMETOOLONG;
    const char *old = source->parent.name;
    const char *extension = extension_of(old, false);
    bool keeps = rule == EXTENSION_ALWAYS || (rule == EXTENSION_UNLESS_DOT && !dots_in(given)) ||
                 (rule == EXTENSION_UNLESS_DOT_AFTER_NAME &&
                  !has_dot_after_name(given, text_view(old, (size_t)(extension - old)),
                                      string_view(extension)));
    // `name` leaves out what follows the last dot of a directory too, so that must come back.
    if (!keeps || (S_ISDIR(source->status.st_mode) && rule == EXTENSION_UNLESS_DOT))
        extension = "";
    if (snprintf(name, NAME_MAX + 1, "%.*s%s", (int)given.length, given.bytes, extension) >
        NAME_MAX)
        return ENAMETOOLONG;
    if (!keeps && rule != EXTENSION_NEVER && !S_ISDIR(source->status.st_mode) &&
        strncmp(old, name, given.length) != 0)
        warn_of_lost_extension(command, old, name);
    return 0;
}

int urt_numbered_name(const char *taken, bool is_directory, int number, char *name) {
    const char *extension = extension_of(taken, is_directory);
    return snprintf(name, NAME_MAX + 1, "%.*s (%d)%s", (int)(extension - taken), taken, number,
                    extension) > NAME_MAX
               ? ENAMETOOLONG
               : 0;
}

typedef struct {
    Command *command;
    Place *target;
    Action *action;
    char taken[NAME_MAX + 1];
    int error;
} Search;

// Leaves the target at that number.
static bool is_taken(Search *search, int number) {
    Place *target = search->target;
    search->action->copy_number = number;
    if (!search->error)
        search->error = urt_numbered_name(search->taken, search->action->is_directory, number,
                                          target->parent.name);
    if (!search->error)
        search->error = urt_place_look(search->command, target);
    return !search->error && target->exists;
}

// Whether the source lies there under one of the numbered names already.
static bool has_number(Search *search, const Place *source) {
    const char *bracket = strrchr(source->parent.name, '(');
    long number = bracket ? strtol(bracket + 1, NULL, 10) : 0;
    bool has = number >= 2 && number <= INT_MAX && is_taken(search, (int)number) &&
               is_same_file(&search->target->status, &source->status);
    search->error = 0; // that number may be too long where a lower one is not
    return has;
}

// Past the first numbers it doubles and halves, lest thousands of one name take quadratic time.
int urt_find_free_name(Command *command, const Place *source, Place *target, Action *action) {
    enum { TRIED_IN_TURN = 16 };
    Search search = {command, target, action, .error = 0};
    memcpy(search.taken, target->parent.name, sizeof search.taken);
    if (source && has_number(&search, source))
        return 0;
    int low = 1, high = 2;
    for (; is_taken(&search, high); high = high < TRIED_IN_TURN ? high + 1 : 2 * high) {
        if (high > INT_MAX / 2)
            return EEXIST;
        low = high;
    }
    while (high - low > 1) {
        int middle = low + (high - low) / 2;
        *(is_taken(&search, middle) ? &low : &high) = middle;
    }
    is_taken(&search, high);
    return search.error;
}
