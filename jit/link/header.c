// Writes the C header for a script's exports. In the texts below, `@` stands for the prefix.
//
// A parameter's name is given only in a comment, where no keyword or macro can get at it.
#include "jit/link/export.h"

#include <string.h>

static const char opening[] =
    "/* The functions that a Uro script exports. Written by `uro build`; do not edit.\n"
    " *\n"
    " * Link the object with liburort.a and -lm, or link the shared library alone.\n"
    " *\n"
    " * Each function returns 0 and stores its result. After a run-time error it returns 1,\n"
    " * leaves the result alone, and @_error says why; the context can be used again.\n"
    " * The context may be NULL, which loses the message and may be slower. A function that\n"
    " * gives a text needs one, and returns 3 without. */\n"
    "#ifndef URO_EXPORTS_@_H\n"
    "#define URO_EXPORTS_@_H\n"
    "\n"
    "#include <stdbool.h>\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "#include <string.h>\n"
    "\n"
    "#ifdef __cplusplus\n"
    "extern \"C\" {\n"
    "#endif\n"
    "\n"
    "/* All such headers share these, so one script's result can be another's argument. */\n"
    "#ifndef URO_LINKED_TYPES\n"
    "#define URO_LINKED_TYPES\n"
    "/* An exact decimal. While `scale` is at most 18 it is coefficient / 10^scale, so {1250, 2}\n"
    " * is 12.5. Any other scale comes only from the functions below. */\n"
    "struct uro_linked_number { int64_t coefficient; uint64_t scale; };\n"
    "/* UTF-8, of less than 2 GB. An argument is borrowed and needs no terminator. A result has\n"
    " * one, belongs to the context, and lasts until the context's next call returns. */\n"
    "struct uro_linked_text { const char *bytes; size_t length; };\n"
    "/* Seconds since 1970 in UTC, and seconds east of UTC. */\n"
    "struct uro_linked_instant { int64_t timestamp; int64_t offset; };\n"
    "#endif\n"
    "typedef struct uro_linked_number @_number;\n"
    "typedef struct uro_linked_text @_text;\n"
    "typedef struct uro_linked_instant @_instant;\n"
    "/* A Time is seconds since 1970 on a clock without a zone, in the years 1 to 9999.\n"
    " * A Duration is milliseconds. */\n"
    "\n"
    "/* The memory and the last error of one thread's calls. */\n"
    "typedef struct @_context @_context;\n"
    "/* NULL if memory ran out. */\n"
    "@_context *@_open(void);\n"
    "void @_close(@_context *);\n"
    "/* After a call that failed: \"file:line:column: message\". It lasts until the next call. */\n"
    "const char *@_error(@_context *);\n"
    "\n"
    "/* Reads a string such as \"-12.50\" or \"1e30\". Returns 0, or 1 if it is no number. */\n"
    "int @_number_parse(const char *, @_number *);\n"
    "/* Writes to a buffer of the given size, and returns the whole length as snprintf does. */\n"
    "size_t @_number_format(@_number, char *, size_t);\n"
    "double @_number_to_double(@_number);\n"
    "\n"
    "static inline @_number @_number_from_integer(int64_t integer) {\n"
    "    @_number number = {integer, 0};\n"
    "    return number;\n"
    "}\n"
    "\n"
    "static inline @_text @_text_of(const char *string) {\n"
    "    @_text text = {string, strlen(string)};\n"
    "    return text;\n"
    "}\n";

static const char closing[] = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";

static const char *const c_types[TYPE_KIND_COUNT] = {
    [TYPE_LOGIC] = "bool",        [TYPE_INTEGER] = "int64_t", [TYPE_NUMBER] = "@_number",
    [TYPE_REAL] = "double",       [TYPE_TIME] = "int64_t",    [TYPE_DURATION] = "int64_t",
    [TYPE_INSTANT] = "@_instant", [TYPE_TEXT] = "@_text",
};

typedef struct {
    Arena *arena;
    const char *prefix;
    ARRAY(char) text;
} Header;

static void put(Header *header, const char *text) {
    for (; *text; text++) {
        if (*text == '@')
            put(header, header->prefix);
        else
            APPEND(header->arena, header->text, *text);
    }
}

#define PUT(header, ...) put(header, arena_format((header)->arena, __VA_ARGS__))

static void put_signature(Header *header, const Function *function) {
    PUT(header, "\n/* %s(", function->name->text);
    FOR_EACH (each, function->parameters)
        PUT(header, "%s%s: %s", each == function->parameters.items ? "" : ", ", (*each)->name->text,
            (*each)->type->name);
    const Type *result = function->result->type;
    PUT(header, result->kind == TYPE_VOID ? ") */\n" : "): %s */\n", result->name);
}

static void put_declaration(Header *header, const EntryPointRequest *entry_point) {
    PUT(header, "int %s(@_context *", entry_point->native_symbol);
    FOR_EACH (each, entry_point->function->parameters)
        PUT(header, ", %s /* %s */", c_types[(*each)->type->kind], (*each)->name->text);
    TypeKind result = entry_point->function->result->type->kind;
    if (result != TYPE_VOID)
        PUT(header, ", %s * /* result */", c_types[result]);
    put(header, ");\n");
}

Output write_header(uro_script *script, const Exports *exports) {
    Header header = {.arena = &script->unit.arena, .prefix = exports->prefix};
    put(&header, opening);
    FOR_EACH (entry_point, exports->entry_points) {
        put_signature(&header, entry_point->function);
        put_declaration(&header, entry_point);
    }
    put(&header, closing);
    return (Output){.bytes = header.text.items, .length = (size_t)header.text.count};
}
