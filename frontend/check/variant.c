// Asking a variant or an optional what it holds: `is`, `otherwise` and `type(x)`.
#include "frontend/check/expression.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

#include <string.h>

bool is_none(const Name *name) {
    const char *word = name->folded->text;
    return strcmp(word, "none") == 0 || strcmp(word, "nil") == 0 || strcmp(word, "null") == 0;
}

Node *none_constant(Checker *checker, Span span) {
    Node *none = whole_constant(checker, TYPE_NONE, 0, span);
    none->is_literal = true;
    return none;
}

Node *holds_member(Checker *checker, Node *variant, int member, Span span) {
    Node *test =
        node_with(checker, NODE_IS, type_of_kind(checker, TYPE_LOGIC), span, NODES(variant));
    test->part = member;
    return test;
}

// A test may ask for any member that the variable was declared with, even where it is known not to
// hold that one. So a copy that was captured while narrowed is widened again, if need be.
static Node *as_tested(Checker *checker, Node *value, const Type *wanted) {
    value = without_facts(value);
    const Type *wider = value->kind == NODE_VARIABLE ? value->variable->wider_type : NULL;
    bool is_lost = wider && value->type != wanted && member_of(value->type, wanted) < 0 &&
                   member_of(wider, wanted) >= 0;
    return is_lost ? coerce(checker, value, wider) : value;
}

static Node *refuse_never_none(Checker *checker, const Node *value, Span focus) {
    return REFUSE(checker, focus, "%s is never none", a_type(checker, value->type));
}

Node *try_test_for_none(Checker *checker, Operator operation, Node *left, Node *right, Span focus) {
    Node *none = right->type->kind == TYPE_NONE && right->kind == NODE_CONSTANT ? right : left;
    Node *value =
        as_tested(checker, none == right ? left : right, type_of_kind(checker, TYPE_NONE));
    if (none->type->kind != TYPE_NONE || none->kind != NODE_CONSTANT ||
        value->type->kind == TYPE_NONE || is_invalid(value))
        return NULL;
    int member = member_of_kind(value->type, TYPE_NONE);
    if (member < 0 && warn_of_text_column(checker, value, focus))
        return whole_constant(checker, TYPE_LOGIC, operation != OPERATOR_EQUAL, focus);
    if (member < 0)
        return refuse_never_none(checker, value, focus);
    Node *test = holds_member(checker, value, member, focus);
    return operation == OPERATOR_EQUAL
               ? test
               : node_with(checker, NODE_NOT, test->type, focus, NODES(test));
}

// `x is List` needs no more if only one member is a list.
static const Type *tested_type(Checker *checker, const Syntax *written, const Type *variant) {
    bool is_bare = written->kind == SYNTAX_TYPE && !written->children.count &&
                   !find_declared_type(checker, written, true);
    TypeKind kind =
        is_bare ? kind_named(written->name->text, strlen(written->name->text)) : TYPE_INVALID;
    const Type *only = NULL;
    int count = 0;
    FOR_EACH (part, variant->parts) {
        if (variant->kind == TYPE_VARIANT && part->type->kind == kind &&
            is_collection(part->type)) {
            only = part->type;
            count++;
        }
    }
    return count == 1 ? only : resolve_type(checker, written);
}

Node *check_type_test(Checker *checker, const Syntax *syntax) {
    Span span = syntax->focus;
    Node *value = without_facts(check_expression(checker, child(syntax, 0)));
    const Type *type = tested_type(checker, child(syntax, 1), value->type);
    value = as_tested(checker, value, type);
    if (is_invalid(value) || type->kind == TYPE_INVALID)
        return invalid_node(checker, span);
    if (member_of(value->type, type) >= 0)
        return holds_member(checker, value, member_of(value->type, type), span);
    Variable *held = temporary(checker, "tested", value);
    Node *test = value->type == type || member_of(type, value->type) >= 0
                     ? whole_constant(checker, TYPE_LOGIC, true, span)
                     : NULL;
    for (int i = 0; value->type->kind == TYPE_VARIANT && i < value->type->parts.count; i++) {
        if (member_of(type, part_type(value->type, i)) < 0)
            continue;
        Node *holds = holds_member(checker, read_variable(checker, held, span), i, span);
        test = test ? node_with(checker, NODE_OR, holds->type, span, NODES(test, holds)) : holds;
    }
    if (test)
        return let(checker, held, value, test);
    report_error(checker->unit, span, "%s is never %s", a_type(checker, value->type),
                 a_type(checker, type));
    if (type->bounds)
        report_hint(checker->unit, "`x in %s` tells whether a Number is in its range", type->name);
    return invalid_node(checker, span);
}

