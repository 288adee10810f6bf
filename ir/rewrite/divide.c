// The leading `where` and `->` of a chain over a file become a kernel: a function from a batch of
// elements to a list, which the runtime calls on all cores. What the steps read from around them is
// captured, as by any function value.
//
// A kernel runs ahead of whatever reads the chain, and may run twice. So its steps must have no
// effect, and must not depend on how many elements came before.
#include "ir/analysis/effects.h"
#include "ir/analysis/required_parts.h"
#include "ir/analysis/variables.h"
#include "ir/rewrite/rewriter.h"
#include "runtime/query/totals_plan.h"

#include <string.h>

// What lies between a list and the statement that it is read in.
typedef struct {
    bool may_stop_early;
    bool changes_variables;
    bool changes_files;
} Readers;

typedef struct {
    Rewriter *rewriter;
    Function *kernel;
    Node *closure;
    Variable **stand_ins; // by variable; one that is bound inside stands for itself
} Outliner;

static bool is_file_input(const Node *list) {
    return reads_table(list) || (has_flag(list, BUILTIN_LINES) && has_flag(list, BUILTIN_FILES));
}

static bool is_elementwise(const Node *list) {
    return is_step(list, STEP_WHERE) || is_step(list, STEP_MAP) || is_cast(list, CAST_ELEMENTS);
}

// Threads hand values over by copying them, which must end soon and needs to know all their parts.
static bool can_be_copied(const Type *type, int *budget) {
    if (type->kind == TYPE_FUNCTION || --*budget < 0)
        return false;
    for (int i = 0; type->kind != TYPE_ENUM && i < type->parts.count; i++)
        if (!type->row && !can_be_copied(part_type(type, i), budget))
            return false;
    return true;
}

static const char *obstacle_in(const Analysis *analysis, const Node *node) {
    enum { MOST_PARTS = 2000 };
    int budget = MOST_PARTS;
    if (!can_be_copied(node->type, &budget))
        return "it handles a function, or a type that holds itself";
    if (node->kind == NODE_CALL &&
        has_effect(analysis, node->function->body, EFFECT_READS_CONSTANTS))
        return "it calls a function that reads a computed constant; pass that as an argument";
    FOR_EACH (each, node->operands) {
        const char *obstacle = obstacle_in(analysis, *each);
        if (obstacle)
            return obstacle;
    }
    return NULL;
}

// NULL if the step can be part of a kernel.
static const char *obstacle_of(const Analysis *analysis, const Node *step, Readers readers) {
    const Node *argument = operand(step, 1);
    if (readers.changes_variables || changes_variables(analysis, argument))
        return "the chain changes a variable";
    if (readers.changes_files)
        return "the loop over it may change files";
    if (has_effect(analysis, argument, EFFECT_USES_WORLD | EFFECT_RECURSES))
        return "the step has an effect, or calls a recursive function";
    if (step->index && is_read(analysis, step->index))
        return "`index` counts the elements in their order";
    if (readers.may_stop_early && has_effect(analysis, argument, EFFECT_CALLS))
        return "the step calls a function, and the rest of the chain may stop early";
    return obstacle_in(analysis, argument);
}

// Whether the list is a file, with nothing but such steps after it.
static bool can_be_kernel(const Analysis *analysis, const Node *list, Readers readers) {
    const Node *input = list;
    while (is_elementwise(input))
        input = operand(input, 0);
    for (; is_file_input(input) && list != input; list = operand(list, 0))
        if (obstacle_of(analysis, list, readers))
            return false;
    return is_file_input(input);
}

static void capture(Outliner *outliner, Node *read) {
    Rewriter *rewriter = outliner->rewriter;
    Variable **stand_in = &outliner->stand_ins[read->variable->id];
    if (!*stand_in) {
        *stand_in = copy_variable(rewriter, read->variable);
        APPEND(rewriter->arena, outliner->kernel->captures, *stand_in);
        APPEND(rewriter->arena, outliner->closure->operands,
               make_read(rewriter, read->variable, read));
    }
    read->variable = *stand_in;
}

