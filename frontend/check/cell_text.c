// `text(price)` of a CSV column is the cell as it was read, such as 2.50, and not the text of its
// value. Whether the script changes that column anywhere is known only in the end, so a constant
// chooses between the two, and `settle_columns` sets it.
#include "frontend/check/tables.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "runtime/collections/optional.h"

// NULL unless the value is a field of a variable, opened or not.
static const Node *field_read_by(const Node *value) {
    if (is_cast(value, CAST_NARROW))
        return field_read_by(operand(value, 0));
    if (value->kind == NODE_VARIABLE && value->variable->hoisted)
        return field_read_by(value->variable->hoisted);
    return value->kind == NODE_FIELD && operand(value, 0)->kind == NODE_VARIABLE ? value : NULL;
}

Node *text_of_cell(Checker *checker, Node *value) {
    const Node *field = field_read_by(value);
    const Column *column = field ? column_of(field) : NULL;
    Node *text = as_text(checker, value);
    if (!column || column->cell < 0 || cell_member(column->type)->kind == TYPE_TEXT)
        return text;
    Span span = value->span;
    Variable *row = operand(field, 0)->variable;
    Node *is_as_read = whole_constant(checker, TYPE_LOGIC, true, span);
    APPEND(checker->arena, checker->tables.cell_texts, (CellText){is_as_read, column});
    Node *source =
        field_at(checker, read_variable(checker, row, span), row->type->parts.count - 1, span);
    Node *cell = call_builtin(
        checker, "<cell text>",
        NODES(source, whole_constant(checker, TYPE_INTEGER, column->cell, span)), span);
    if (value->type->is_cell) {
        Node *again = field_at(checker, read_variable(checker, row, span), field->part, span);
        Node *is_missing = holds_member(checker, again, OPTIONAL_MISSING, span);
        Node *is_there = node_with(checker, NODE_NOT, is_missing->type, span, NODES(is_missing));
        is_as_read =
            node_with(checker, NODE_AND, is_there->type, span, NODES(is_as_read, is_there));
    }
    return node_with(checker, NODE_CHOICE, text->type, span, NODES(is_as_read, cell, text));
}
