// Printing and writing rows. Each becomes a block that opens a writer, puts the elements in a loop,
// and finishes.
#include "frontend/check/tables.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"

static const Type *row_in(const Type *type) {
    type = cell_member(type);
    return type->kind == TYPE_LIST || type->kind == TYPE_SET ? cell_member(element_type(type))
                                                             : type;
}

bool has_rows(const Type *type) {
    return row_in(type)->row != NULL;
}

bool has_records(const Type *type) {
    return row_in(type)->kind == TYPE_RECORD;
}

// A column that is written from the source need not be parsed.
static void use_columns(const Type *type, bool needs_values) {
    if (!type->row || needs_values || type->row->origin == ROWS_OF_JSON)
        use_whole(type);
    for (int i = 0; type->row && i < type->row->columns.count; i++) {
        Column *column = &type->row->columns.items[i];
        type->row->uses_source |= column->cell >= 0;
        column->is_used |= column->cell < 0;
        if (column->cell < 0)
            use_whole(column->type);
    }
}

static Node *put_row(Checker *checker, Node *writer, Node *row) {
    Node *handle = read_variable(checker, writer->variable, writer->span);
    return call_builtin(checker, "<put row>", NODES(handle, row), writer->span);
}

// Gives the call that finishes.
static Node *put_rows(Checker *checker, Node *block, Node *value, int style, Node *path,
                      bool needs_values) {
    Span span = block->span;
    if (is_collection(cell_member(value->type)))
        value = needed(checker, value);
    if (value->type->kind == TYPE_MAP && (style & STYLE_MASK) != STYLE_JSON) {
        report_error(checker->unit, value->span, "a Map can be written only `as json`");
        report_hint(checker->unit,
                    "make rows of it with `keys(m) giving key = this, value = m[this]`");
        return invalid_node(checker, span);
    }
    bool is_list = is_collection(value->type) && value->type->kind != TYPE_MAP;
    value = is_list ? as_list(checker, value) : keep_in(checker, block, "row", value);
    const Type *element = is_list ? element_type(value->type) : value->type;
    use_columns(optional_member(element), needs_values);
    Nodes arguments = NODES(
        path, whole_constant(checker, TYPE_INTEGER, style | (is_list ? 0 : STYLE_IS_SINGLE), span),
        pending_plan(checker, optional_member(element), false, span));
    Node *writer = path ? call_builtin(checker, "<write table>", arguments, span)
                        : call_builtin(checker, "<print table>",
                                       (Nodes){.items = arguments.items + 1, .count = 2}, span);
    if (is_invalid(writer) || is_invalid(value))
        return invalid_node(checker, span);
    writer = keep_in(checker, block, "writer", writer);
    if (is_list) {
        Variable *row = new_variable(checker, checker->this_name, element, span);
        Node *body =
            new_statement(checker, NODE_BLOCK, span,
                          NODES(put_row(checker, writer, read_variable(checker, row, span))));
        Node *loop = new_statement(checker, NODE_LOOP, span, NODES(value, body));
        loop->variable = row;
        add_operand(checker, block, loop);
    } else {
        add_operand(checker, block, put_row(checker, writer, value));
    }
    return call_builtin(checker, "<finish table>", NODES(writer), span);
}

Node *print_table(Checker *checker, Node *value, int style, Span span) {
    Node *block = new_statement(checker, NODE_BLOCK, span, NO_NODES);
    add_operand(checker, block,
                put_rows(checker, block, value, style, NULL, (style & STYLE_MASK) == STYLE_JSON));
    return block;
}

Node *table_text(Checker *checker, Node *block, Node *value, int style, Node *path) {
    TableStyle chosen = (TableStyle)(style & STYLE_MASK);
    if (style & STYLE_FOLLOWS_PATH) {
        // A later change to a variable in the path could make it any.
        Nodes reads = {0};
        Foreseen foreseen = foresee(checker, path->variable->first_value, &reads);
        bool is_constant = foreseen.is_known && !foreseen.needs_run && !reads.count;
        chosen = is_constant ? style_of_path(foreseen.texts.items[0], chosen) : STYLE_JSON;
    }
    return put_rows(checker, block, value, style, path, chosen == STYLE_JSON);
}