static void capture_all(Outliner *outliner, Node *node) {
    if (node->kind == NODE_VARIABLE) {
        capture(outliner, node);
        return;
    }
    Variable *bound[] = {node->variable, node->second, node->index};
    for (int i = 0; i < COUNT_OF(bound); i++)
        if (bound[i])
            outliner->stand_ins[bound[i]->id] = bound[i];
    FOR_EACH (each, node->operands)
        capture_all(outliner, *each);
}

static Node *with_operand(Rewriter *rewriter, NodeKind kind, Node *only) {
    Node *node = make_node(rewriter, kind, simple_type(rewriter->types, TYPE_VOID), only);
    APPEND(rewriter->arena, node->operands, only);
    return node;
}

// `first` is the step of `steps` that reads the file. Gives the closure.
static Node *outline(Rewriter *rewriter, Node *steps, Node *first) {
    Arena *arena = rewriter->arena;
    Program *program = rewriter->program;
    Function *kernel = NEW(arena, Function);
    *kernel = (Function){.name = intern(rewriter->log->unit, "chain", strlen("chain")),
                         .span = steps->span,
                         .id = program->functions.count,
                         .result = make_variable(rewriter, steps),
                         .is_value = true,
                         .is_kernel = true};
    APPEND(arena, program->functions, kernel);
    Variable *batch = make_variable(rewriter, operand(first, 0));
    APPEND(arena, kernel->parameters, batch);
    first->operands.items[0] = make_read(rewriter, batch, operand(first, 0));

    const Type *type = composite_type(rewriter->types, TYPE_FUNCTION,
                                      (const Type *[]){steps->type, batch->type}, 2);
    Outliner outliner = {rewriter, kernel, make_node(rewriter, NODE_CLOSURE, type, steps),
                         NEW_ARRAY(arena, Variable *, program->variable_count)};
    outliner.stand_ins[batch->id] = batch;
    capture_all(&outliner, steps);
    kernel->captured = make_record_type(rewriter, "<captured>", outliner.closure->operands);
    outliner.closure->function = kernel;
    steps->is_fleeting = true;
    Node *result = with_operand(rewriter, NODE_RETURN, steps);
    result->variable = kernel->result;
    kernel->body = with_operand(rewriter, NODE_BLOCK, result);
    return outliner.closure;
}

static Node *required_parts(Rewriter *rewriter, const Node *first) {
    const Type *text = simple_type(rewriter->types, TYPE_TEXT);
    Node *list = make_node(rewriter, NODE_LIST, list_type(rewriter->types, text), first);
    RequiredParts required = is_step(first, STEP_WHERE)
                                 ? find_required_parts(rewriter->analysis, first)
                                 : (RequiredParts){0};
    if (!takes_prefilter(rewriter->log, first, &required))
        return list;
    for (int i = 0; i < required.count; i++) {
        RequiredPart part = required.parts[i];
        Node *node = part.node ? copy_tree(rewriter, part.node)
                               : make_node(rewriter, NODE_CONSTANT, text, first);
        if (!part.node)
            node->text = part.literal;
        APPEND(rewriter->arena, list->operands, node);
    }
    return list;
}

static void divide(Rewriter *rewriter, Node *list) {
    Node *steps = NEW(rewriter->arena, Node), *first = steps;
    *steps = *list;
    while (!is_file_input(operand(first, 0)))
        first = operand(first, 0);
    Node *input = operand(first, 0),
         *parts = reads_table(input) ? NULL : required_parts(rewriter, first);
    *list = *make_node(rewriter, NODE_STEP, steps->type, steps);
    list->step = STEP_DIVIDED;
    APPEND(rewriter->arena, list->operands, input);
    APPEND(rewriter->arena, list->operands, outline(rewriter, steps, first));
    if (parts)
        APPEND(rewriter->arena, list->operands, parts);
}

