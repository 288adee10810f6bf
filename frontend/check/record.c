// Records: the built-in ones, and the fields and constructors of all.
#include "frontend/check/annotation.h"

#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/row_type.h"

#include <string.h>

bool names_error(const Name *name) {
    return strcmp(name->folded->text, "error") == 0;
}

// It is made once, and kept under a name that no script can write.
static Type *built_in_record(Checker *checker, const char *key, const char *name) {
    Meaning *meaning = meaning_of(checker, name_of(checker, key));
    if (!meaning->type)
        meaning->type = declared_type(checker->types, TYPE_RECORD, name);
    return checker->types->all.items[meaning->type->id];
}

const Type *error_type(Checker *checker) {
    Type *error = built_in_record(checker, "<error>", "Error");
    if (!error->is_error)
        APPEND(checker->arena, error->parts,
               (TypePart){type_of_kind(checker, TYPE_TEXT), .name = name_of(checker, "message")});
    error->is_error = true;
    return error;
}

const Type *entry_type(Checker *checker, const Type *map) {
    Type *entry =
        built_in_record(checker, arena_format(checker->arena, "<entry %d>", map->id), "Entry");
    for (int i = entry->parts.count; i < 2; i++)
        APPEND(checker->arena, entry->parts,
               (TypePart){part_type(map, i), .name = name_of(checker, i ? "value" : "key")});
    return entry;
}

static int field_named(const Type *record, const Name *name) {
    for (int i = 0; record->kind == TYPE_RECORD && i < record->parts.count; i++)
        if (record->parts.items[i].name == name)
            return i;
    return -1;
}

void add_fields(Checker *checker, Type *record, const Syntax *syntax) {
    FOR_EACH (field, syntax->children) {
        const Type *type = resolve_type(checker, child(*field, 0));
        if (field_named(record, (*field)->name) >= 0)
            report_error(checker->unit, (*field)->focus, "there is already a field `%s`",
                         (*field)->name->text);
        else
            APPEND(checker->arena, record->parts, (TypePart){.type = type, .name = (*field)->name});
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
    if (record->kind != TYPE_RECORD)
        return REFUSE(checker, syntax->focus,
                      "`%s` is a type but no record, so it cannot be called", syntax->name->text);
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
    int field = record->type->row ? find_column(record->type, syntax->name->text)
                                  : field_named(record->type, syntax->name);
    return field < 0 ? NULL : field_at(checker, record, field, syntax->span);
}

Node *field_at(Checker *checker, Node *record, int field, Span span) {
    Node *node =
        node_with(checker, NODE_FIELD, part_type(record->type, field), span, NODES(record));
    node->part = field;
    return node;
}
