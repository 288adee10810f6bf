// Functions that cross the border to C: `extern` ones, a host's callbacks, and exported ones.
//
// C's sized types are no types of the language. In a signature each stands for the type that the
// script sees, and the Foreign remembers how to convert it.
#include "frontend/check/function.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "runtime/host/foreign.h"

#include <string.h>
#include <strings.h>

static const CType c_types[] = {
    {"Int8", TYPE_INTEGER, 8, true},     {"UInt8", TYPE_INTEGER, 8, false},
    {"Int16", TYPE_INTEGER, 16, true},   {"UInt16", TYPE_INTEGER, 16, false},
    {"Int32", TYPE_INTEGER, 32, true},   {"UInt32", TYPE_INTEGER, 32, false},
    {"Int64", TYPE_INTEGER, 64, true},   {"UInt64", TYPE_NUMBER, 64, false},
    {"Integer", TYPE_INTEGER, 64, true}, {"Float32", TYPE_REAL, 32, true},
    {"Real", TYPE_REAL, 64, true},
};

const CType *c_type_named(const Name *name) {
    for (int i = 0; i < COUNT_OF(c_types); i++)
        if (strcasecmp(name->text, c_types[i].name) == 0)
            return &c_types[i];
    return NULL;
}

const Type *resolve_c_type(Checker *checker, const Syntax *syntax, const CType **c_type) {
    bool is_plain = syntax->kind == SYNTAX_TYPE && !syntax->children.count &&
                    !meaning_of(checker, syntax->name)->type;
    *c_type = is_plain ? c_type_named(syntax->name) : NULL;
    if (*c_type)
        return type_of_kind(checker, (*c_type)->seen_as);
    const Type *type = resolve_type(checker, syntax);
    if (type->kind == TYPE_INVALID || type->kind == TYPE_LOGIC || type->kind == TYPE_TEXT ||
        type == optional_type(checker->types, type_of_kind(checker, TYPE_TEXT)))
        return type;
    report_error(checker->unit, syntax->span, "a C function cannot take or give %s",
                 a_type(checker, type));
    report_hint(checker->unit, "use Int8 to Int64, UInt8 to UInt64, Integer, Float32, Real, Logic, "
                               "Text or Text?");
    return type_of_kind(checker, TYPE_INVALID);
}

static const char *library_of(Checker *checker, const Syntax *syntax) {
    const Syntax *name = child(syntax, 2);
    if (!name)
        return NULL;
    const char *library = arena_format(checker->arena, "%.*s", (int)name->text.length,
                                       name->text.length ? name->text.bytes : "");
    char reason[FOREIGN_REASON_SIZE];
    // Loading a library runs its code, so the permission comes first.
    if (!has_capability(checker, CAPABILITY_EXTERN, syntax->focus))
        return library;
    if (!*library || strlen(library) != name->text.length)
        report_error(checker->unit, name->span, "this is not the name of a library");
    else if (!urt_foreign_find(library, syntax->name->text, reason))
        report_error(checker->unit, strstr(reason, "cannot") == reason ? name->span : syntax->focus,
                     "%s", reason);
    return library;
}

Foreign *declare_foreign(Checker *checker, const Syntax *syntax) {
    Foreign *foreign = NEW(checker->arena, Foreign);
    foreign->library = library_of(checker, syntax);
    foreign->parameters =
        NEW_ARRAY(checker->arena, const CType *, child(syntax, 0)->children.count);
    checker->program->has_foreign_functions = true;
    return foreign;
}

static bool has_plain_c_form(const Type *type) {
    return !is_composite(type) && type->kind != TYPE_BOUNDED && type->kind != TYPE_RATIONAL &&
           type->kind != TYPE_COMPLEX && type->kind != TYPE_BYTES;
}

static void require_simple_type(Checker *checker, const char *what, const Type *type, Span span) {
    if (has_plain_c_form(type))
        return;
    report_error(checker->unit, span, "%s cannot take or give %s", what, a_type(checker, type));
    report_hint(checker->unit, "use Logic, Integer, Number, Real, Text, Time, Duration or Instant");
}

void check_border(Checker *checker, const Function *function, const Syntax *syntax) {
    bool is_c = function->foreign && function->foreign->library;
    const char *what = function->is_exported ? "an exported function"
                       : is_c                ? "a C function"
                                             : "a callback";
    FOR_EACH (each, function->parameters) {
        if ((*each)->is_ref)
            report_error(checker->unit, (*each)->span, "%s cannot have a `ref` parameter", what);
        else if (!is_c)
            require_simple_type(checker, what, (*each)->type, (*each)->span);
    }
    if (!is_c && child(syntax, 1))
        require_simple_type(checker, what, function->result->type, child(syntax, 1)->span);
}

const Type *type_to_pass(Checker *checker, const Function *function, int position,
                         const Node *argument) {
    if (!function->foreign || !is_c_integer(function->foreign->parameters[position]))
        return function->parameters.items[position]->type;
    TypeKind kind = argument->type->kind;
    return type_of_kind(checker,
                        kind == TYPE_INTEGER || kind == TYPE_REAL ? TYPE_INTEGER : TYPE_NUMBER);
}

void check_exports(Checker *checker) {
    FOR_EACH (each, checker->program->functions) {
        const Function *function = *each;
        if (!function->is_exported || !function->script_constant)
            continue;
        report_error(checker->unit, function->span,
                     "`%s` cannot be exported: it needs `%s`, which is computed from a variable",
                     function->name->text, function->script_constant->name->text);
        report_hint(checker->unit, "C calls the function without running the script");
    }
}
