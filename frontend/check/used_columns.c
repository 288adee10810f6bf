// Finds the columns that a script uses, and takes the others out of their types. This is part of
// what the script means, since a cell that is never parsed has no fault.
//
// It goes by type, so a row may pass through any variable or list. A column is used if it is read
// anywhere, or if a whole row is compared, hashed or made a text. One that a `giving` only copies
// is used if its copy is.
#include "frontend/check/tables.h"

#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "runtime/tables/columns_plan.h"

typedef struct {
    const Type *from, *to;
    int from_part, to_part;
} Copy;

typedef struct {
    Checker *checker;
    ARRAY(Copy) copies;
    Nodes nodes; // the fields and the records of rows, each once
    bool *is_seen;
} Finder;

Node *pending_plan(Checker *checker, const Type *row, bool is_for_reader, Span span) {
    Node *list = new_node(checker, NODE_LIST, text_list_type(checker), span);
    APPEND(checker->arena, checker->tables.plans, (PendingPlan){list, row, is_for_reader});
    return list;
}

// No type that the script declares can hold a row.
void use_whole(const Type *type) {
    if (type->row ? type->row->is_whole : type->is_declared && *type->name != '<')
        return;
    if (type->row) {
        type->row->is_whole = true;
        FOR_EACH (column, type->row->columns)
            column->is_used = true;
    }
    FOR_EACH (part, type->parts)
        use_whole(part->type);
}

static bool is_open(const Type *type) {
    return type->row && !type->row->is_settled;
}

static bool *use_of(const Type *row, int part) {
    Column *column = row->parts.items[part].column;
    return column ? &column->is_used : &row->row->uses_source;
}

static bool is_copy(const Node *record, const Node *value) {
    return is_open(record->type) && value->kind == NODE_FIELD &&
           operand(value, 0)->kind == NODE_VARIABLE && operand(value, 0)->type->row;
}

static bool takes_whole_values(const Node *node) {
    Primitive primitive = primitive_of(node);
    if (node->kind == NODE_BUILTIN)
        return node->helper_type && primitive != PRIMITIVE_PUSH && primitive != PRIMITIVE_POP &&
               primitive != PRIMITIVE_ROWS && primitive != PRIMITIVE_PUT_ROW;
    return node->kind == NODE_COMPARE || node->kind == NODE_CONTAINS || is_cast(node, CAST_TO_TEXT);
}

static void visit(Finder *finder, Node *node, bool is_copied) {
    Arena *arena = finder->checker->arena;
    if (finder->is_seen[node->id])
        return;
    finder->is_seen[node->id] = true;
    if (node->kind == NODE_FIELD && operand(node, 0)->type->row) {
        const Type *row = operand(node, 0)->type;
        *use_of(row, node->part) |= !is_copied;
        if (operand(node, 0)->is_place) // which it is only for the sake of this field
            row->parts.items[node->part].column->is_changed = true;
    }
    if ((node->kind == NODE_FIELD && is_open(operand(node, 0)->type)) ||
        (node->kind == NODE_RECORD && is_open(node->type)))
        APPEND(arena, finder->nodes, node);
    for (int i = 0; i < node->operands.count; i++) {
        Node *each = operand(node, i);
        bool copies = node->kind == NODE_RECORD && is_copy(node, each);
        if (copies)
            APPEND(arena, finder->copies,
                   (Copy){operand(each, 0)->type, node->type, each->part, i});
        else if (node->kind == NODE_RECORD && is_open(node->type) && each->kind != NODE_CONSTANT)
            *use_of(node->type, i) = true; // it may fail, or have an effect
        if (takes_whole_values(node))
            use_whole(each->type);
        visit(finder, each, copies);
    }
}

// A copy of a column that is changed somewhere no longer is its cell.
static void follow_copies(const Finder *finder) {
    for (bool has_news = true; has_news;) {
        has_news = false;
        FOR_EACH (copy, finder->copies) {
            const Column *source = copy->from->parts.items[copy->from_part].column;
            Column *column = copy->to->parts.items[copy->to_part].column;
            bool *from = use_of(copy->from, copy->from_part);
            if (source && source->is_changed && !column->is_changed)
                has_news = column->is_changed = column->is_used = true;
            if (*use_of(copy->to, copy->to_part) && !*from)
                has_news = *from = true;
        }
    }
}

// What a host or a later entry gets, it may use in any way.
static void let_out(const Type *type, bool keeps_source) {
    use_whole(type);
    if (type->is_declared && !type->row)
        return;
    if (is_open(type)) {
        type->row->uses_source = keeps_source;
        FOR_EACH (column, type->row->columns)
            column->is_changed |= !keeps_source;
    }
    FOR_EACH (part, type->parts)
        let_out(part->type, keeps_source);
}

