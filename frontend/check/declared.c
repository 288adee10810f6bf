// The script's own types: records, enumerations, range types, variants and other names for a type.
// They may refer to each other in any order, so each is resolved when it is first asked for.
#include "frontend/check/annotation.h"

#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/function.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"
#include "runtime/number/number.h"

#include <string.h>

// A record is a value that is copied whole, so one with more than this in it is surely a mistake.
enum { MAX_VALUES_IN_A_RECORD = 2000 };

// The runtime's recursion into a value of more levels needs the deep stack.
enum { DEEP_NESTING = 256 };

typedef struct {
    Progress progress;
    int values;
    int depth; // of the records and variants that it holds in itself
} Measure;

// How many plain values a type holds in itself, or -1 if it holds itself.
static int measure(Measure *measures, const Type *type) {
    if (type_storage(type) != STORAGE_STRUCT && type_storage(type) != STORAGE_TAGGED)
        return 1;
    Measure *known = &measures[type->id];
    if (known->progress != UNSEEN)
        return known->progress == OPEN ? -1 : known->values;
    known->progress = OPEN;
    FOR_EACH (part, type->parts) {
        int values = measure(measures, part->type);
        if (values < 0 || known->values + values > MAX_VALUES_IN_A_RECORD) {
            known->values = values < 0 ? -1 : MAX_VALUES_IN_A_RECORD + 1;
            break;
        }
        known->values += values;
        if (measures[part->type->id].depth >= known->depth)
            known->depth = measures[part->type->id].depth + 1;
    }
    known->progress = DONE;
    return known->values;
}

// How deeply a value of the type can be nested, up to DEEP_NESTING. A type in itself has that.
static int nesting_of(int *known, const Type *type) {
    if (known[type->id])
        return known[type->id];
    known[type->id] = DEEP_NESTING;
    int most = 0;
    for (int i = 0; i < type->parts.count && most < DEEP_NESTING; i++) {
        int nesting = nesting_of(known, part_type(type, i));
        most = nesting > most ? nesting : most;
    }
    return known[type->id] = most + (most < DEEP_NESTING);
}

static void refuse_if_too_large(Checker *checker, Measure *measures, Type *record, Span span) {
    int values = measure(measures, record);
    if (values < 0) {
        report_error(checker->unit, span, "`%s` holds itself, so it has no size", record->name);
        report_hint(checker->unit, "a List or a Map of it can be a field");
    } else if (values > MAX_VALUES_IN_A_RECORD) {
        report_error(checker->unit, span, "`%s` holds more than %d values", record->name,
                     MAX_VALUES_IN_A_RECORD);
    } else if (measures[record->id].depth > TYPE_DEPTH_LIMIT || record->depth > TYPE_DEPTH_LIMIT) {
        report_error(checker->unit, span, "this type is nested more than %d levels deep",
                     TYPE_DEPTH_LIMIT);
    } else {
        return;
    }
    FOR_EACH (part, record->parts)
        part->type = type_of_kind(checker, TYPE_INVALID);
}

static void add_enum_members(Checker *checker, Type *type, const Syntax *syntax) {
    int64_t next = 0;
    bool has_next = true;
    FOR_EACH (each, syntax->children) {
        const Syntax *member = *each;
        Node *given = child(member, 0) ? check_expression(checker, child(member, 0)) : NULL;
        if (given)
            has_next = given->kind == NODE_CONSTANT && given->type->kind == TYPE_NUMBER &&
                       urt_number_to_whole(given->number, &next);
        if (!has_next) {
            report_error(checker->unit, member->span,
                         "a member's value must be a literal that fits an Integer");
            next = 0;
        }
        FOR_EACH (other, type->parts)
            if (has_next && (other->name == member->name || other->value == next))
                report_error(checker->unit, member->focus, "`%s` has the same %s as `%s` before it",
                             member->name->text, other->name == member->name ? "name" : "value",
                             other->name->text);
        APPEND(checker->arena, type->parts,
               (TypePart){type_of_kind(checker, TYPE_NONE), member->name, next, NULL});
        has_next = !__builtin_add_overflow(next, 1, &next);
    }
}

static const Type *bounded_type(Checker *checker, const char *name, Bounds bounds) {
    Type *type = declared_type(checker->types, TYPE_BOUNDED, name);
    Bounds *kept = NEW(checker->arena, Bounds);
    *kept = bounds;
    type->bounds = kept;
    return type;
}

static const Type *resolve_bounds(Checker *checker, const Syntax *syntax) {
    const Syntax *written = child(syntax, 0);
    Number parts[] = {{0, 0}, {0, 0}, {1, 0}};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const Syntax *part = child(written, i);
        bool is_negative = part && part->kind == SYNTAX_NEGATE;
        const Syntax *literal = is_negative ? child(part, 0) : part;
        if (literal && literal->kind != SYNTAX_NUMBER)
            return REFUSE(checker, part->span,
                          "the ends and the step of a range type must be number literals")
                ->type;
        if (literal)
            parts[i] = is_negative ? urt_number_negate(literal->number) : literal->number;
    }
    if (number_is_zero(parts[2]))
        return REFUSE(checker, written->span, "the step of a range cannot be 0")->type;
    return bounded_type(checker, syntax->name->text,
                        (Bounds){parts[0], parts[1], parts[2], !child(written, 1)});
}

