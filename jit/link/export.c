// Gives exported functions their names in C. `clamp` in `rule.uro` is `rule_clamp`, and a name that
// would mean something else to a C compiler or to the linker is refused.
#include "jit/link/export.h"

#include <dlfcn.h>
#include <string.h>

// What the header declares after the prefix, each between spaces.
static const char own_names[] = " open close error context number text instant text_of "
                                "number_from_integer number_parse number_format number_to_double ";

// The keywords of C and C++ that could be a prefix and a name, and macros that look like them.
static const char reserved_names[] =
    " and_eq co_await co_return co_yield const_cast dynamic_cast not_eq or_eq reinterpret_cast "
    "static_assert static_cast thread_local typeof_unqual xor_eq va_list va_start va_arg va_end "
    "va_copy ";

static bool is_among(Arena *arena, const char *names, const char *name) {
    return strstr(names, arena_format(arena, " %s ", name));
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_letter_or_digit(char c) {
    return is_letter(c) || (c >= '0' && c <= '9');
}

// Each run of other characters in the file's name becomes one `_`, or none at either end.
static const char *prefix_of(Arena *arena, const char *path) {
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    const char *end = dot && dot != name ? dot : name + strlen(name);
    char *prefix = arena_allocate(arena, (size_t)(end - name) + 1);
    size_t length = 0;
    for (const char *c = name; c < end; c++) {
        if (!is_letter_or_digit(*c))
            continue;
        if (length && !is_letter_or_digit(c[-1]))
            prefix[length++] = '_';
        prefix[length++] = *c;
    }
    prefix[length] = '\0';
    if (!length || strcmp(path, "-e") == 0)
        return "script";
    const char *start = arena_format(arena, "%s_", prefix);
    bool is_ours = strncmp(start, "uro_", 4) == 0 || strncmp(start, "urt_", 4) == 0 ||
                   strncmp(start, "utf8proc_", 9) == 0 || strncmp(start, "pcre2_", 6) == 0;
    return is_ours || !is_letter(prefix[0]) ? arena_format(arena, "script_%s", prefix) : prefix;
}

static bool is_in_c_library(const char *symbol) {
    void *library = dlopen("libm.so.6", RTLD_LAZY); // a search of it takes in libc too
    bool found = library && dlsym(library, symbol);
    if (library)
        dlclose(library);
    return found;
}

// Why the function cannot be called `symbol` in C, or NULL if it can.
static const char *objection_to(Arena *arena, const char *name, const char *symbol) {
    for (const char *c = name; *c; c++)
        if (!is_letter_or_digit(*c) && *c != '_')
            return "a C name has only the letters A to Z, digits and `_`";
    if (is_among(arena, own_names, name))
        return "the header needs that name for itself";
    if (is_among(arena, reserved_names, symbol) || strcmp(strrchr(symbol, '_'), "_t") == 0)
        return "C or C++ reserves that name";
    return is_in_c_library(symbol) ? "the C library has that name" : NULL;
}

// Such as `mq_open`, for a script called `mq.uro`.
static const char *clashing_helper(Arena *arena, const char *prefix) {
    static const char *const helpers[] = {"open", "close", "error"};
    for (int i = 0; i < COUNT_OF(helpers); i++) {
        const char *symbol = arena_format(arena, "%s_%s", prefix, helpers[i]);
        if (is_in_c_library(symbol))
            return symbol;
    }
    return NULL;
}

// The first statement at the top level that is more than a constant, or NULL.
static const Node *first_statement(const Program *program) {
    FOR_EACH (each, program->script->operands) {
        const Node *statement = *each;
        bool is_constant = statement->kind == NODE_DECLARE && statement->variable->is_constant;
        // `this` and `index` are declared by statements that nobody wrote.
        bool is_implied = statement->span.start == statement->span.end;
        if (!is_constant && !is_implied)
            return statement;
    }
    return NULL;
}

// A program keeps its `main`, whatever the files that it uses export.
static bool is_program(const uro_script *script) {
    FOR_EACH (each, script->program->functions)
        if ((*each)->is_exported &&
            unit_section(&script->unit, (*each)->span)->kind != SECTION_USED)
            return false;
    return first_statement(script->program) != NULL;
}

bool find_exports(uro_script *script, Exports *exports) {
    Unit *unit = &script->unit;
    Arena *arena = &unit->arena;
    *exports = (Exports){.prefix = prefix_of(arena, script->name)};
    if (is_program(script))
        return true;
    bool is_sound = true;
    FOR_EACH (each, script->program->functions) {
        const Function *function = *each;
        if (!function->is_exported)
            continue;
        const char *name = function->name->text;
        const char *symbol = arena_format(arena, "%s_%s", exports->prefix, name);
        const char *objection = objection_to(arena, name, symbol);
        const char *helper =
            exports->entry_points.count ? NULL : clashing_helper(arena, exports->prefix);
        if (helper)
            objection = arena_format(arena, "it comes with `%s`, which the C library has", helper);
        if (objection) {
            add_diagnostic(script, URO_ERROR, unit_site(unit, function->span),
                           arena_format(arena,
                                        "`%s` cannot be exported as `%s`: %s; rename the function "
                                        "or the file",
                                        name, symbol, objection));
            is_sound = false;
        }
        APPEND(arena, exports->entry_points,
               (EntryPointRequest){.function = function, .native_symbol = symbol});
    }
    return is_sound;
}

void warn_of_statements(uro_script *script) {
    const Node *statement = first_statement(script->program);
    if (statement)
        add_diagnostic(script, URO_WARNING, unit_site(&script->unit, statement->span),
                       "the statements at the top level never run, since a script with exports is "
                       "built without a `main`");
}