static void find_uses(Finder *finder) {
    Checker *checker = finder->checker;
    const Program *program = checker->program;
    visit(finder, program->script, false);
    FOR_EACH (function, program->functions)
        visit(finder, (*function)->body, false);
    FOR_EACH (type, checker->types->all)
        if (((*type)->kind == TYPE_MAP || (*type)->kind == TYPE_SET) && (*type)->parts.count)
            use_whole(part_type(*type, 0));
    if (program->expression)
        let_out(program->expression->result->type, false);
    FOR_EACH (statement, program->script->operands)
        if (program->layout && (*statement)->kind == NODE_DECLARE)
            let_out((*statement)->variable->type, true);
    // A row of no size could not be counted, so one without a column keeps its source.
    follow_copies(finder);
    FOR_EACH (type, checker->types->all) {
        bool has_any = false;
        for (int i = 0; is_open(*type) && i < (*type)->parts.count; i++)
            has_any |= *use_of(*type, i);
        if (is_open(*type) && !has_any)
            (*type)->row->uses_source = true;
    }
    follow_copies(finder);
}

static void number_fields(const Type *type) {
    int count = 0;
    FOR_EACH (column, type->row->columns)
        column->field = column->is_used ? count++ : -1;
    type->row->source_field = count;
}

static void renumber(Node *node) {
    if (node->kind == NODE_FIELD) {
        const Type *row = operand(node, 0)->type;
        const Column *column = row->parts.items[node->part].column;
        node->part = column ? column->field : row->row->source_field;
        return;
    }
    int count = 0;
    for (int i = 0; i < node->operands.count; i++)
        if (*use_of(node->type, i))
            node->operands.items[count++] = operand(node, i);
    node->operands.count = count;
}

static void drop_unused_parts(Type *type) {
    int count = 0;
    for (int i = 0; i < type->parts.count; i++)
        if (*use_of(type, i))
            type->parts.items[count++] = type->parts.items[i];
    type->parts.count = count;
    type->row->is_settled = true;
}

static void add_to_plan(Checker *checker, Node *list, const char *text) {
    add_operand(checker, list, text_constant(checker, text_view(text, strlen(text)), list->span));
}

static void add_column(Checker *checker, Node *list, int field, int cell, const Type *type,
                       const char *title) {
    const Type *member = optional_member(type);
    bool is_numeric = type_has_flag(member, KIND_NUMERIC) && member->kind != TYPE_LOGIC;
    add_to_plan(
        checker, list,
        arena_format(checker->arena, "%d %d %c %s", field, cell, is_numeric ? 'n' : 't', title));
}

static void fill_plan(Checker *checker, const PendingPlan *plan) {
    const RowType *row = plan->row->row;
    bool is_whole = row && (plan->is_for_reader ? row->is_whole : row->origin == ROWS_OF_CSV);
    char traits[] = {!row                          ? TRAIT_DECLARED
                     : row->origin == ROWS_OF_JSON ? TRAIT_JSON
                                                   : '-',
                     is_whole ? TRAIT_WHOLE : '-'};
    add_to_plan(checker, plan->list, arena_copy_text(checker->arena, traits, sizeof traits));
    if (plan->row->kind != TYPE_RECORD ||
        (plan->is_for_reader && (!row || row->origin == ROWS_OF_JSON)))
        return;
    for (int i = 0; !row && i < plan->row->parts.count; i++)
        add_column(checker, plan->list, i, -1, part_type(plan->row, i),
                   plan->row->parts.items[i].name->text);
    for (int i = 0; row && i < row->columns.count; i++) {
        const Column *column = &row->columns.items[i];
        add_column(checker, plan->list, column->field, column->is_changed ? -1 : column->cell,
                   column->type, plan->is_for_reader ? column->name->text : column->title);
    }
}

void settle_columns(Checker *checker) {
    FOR_EACH (read, checker->tables.names)
        if ((*read)->variable->last_change)
            report_error(checker->unit, (*read)->span,
                         "`%s` names a column, so it must never change",
                         (*read)->variable->name->text);
    bool has_rows = false;
    FOR_EACH (type, checker->types->all)
        has_rows |= (*type)->row != NULL;
    if (has_rows) {
        Finder finder = {checker,
                         .is_seen = NEW_ARRAY(checker->arena, bool, checker->program->node_count)};
        find_uses(&finder);
        FOR_EACH (type, checker->types->all)
            if (is_open(*type))
                number_fields(*type);
        FOR_EACH (node, finder.nodes)
            renumber(*node);
        FOR_EACH (type, checker->types->all)
            if (is_open(*type))
                drop_unused_parts(*type);
    }
    FOR_EACH (text, checker->tables.cell_texts)
        text->is_as_read->whole = !text->column->is_changed;
    FOR_EACH (plan, checker->tables.plans)
        fill_plan(checker, plan);
}
