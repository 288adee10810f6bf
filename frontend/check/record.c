// Records: their declarations, their constructors and their fields.
#include "frontend/check/checker.h"

// A record is a value that is copied whole, so one with more than this in it is surely a mistake.
enum { MAX_VALUES_IN_A_RECORD = 2000 };

static int field_named(const Type *record, const Name *name) {
    for (int i = 0; record->kind == TYPE_RECORD && i < record->parts.count; i++)
        if (record->parts.items[i].name == name)
            return i;
    return -1;
}

static void add_fields(Checker *checker, Type *record, const Syntax *syntax) {
    FOR_EACH (field, syntax->children) {
        const Type *type = resolve_type(checker, child(*field, 0));
        if (field_named(record, (*field)->name) >= 0)
            report_error(checker->unit, (*field)->focus, "there is already a field `%s`",
                         (*field)->name->text);
        else
            APPEND(checker->arena, record->parts, (TypePart){type, (*field)->name});
    }
}

typedef enum { UNSEEN, OPEN, MEASURED } Progress;

typedef struct {
    Progress progress;
    int values;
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
    }
    known->progress = MEASURED;
    return known->values;
}

static bool has_cycle(Progress *progress, const Type *type) {
    if (progress[type->id] != UNSEEN)
        return progress[type->id] == OPEN;
    progress[type->id] = OPEN;
    FOR_EACH (part, type->parts)
        if (has_cycle(progress, part->type))
            return true;
    progress[type->id] = MEASURED;
    return false;
}

static void refuse_if_too_large(Checker *checker, Measure *measures, Type *record, Span span) {
    int values = measure(measures, record);
    if (values < 0) {
        report_error(checker->unit, span, "`%s` holds itself, so it has no size", record->name);
        report_hint(checker->unit, "a List or a Map of it can be a field");
    } else if (values > MAX_VALUES_IN_A_RECORD) {
        report_error(checker->unit, span, "`%s` holds more than %d values", record->name,
                     MAX_VALUES_IN_A_RECORD);
    } else {
        return;
    }
    FOR_EACH (part, record->parts)
        part->type = type_of_kind(checker, TYPE_INVALID);
}

typedef struct {
    Type *type;
    const Syntax *syntax;
} Declared;

void declare_records(Checker *checker, const Syntax *script) {
    ARRAY(Declared) records = {0};
    FOR_EACH (each, script->children) {
        const Syntax *syntax = *each;
        if (syntax->kind != SYNTAX_RECORD || !claim_name(checker, syntax))
            continue;
        Type *type = declared_type(checker->types, TYPE_RECORD, syntax->name->text);
        // A record without fields is one that had a syntax error.
        meaning_of(checker, syntax->name)->type =
            syntax->children.count ? type : type_of_kind(checker, TYPE_INVALID);
        APPEND(checker->arena, records, (Declared){type, syntax});
    }
    FOR_EACH (record, records)
        add_fields(checker, record->type, record->syntax);
    Measure *measures = NEW_ARRAY(checker->arena, Measure, checker->types->all.count);
    Progress *progress = NEW_ARRAY(checker->arena, Progress, checker->types->all.count);
    FOR_EACH (record, records) {
        refuse_if_too_large(checker, measures, record->type, record->syntax->focus);
        checker->program->needs_deep_stack |= has_cycle(progress, record->type);
    }
}

// Which field an argument is for, or -1 after an error.
static int field_for(Checker *checker, const Type *record, const Syntax *argument, int position) {
    if (argument->kind == SYNTAX_NAMED) {
        int field = field_named(record, argument->name);
        if (field < 0)
            refuse_unknown_field(checker, argument, record);
        return field;
    }
    if (position < record->parts.count)
        return position;
    report_error(checker->unit, argument->span, "`%s` has only %d field%s", record->name,
                 record->parts.count, record->parts.count == 1 ? "" : "s");
    return -1;
}

// Fields are computed as they were written, so those that are given out of order are held first.
Node *construct_record(Checker *checker, const Type *record, const Syntax *syntax) {
    if (record->kind == TYPE_INVALID)
        return invalid_node(checker, syntax->span);
    int count = record->parts.count;
    Nodes fields = {NEW_ARRAY(checker->arena, Node *, count), count, count};
    Nodes held = {0};
    bool is_in_order = true;
    for (int i = 0; i < syntax->children.count; i++) {
        const Syntax *argument = child(syntax, i);
        int field = field_for(checker, record, argument, i);
        if (field < 0)
            return invalid_node(checker, syntax->span);
        const char *name = record->parts.items[field].name->text;
        if (fields.items[field])
            return REFUSE(checker, argument->span, "the field `%s` is given twice", name);
        Node *value = check_expression(checker, argument->kind == SYNTAX_NAMED ? child(argument, 0)
                                                                               : argument);
        value = require(checker, value, part_type(record, field),
                        arena_format(checker->arena, "the field `%s`", name));
        Node *binding = new_node(checker, NODE_LET, record, value->span);
        binding->part = field;
        add_operand(checker, binding, value);
        APPEND(checker->arena, held, binding);
        fields.items[field] = value;
        is_in_order &= field == i;
    }
    for (int i = 0; i < count; i++)
        if (!fields.items[i])
            return REFUSE(checker, syntax->focus, "the field `%s` of `%s` is missing",
                          record->parts.items[i].name->text, record->name);
    if (is_in_order || any_invalid(fields))
        return node_with(checker, NODE_RECORD, record, syntax->span, fields);
    FOR_EACH (binding, held) {
        Node **field = &fields.items[(*binding)->part];
        (*binding)->variable = temporary(checker, "field", *field);
        *field = read_variable(checker, (*binding)->variable, (*field)->span);
    }
    Node *result = node_with(checker, NODE_RECORD, record, syntax->span, fields);
    for (int i = held.count - 1; i >= 0; i--) {
        add_operand(checker, held.items[i], result);
        result = held.items[i];
    }
    return result;
}

Node *record_field(Checker *checker, Node *record, const Syntax *syntax) {
    int field = field_named(record->type, syntax->name);
    if (field < 0)
        return NULL;
    Node *node =
        node_with(checker, NODE_FIELD, part_type(record->type, field), syntax->span, NODES(record));
    node->part = field;
    return node;
}