static Node *type_name_constant(Checker *checker, const Type *type, Span span) {
    return text_constant(checker, (Text){type->name, (uint32_t)strlen(type->name), 0}, span);
}

// An optional keeps the name that it is written with.
Node *name_of_type(Checker *checker, Node *value, Span span) {
    const Type *type = value->type;
    bool is_optional =
        !type->is_declared && type->parts.count == 2 && member_of_kind(type, TYPE_NONE) == 1;
    Variable *held = temporary(checker, "value", value);
    if (type->kind != TYPE_VARIANT || is_optional) {
        Node *name = type_name_constant(checker, type, span);
        return value->actions ? let(checker, held, value, name) : name;
    }
    Node *name = type_name_constant(checker, part_type(type, 0), span);
    for (int i = 1; i < type->parts.count; i++) {
        Node *holds = holds_member(checker, read_variable(checker, held, span), i, span);
        name = node_with(checker, NODE_CHOICE, name->type, span,
                         NODES(holds, type_name_constant(checker, part_type(type, i), span), name));
    }
    return let(checker, held, value, name);
}

static bool is_failure(const Type *member) {
    return member->kind == TYPE_NONE || member->is_error;
}

// The variant without `none` and `Error`, though an `Error?` opens as any optional does.
static const Type *without_failures(Checker *checker, const Type *type) {
    int none = member_of_kind(type, TYPE_NONE);
    if (none >= 0)
        type = variant_without(checker->types, type, none);
    for (int i = 0; type->kind == TYPE_VARIANT && i < type->parts.count; i++)
        if (part_type(type, i)->is_error)
            return variant_without(checker->types, type, i);
    return type;
}

static Node *holds_other_than(Checker *checker, Variable *variant, const Type *rest, Span span) {
    Node *test = NULL;
    for (int i = 0; i < variant->type->parts.count; i++) {
        const Type *member = part_type(variant->type, i);
        if (!is_failure(member) || member == rest)
            continue;
        Node *holds = holds_member(checker, read_variable(checker, variant, span), i, span);
        test = test ? node_with(checker, NODE_OR, holds->type, span, NODES(test, holds)) : holds;
    }
    return test;
}

Node *check_otherwise(Checker *checker, const Syntax *syntax) {
    Span span = syntax->focus;
    Node *value = as_tested(checker, check_optional(checker, child(syntax, 0)),
                            type_of_kind(checker, TYPE_NONE));
    Node *fallback = check_optional(checker, child(syntax, 1));
    if (is_invalid(value) || value->type->kind == TYPE_NONE)
        return is_invalid(value) ? value
                                 : let(checker, temporary(checker, "none", value), value, fallback);
    const Type *rest = without_failures(checker, value->type);
    if (rest == value->type)
        return warn_of_text_column(checker, value, span) ? value
                                                         : refuse_never_none(checker, value, span);
    Variable *held = temporary(checker, "optional", value);
    Nodes branches = NODES(narrow_to(checker, read_variable(checker, held, span), rest), fallback);
    if (!unify(checker, branches, span))
        return invalid_node(checker, span);
    return let(checker, held, value,
               node_with(checker, NODE_CHOICE, branches.items[0]->type, span,
                         NODES(holds_other_than(checker, held, rest, span), branches.items[1],
                               branches.items[0])));
}
