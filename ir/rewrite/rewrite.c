// Copies the program and runs the rewrites on the copy, in this order:
//
//     inline    so that the others see into small functions
//     fold      so that the rules see constants
//     rules     each looks at one node and its operands
//     files     which sorts keep only their first elements, and which steps run on all cores
//     reuse     which lists are made in the memory of another
//     measures  which sizes are taken early, out of the way of a move
//     lookups   which entries of maps are known already
//     moves     which values are taken from their variables
//     chains    which steps work as one, and which lists have to be whole
#include "ir/rewrite/rewrite.h"

#include "ir/rewrite/rewriter.h"

#include <string.h>

Node *make_node(Rewriter *rewriter, NodeKind kind, const Type *type, const Node *origin) {
    Node *node = NEW(rewriter->arena, Node);
    *node = (Node){.kind = kind,
                   .id = rewriter->program->node_count++,
                   .type = type,
                   .span = origin->span,
                   .focus = origin->focus};
    return node;
}

Node *copy_tree(Rewriter *rewriter, const Node *node) {
    Node *copy = NEW(rewriter->arena, Node);
    int count = node->operands.count;
    *copy = *node;
    copy->id = rewriter->program->node_count++;
    copy->operands =
        (Nodes){count ? NEW_ARRAY(rewriter->arena, Node *, count) : NULL, count, count};
    for (int i = 0; i < count; i++)
        copy->operands.items[i] = copy_tree(rewriter, operand(node, i));
    if (refers_to_function(node))
        copy->function = rewriter->program->functions.items[node->function->id];
    if (node->kind == NODE_CONSTANT) // the constant that it was read from no longer matters
        copy->variable = NULL;
    return copy;
}

Variable *copy_variable(Rewriter *rewriter, const Variable *variable) {
    Variable *copy = NEW(rewriter->arena, Variable);
    *copy = (Variable){.name = variable->name,
                       .type = variable->type,
                       .id = rewriter->program->variable_count++,
                       .span = variable->span};
    return copy;
}

Variable *make_variable(Rewriter *rewriter, const Node *value) {
    const Name *name = intern(rewriter->log->unit, "held", strlen("held"));
    return copy_variable(rewriter,
                         &(Variable){.name = name, .type = value->type, .span = value->span});
}

Node *make_read(Rewriter *rewriter, Variable *variable, const Node *origin) {
    Node *read = make_node(rewriter, NODE_VARIABLE, variable->type, origin);
    read->variable = variable;
    return read;
}

Node *make_let(Rewriter *rewriter, Variable *variable, Node *value, Node *body) {
    Node *let = make_node(rewriter, NODE_LET, body->type, body);
    let->variable = variable;
    let->actions = value->actions | body->actions;
    APPEND(rewriter->arena, let->operands, value);
    APPEND(rewriter->arena, let->operands, body);
    return let;
}

const Type *make_record_type(Rewriter *rewriter, const char *name, Nodes fields) {
    Type *record = declared_type(rewriter->types, TYPE_RECORD, name);
    record->may_borrow = true;
    const Name *field_name = intern(rewriter->log->unit, "field", strlen("field"));
    FOR_EACH (field, fields)
        APPEND(rewriter->arena, record->parts,
               (TypePart){.type = (*field)->type, .name = field_name});
    return record;
}

Node *make_constant(Rewriter *rewriter, TypeKind kind, int64_t value, const Node *origin) {
    Node *constant = make_node(rewriter, NODE_CONSTANT, simple_type(rewriter->types, kind), origin);
    constant->whole = value;
    return constant;
}

static const Signature *row_named(Rewriter *rewriter, const char *name) {
    const Builtin *row = builtins;
    while (!builtin_has_name(row, name))
        row++;
    return read_signature(rewriter->types, row);
}

void make_call(Rewriter *rewriter, Node *node, const char *row, const Type *helper_type) {
    node->kind = NODE_BUILTIN;
    node->signature = row_named(rewriter, row);
    node->helper_type = helper_type;
    node->variable = node->second = node->index = NULL;
}

