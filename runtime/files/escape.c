// Spells out control characters. A name is noted as its stem and its extension, and sought in any
// letter case, so that `name`, `extension` and `upper` of it are found too.
#include "runtime/files/escape.h"

#include <stdio.h>
#include <stdlib.h>

#include "runtime/core/ascii.h"
#include "runtime/core/heap.h"
#include "runtime/files/state.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"

enum { LONGEST_ESCAPE = sizeof "\\u{9f}" };

struct OddName {
    OddName *next;
    size_t length;
    char bytes[];
};

// The number of bytes of the control character at `at`, or 0 if there is none.
static size_t control_size(Text text, size_t at) {
    const unsigned char *bytes = (const unsigned char *)text.bytes + at;
    if (bytes[0] < ' ' || bytes[0] == 0x7f)
        return 1;
    return bytes[0] == 0xc2 && at + 1 < text.length && (bytes[1] & 0xe0) == 0x80 ? 2 : 0;
}

// Writes the byte at `*at`, or the escape of the control character there, and moves past it.
static size_t spell(Text text, size_t *at, char *to) {
    size_t size = control_size(text, *at);
    *at += size ? size : 1;
    unsigned char code = (unsigned char)text.bytes[*at - 1];
    const char *letter = code == '\n' ? "n" : code == '\r' ? "r" : code == '\t' ? "t" : NULL;
    if (letter)
        return (size_t)snprintf(to, LONGEST_ESCAPE, "\\%s", letter);
    return (size_t)snprintf(to, LONGEST_ESCAPE, size ? "\\u{%x}" : "%c", code);
}

char *urt_escape_controls(Text text) {
    char *escaped = calloc((size_t)text.length + 1, LONGEST_ESCAPE);
    for (size_t at = 0, length = 0; escaped && at < text.length;)
        length += spell(text, &at, escaped + length);
    return escaped;
}

static bool has_control(Text text) {
    for (size_t at = 0; at < text.length; at++)
        if (control_size(text, at))
            return true;
    return false;
}

// The length of the longest noted name that the text has at `at`, or 0.
static size_t match(const OddName *names, Text text, size_t at) {
    size_t longest = 0;
    for (const OddName *name = names; name; name = name->next)
        if (name->length > longest && name->length <= text.length - at &&
            ascii_are_alike(name->bytes, text.bytes + at, name->length))
            longest = name->length;
    return longest;
}

static void note(Files *files, Text part) {
    if (!has_control(part) || match(files->odd_names, part, 0) == part.length)
        return;
    OddName *name = malloc(sizeof *name + part.length);
    if (!name)
        urt_fail_out_of_memory(files->context);
    *name = (OddName){files->odd_names, part.length};
    memcpy(name->bytes, part.bytes, part.length);
    files->odd_names = name;
}

void urt_odd_names_note(Files *files, Text path) {
    if (!has_control(path))
        return;
    Text name = urt_path_name(path), extension = urt_path_extension(path);
    note(files, name);
    note(files, extension);
    text_release(files->context, name);
    text_release(files->context, extension);
}

void urt_odd_names_free(OddName *names) {
    for (OddName *next; names; names = next) {
        next = names->next;
        free(names);
    }
}

Text urt_escape_odd_names(Context *context, Text text) {
    const OddName *names = context->files ? context->files->odd_names : NULL;
    if (!names || !has_control(text))
        return text_retained(text);
    Text shown = urt_text_reserve(context, text.length);
    for (size_t at = 0, name_end = 0; at < text.length;) {
        size_t end = at + match(names, text, at);
        name_end = end > name_end ? end : name_end;
        char spelling[LONGEST_ESCAPE];
        if (at < name_end)
            shown = text_append_bytes(context, shown, spelling, spell(text, &at, spelling));
        else
            shown = text_append_bytes(context, shown, text.bytes + at++, 1);
    }
    return shown;
}
