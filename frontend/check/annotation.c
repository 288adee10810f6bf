// The type that an annotation names. The script's own types hide the built-in ones.
#include "frontend/check/checker.h"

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
    return composite_type(checker->types, kind, parts, count);
}

const Type *resolve_type(Checker *checker, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_OPTIONAL)
        return optional_type(checker->types, resolve_type(checker, child(syntax, 0)));
    if (syntax->kind != SYNTAX_TYPE)
        return type_of_kind(checker, TYPE_INVALID);
    const Type *type = meaning_of(checker, syntax->name)->type;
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