void hold_operand_first(Rewriter *rewriter, Node *node, int position) {
    Node *value = operand(node, position);
    Variable *held = make_variable(rewriter, value);
    node->operands.items[position] = make_read(rewriter, held, value);
    Node *body = NEW(rewriter->arena, Node);
    *body = *node;
    *node = *make_let(rewriter, held, value, body);
}

static void copy_program(Rewriter *rewriter, const Program *checked) {
    Arena *arena = rewriter->arena;
    Program *program = rewriter->program;
    *program = *checked;
    program->node_count = 0;
    program->constants = (Nodes){0};
    int count = checked->functions.count;
    Function *copies = NEW_ARRAY(arena, Function, count);
    program->functions = (Functions){NEW_ARRAY(arena, Function *, count), count, count};
    for (int i = 0; i < count; i++) {
        copies[i] = *checked->functions.items[i];
        program->functions.items[i] = &copies[i];
    }
    for (int i = 0; i < count; i++)
        copies[i].body = copy_tree(rewriter, copies[i].body);
    program->script = copy_tree(rewriter, checked->script);
    FOR_EACH (constant, checked->constants)
        APPEND(arena, program->constants, copy_tree(rewriter, *constant));
    if (checked->expression)
        program->expression = program->functions.items[checked->expression->id];
}

static void apply_rules(Rewriter *rewriter, Node *node, Rule *const *rules) {
    FOR_EACH (each, node->operands)
        apply_rules(rewriter, *each, rules);
    for (; *rules; rules++)
        (*rules)(rewriter, node);
}

static void apply_everywhere(Rewriter *rewriter, Rule *const *rules) {
    FOR_EACH (tree, rewriter->trees)
        apply_rules(rewriter, *tree, rules);
}

static void find_repeated(Rewriter *rewriter, Node *node, Rule *visit) {
    for (int i = 0; i < node->operands.count; i++) {
        if (timing_of(node, i) == RUNS_EACH_TURN)
            visit(rewriter, operand(node, i));
        else
            find_repeated(rewriter, operand(node, i), visit);
    }
}

void visit_repeated(Rewriter *rewriter, Rule *visit) {
    find_repeated(rewriter, rewriter->program->script, visit);
    FOR_EACH (function, rewriter->program->functions)
        visit(rewriter, (*function)->body);
}

static bool has_input(const Node *node) {
    FOR_EACH (each, node->operands)
        if (has_input(*each))
            return true;
    return reads_table(node) || has_flag(node, BUILTIN_LINES);
}

// Each of the two needs to know the effects of the nodes that were made before it.
static void plan_inputs(Rewriter *rewriter) {
    bool has_any = false;
    FOR_EACH (tree, rewriter->trees)
        has_any = has_any || has_input(*tree);
    if (!has_any)
        return;
    rewriter->analysis = analyse_effects(rewriter->arena, rewriter->program);
    bound_sorts(rewriter);
    rewriter->analysis = analyse_effects(rewriter->arena, rewriter->program);
    divide_chains(rewriter);
    rewriter->trees = trees_of(rewriter->arena, rewriter->program);
}

const Program *rewrite_program(const Program *checked, OptimisationLog *log) {
    Arena *arena = &log->unit->arena;
    Rewriter rewriter = {.arena = arena,
                         .program = NEW(arena, Program),
                         .types = (Types *)&checked->types,
                         .log = log};
    copy_program(&rewriter, checked);
    rewriter.trees = trees_of(arena, rewriter.program);
    inline_calls(&rewriter);
    fold_constants(&rewriter);
    apply_everywhere(&rewriter, (Rule *[]){compile_pattern, take_one_piece, view_in_place, NULL});
    plan_inputs(&rewriter);
    visit_repeated(&rewriter, reuse_lists);
    visit_repeated(&rewriter, measure_first);
    rewriter.analysis = analyse_effects(arena, rewriter.program);
    visit_repeated(&rewriter, share_lookups);
    move_values(&rewriter);
    FOR_EACH (tree, rewriter.trees)
        plan_chains(&rewriter, *tree);
    rewriter.program->types = checked->types;
    return rewriter.program;
}
