// The type that an annotation names. The script's own types hide the built-in ones.
#include "frontend/check/annotation.h"

#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/function.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

#include <string.h>

static const Type *refuse_parts(Checker *checker, const Syntax *syntax, const char *form) {
    report_error(checker->unit, syntax->span, "this type is written `%s`", form);
    return type_of_kind(checker, TYPE_INVALID);
}

static const Type *refuse_c_type(Checker *checker, const Syntax *syntax) {
    report_error(checker->unit, syntax->span,
                 "`%s` can stand only by itself in the signature of an `extern` function",
                 syntax->name->text);
    report_hint(checker->unit, "use `%s`", kinds[c_type_named(syntax->name)->seen_as].name);
    return type_of_kind(checker, TYPE_INVALID);
}

const Type *require_equality(Checker *checker, const Type *type, Span span) {
    if (has_equality(checker->types, type))
        return type;
    return REFUSE(checker, span,
                  "%s cannot be compared with another, as functions have no equality",
                  a_type(checker, type))
        ->type;
}

static const Type *resolve_collection(Checker *checker, const Syntax *syntax, TypeKind kind) {
    int count = syntax->children.count;
    if (kind == TYPE_LIST && count == 0)
        return text_list_type(checker);
    if (count != (kind == TYPE_MAP ? 2 : 1))
        return refuse_parts(checker, syntax,
                            kind == TYPE_MAP
                                ? "Map<Key, Value>"
                                : arena_format(checker->arena, "%s<T>", kinds[kind].name));
    const Type *parts[2];
    for (int i = 0; i < count; i++)
        parts[i] = resolve_type(checker, child(syntax, i));
    if (kind != TYPE_LIST)
        parts[0] = require_equality(checker, parts[0], child(syntax, 0)->span);
    return composite_type(checker->types, kind, parts, count);
}

static const Type *resolve_named(Checker *checker, const Syntax *syntax, bool is_whole) {
    const Type *type = find_declared_type(checker, syntax, is_whole);
    if (!type && is_none(syntax->name))
        type = type_of_kind(checker, TYPE_NONE);
    if (!type) {
        TypeKind kind = kind_named(syntax->name->text, strlen(syntax->name->text));
        type = type_of_kind(checker, kind);
        if (!type_has_flag(type, KIND_NAMED) && c_type_named(syntax->name))
            return refuse_c_type(checker, syntax);
        if (!type_has_flag(type, KIND_NAMED))
            return refuse_unknown_type(checker, syntax)->type;
        if (is_collection(type))
            return resolve_collection(checker, syntax, kind);
    }
    return syntax->children.count ? refuse_parts(checker, syntax, type->name) : type;
}

void add_member(Checker *checker, Type *variant, const Type *member) {
    if (member->kind == TYPE_VARIANT) {
        for (int i = 0; i < member->parts.count; i++)
            add_member(checker, variant, part_type(member, i));
    } else if (member_of(variant, member) < 0) {
        APPEND(checker->arena, variant->parts, (TypePart){.type = member});
    }
}

void add_members(Checker *checker, Type *variant, const Syntax *syntax) {
    FOR_EACH (each, syntax->children)
        add_member(checker, variant,
                   (*each)->kind == SYNTAX_TYPE ? resolve_named(checker, *each, true)
                                                : resolve_type(checker, *each));
    if (syntax->kind == SYNTAX_OPTIONAL)
        add_member(checker, variant, type_of_kind(checker, TYPE_NONE));
}

const Type *variant_of_members(Checker *checker, const Type *gathered) {
    int count = gathered->parts.count;
    const Type **members = NEW_ARRAY(checker->arena, const Type *, count);
    for (int i = 0; i < count; i++)
        members[i] = part_type(gathered, i);
    return count ? variant_type(checker->types, members, count)
                 : type_of_kind(checker, TYPE_INVALID);
}

static const Type *resolve_variant(Checker *checker, const Syntax *syntax) {
    Type gathered = {.kind = TYPE_VARIANT};
    add_members(checker, &gathered, syntax);
    return variant_of_members(checker, &gathered);
}

static const Type *resolve_function(Checker *checker, const Syntax *syntax) {
    int count = syntax->children.count;
    const Type **parts = NEW_ARRAY(checker->arena, const Type *, count);
    for (int i = 0; i < count; i++)
        parts[i] = child(syntax, i) ? resolve_type(checker, child(syntax, i))
                                    : type_of_kind(checker, TYPE_VOID);
    return composite_type(checker->types, TYPE_FUNCTION, parts, count);
}

const Type *resolve_type(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_TYPE:
        return resolve_named(checker, syntax, false);
    case SYNTAX_OPTIONAL:
    case SYNTAX_UNION:
        return resolve_variant(checker, syntax);
    case SYNTAX_FUNCTION_TYPE:
        return resolve_function(checker, syntax);
    default:
        return type_of_kind(checker, TYPE_INVALID);
    }
}