static const Type *predefined_type(Checker *checker, const Name *name) {
    static const char *const types[][4] = {{"byte", "Byte", "0", "255"},
                                           {"short", "Short", "-32768", "32767"},
                                           {"natural", "Natural", "0", "18446744073709551615"}};
    for (int i = 0; i < COUNT_OF(types); i++) {
        if (strcmp(name->folded->text, types[i][0]) != 0)
            continue;
        // No script can write this name, so none can hide it.
        Meaning *meaning = meaning_of(
            checker, name_of(checker, arena_format(checker->arena, "<%s>", types[i][0])));
        Bounds bounds = {.step = {1, 0}};
        urt_number_parse(types[i][2], strlen(types[i][2]), &bounds.from);
        urt_number_parse(types[i][3], strlen(types[i][3]), &bounds.to);
        return meaning->type =
                   meaning->type ? meaning->type : bounded_type(checker, types[i][1], bounds);
    }
    return names_error(name) ? error_type(checker) : NULL;
}

static bool is_declared_variant(const Meaning *meaning) {
    return meaning->type && meaning->type->kind == TYPE_VARIANT && meaning->type->is_declared;
}

const Type *find_declared_type(Checker *checker, const Syntax *syntax, bool is_whole) {
    Meaning *meaning = meaning_of(checker, syntax->name);
    const Syntax *declaration = meaning->type_declaration;
    if (!declaration || (is_declared_variant(meaning) && !is_whole))
        return meaning->type ? meaning->type : predefined_type(checker, syntax->name);
    if (meaning->is_resolving) {
        report_error(checker->unit, syntax->focus, "`%s` is defined by itself", syntax->name->text);
        report_hint(checker->unit, "a variant may hold a List or a Map of itself");
        return type_of_kind(checker, TYPE_INVALID);
    }
    meaning->is_resolving = true;
    const Syntax *written = child(declaration, 0);
    if (is_declared_variant(meaning))
        add_members(checker, checker->types->all.items[meaning->type->id], written);
    else
        meaning->type = written->kind == SYNTAX_RANGE ? resolve_bounds(checker, declaration)
                                                      : resolve_type(checker, written);
    if (is_declared_variant(meaning) && !meaning->type->parts.count &&
        written->kind == SYNTAX_UNION)
        meaning->type = type_of_kind(checker, TYPE_INVALID);
    meaning->type_declaration = NULL;
    return meaning->type;
}

// Gives the name its meaning so far. A declaration without children is one with a syntax error.
static void announce_type(Checker *checker, const Syntax *syntax) {
    Meaning *meaning = meaning_of(checker, syntax->name);
    meaning->type = type_of_kind(checker, TYPE_INVALID);
    if (!syntax->children.count)
        return;
    if (syntax->kind == SYNTAX_ALIAS)
        meaning->type_declaration = syntax;
    if (syntax->kind == SYNTAX_ALIAS && child(syntax, 0)->kind != SYNTAX_UNION)
        return;
    TypeKind kind = syntax->kind == SYNTAX_RECORD ? TYPE_RECORD : TYPE_ENUM;
    meaning->type = declared_type(
        checker->types, syntax->kind == SYNTAX_ALIAS ? TYPE_VARIANT : kind, syntax->name->text);
}

static Type *own_type(Checker *checker, const Syntax *declaration) {
    return checker->types->all.items[meaning_of(checker, declaration->name)->type->id];
}

void declare_types(Checker *checker, const Syntax *script) {
    ARRAY(const Syntax *) declarations = {0};
    FOR_EACH (each, script->children) {
        if (is_declaration(*each) && (*each)->kind != SYNTAX_FUNCTION &&
            claim_name(checker, *each)) {
            announce_type(checker, *each);
            APPEND(checker->arena, declarations, *each);
        }
    }
    FOR_EACH (each, declarations) {
        if ((*each)->kind == SYNTAX_RECORD && (*each)->children.count)
            add_fields(checker, own_type(checker, *each), *each);
        else if ((*each)->kind == SYNTAX_ENUM && (*each)->children.count)
            add_enum_members(checker, own_type(checker, *each), *each);
        else
            find_declared_type(checker, *each, true);
    }
    Measure *measures = NEW_ARRAY(checker->arena, Measure, checker->types->all.count);
    int *nestings = NEW_ARRAY(checker->arena, int, checker->types->all.count);
    FOR_EACH (each, declarations) {
        refuse_if_too_large(checker, measures, own_type(checker, *each), (*each)->focus);
        checker->program->needs_deep_stack |=
            nesting_of(nestings, own_type(checker, *each)) == DEEP_NESTING;
    }
}

static Node *member_constant(Checker *checker, const Type *type, int64_t value, Span span) {
    Node *node = new_node(checker, NODE_CONSTANT, type, span);
    node->whole = value;
    return node;
}

Node *values_of_type(Checker *checker, const Type *type, Span span) {
    if (type->kind == TYPE_INVALID)
        return invalid_node(checker, span);
    if (type->kind != TYPE_ENUM)
        return type->bounds ? range_of_bounds(checker, type->bounds, span) : NULL;
    Nodes members = {0};
    FOR_EACH (member, type->parts)
        APPEND(checker->arena, members, member_constant(checker, type, member->value, span));
    return list_literal(checker, members, type, span);
}

Node *enum_member(Checker *checker, const Type *type, const Syntax *field) {
    FOR_EACH (member, type->parts)
        if (member->name == field->name)
            return member_constant(checker, type, member->value, field->span);
    return refuse_unknown_field(checker, field, type);
}
