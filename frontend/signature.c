// Reads the signatures in the table of built-ins. They are our own, and a unit test reads each, so
// nothing here reports errors: an unknown type comes out as TYPE_INVALID.
#include "frontend/signature.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool take(const char **at, const char *text) {
    *at += strspn(*at, " ");
    if (strncmp(*at, text, strlen(text)) != 0)
        return false;
    *at += strlen(text);
    return true;
}

// type = word ("<" type ("," type)* ">")?
static const Type *read_type(Types *types, const char **at) {
    *at += strspn(*at, " ");
    const char *start = *at;
    while (isalpha((unsigned char)**at))
        ++*at;
    TypeKind kind = kind_named(start, (size_t)(*at - start));
    if (!take(at, "<"))
        return kind == TYPE_LIST ? list_type(types, simple_type(types, TYPE_TEXT))
                                 : simple_type(types, kind);
    const Type *parts[2];
    int count = 0;
    do
        parts[count++] = read_type(types, at);
    while (count < COUNT_OF(parts) && take(at, ","));
    take(at, ">");
    return composite_type(types, kind, parts, count);
}

static bool ends_in(const char *name, size_t length, const char *end) {
    return length >= strlen(end) && memcmp(name + length - strlen(end), end, strlen(end)) == 0;
}

// `name` is followed by its colon.
static PathRole role_of(const char *name) {
    if (take(&name, "directory:") || take(&name, "directories:"))
        return PATH_DIRECTORY;
    size_t length = strcspn(name, ":");
    return ends_in(name, length, "path") || ends_in(name, length, "paths") ? PATH_FILE : PATH_NONE;
}

// parameter = "ref"? word ":" type ("=" whole)?
static Parameter read_parameter(Types *types, const char **at) {
    bool is_ref = take(at, "ref ");
    PathRole role = role_of(*at);
    *at += strcspn(*at, ":");
    take(at, ":");
    Parameter parameter = {.type = read_type(types, at), .role = role, .is_ref = is_ref};
    if (take(at, "=")) {
        char *end = NULL;
        parameter.has_default = true;
        parameter.default_value = strtoll(*at, &end, 10);
        *at = end;
    }
    return parameter;
}

// signature = "(" (parameter ("," parameter)*)? ")" (":" type "?"?)?
const Signature *read_signature(Types *types, const Builtin *builtin) {
    Signature *signature = NEW(types->arena, Signature);
    signature->builtin = builtin;
    signature->result = simple_type(types, TYPE_VOID);
    if (builtin->flags & BUILTIN_FORM)
        return signature;
    const char *at = builtin->signature;
    take(&at, "(");
    if (!take(&at, ")")) {
        do
            APPEND(types->arena, signature->parameters, read_parameter(types, &at));
        while (take(&at, ","));
        take(&at, ")");
    }
    if (take(&at, ":"))
        signature->result = read_type(types, &at);
    if (take(&at, "?"))
        signature->result = optional_type(types, signature->result);
    return signature;
}