// What is only counted need not be handed over.
static void drop_values(Rewriter *rewriter, Node *count) {
    Node *list = operand(count, 0), *mark = make_constant(rewriter, TYPE_LOGIC, true, list);
    Node *step = make_node(rewriter, NODE_STEP, list_type(rewriter->types, mark->type), list);
    step->step = STEP_MAP;
    step->index = make_variable(rewriter, mark);
    APPEND(rewriter->arena, step->operands, list);
    APPEND(rewriter->arena, step->operands, mark);
    count->operands.items[0] = step;
}

// Whether the parts of a summary that threads make can be put together. A list has an order, and
// sums and ties of Reals depend on one.
static bool can_merge(const Node *summary) {
    const Node *plan = operand(summary, 1);
    const Type *input = element_type(operand(summary, 0)->type);
    for (int i = 1; summary->step == STEP_GROUP && i < plan->operands.count; i += 2) {
        Total total = (Total)operand(plan, i)->whole;
        const Type *argument = optional_member(part_type(input, (int)operand(plan, i + 1)->whole));
        if (total == TOTAL_LIST ||
            (argument->kind == TYPE_REAL && total != TOTAL_ROWS && total != TOTAL_COUNT))
            return false;
    }
    return true;
}

static Readers readers_of(const Analysis *analysis, const Node *node, int position, Readers outer) {
    bool is_statement = node->type->kind == TYPE_VOID;
    Readers readers = is_statement ? (Readers){0} : outer;
    readers.changes_variables |=
        changes_variables(analysis, is_statement ? operand(node, position) : node);
    if (timing_of(node, position) != RUNS_AS_SOURCE || exhausts_source(node))
        readers.may_stop_early = readers.changes_files = false;
    else if (is_step(node, STEP_FIRST) || node->kind == NODE_CONTAINS)
        readers.may_stop_early = true;
    else if (node->kind == NODE_LOOP && !is_print_loop(node))
        readers.may_stop_early = true;
    if (timing_of(node, position) == RUNS_AS_SOURCE)
        readers.changes_files |= has_effect(analysis, node, EFFECT_CHANGES_FILES);
    return readers;
}

static const char divided[] = "the steps up to here run on all cores, for a large file";

static void visit(Rewriter *rewriter, Node *node, Readers readers) {
    const Analysis *analysis = rewriter->analysis;
    if (node->kind == NODE_COUNT &&
        can_be_kernel(analysis, operand(node, 0), readers_of(analysis, node, 0, readers)) &&
        apply(rewriter->log, OPTIMISATION_THREADS, node, divided)) {
        drop_values(rewriter, node);
        divide(rewriter, operand(node, 0));
        return;
    }
    if (is_elementwise(node) && can_be_kernel(analysis, operand(node, 0), readers)) {
        const char *obstacle = obstacle_of(analysis, node, readers);
        if (obstacle ? refrain(rewriter->log, OPTIMISATION_THREADS, node, obstacle)
                     : apply(rewriter->log, OPTIMISATION_THREADS, node, divided)) {
            divide(rewriter, node);
            return;
        }
    }
    for (int i = 0; i < node->operands.count; i++)
        visit(rewriter, operand(node, i), readers_of(analysis, node, i, readers));
    if ((is_step(node, STEP_GROUP) || is_step(node, STEP_TOP)) &&
        is_step(operand(node, 0), STEP_DIVIDED))
        node->is_merged = can_merge(node) || refrain(rewriter->log, OPTIMISATION_THREADS, node,
                                                     "one thread adds up the groups, as a `list` "
                                                     "or a total of Reals depends on their order");
}

void divide_chains(Rewriter *rewriter) {
    FOR_EACH (tree, rewriter->trees)
        visit(rewriter, *tree, (Readers){0});
}
