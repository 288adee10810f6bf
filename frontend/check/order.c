// Follows the calls in a script, for two things that depend on who needs whom: the order in which
// constants are computed, and which functions are recursive.
#include "frontend/check/checker.h"

#include "frontend/check/narrow.h"

typedef struct {
    Checker *checker;
    Node **declarations; // by variable, for the constants at the top level
    Progress *constants; // by variable
    Progress *functions;
    int *visitor; // by function: how many constants were open when it was entered
    int open_count;
    Nodes statements; // in their new order
} Ordering;

static void meet_needs(Ordering *ordering, const Node *node);

static bool reads_script_variable(const Node *node) {
    FOR_EACH (each, node->operands)
        if (reads_script_variable(*each))
            return true;
    return node->kind == NODE_VARIABLE && node->variable->first_value &&
           !node->variable->is_constant;
}

static void compute_constant(Ordering *ordering, const Variable *constant, const Node *early_use) {
    Checker *checker = ordering->checker;
    Node *declaration = ordering->declarations[constant->id];
    Progress *progress = &ordering->constants[constant->id];
    if (*progress == DONE)
        return;
    if (early_use && (*progress == OPEN || reads_script_variable(declaration))) {
        report_error(checker->unit, early_use->span,
                     "`%s` may be needed here before it has a value", constant->name->text);
        report_hint(checker->unit, "declare the constant before the first call that needs it");
        return;
    }
    *progress = OPEN;
    ordering->open_count++;
    meet_needs(ordering, declaration);
    ordering->open_count--;
    *progress = DONE;
    APPEND(checker->arena, ordering->statements, declaration);
}

static void meet_needs(Ordering *ordering, const Node *node) {
    FOR_EACH (each, node->operands)
        meet_needs(ordering, *each);
    if (node->kind == NODE_VARIABLE && ordering->declarations[node->variable->id])
        compute_constant(ordering, node->variable, node);
    if (!refers_to_function(node))
        return;
    // A function that is open is read again for a constant that it needs and that calls it.
    int id = node->function->id;
    if (ordering->functions[id] == DONE ||
        (ordering->functions[id] == OPEN && ordering->visitor[id] == ordering->open_count))
        return;
    ordering->functions[id] = OPEN;
    ordering->visitor[id] = ordering->open_count;
    meet_needs(ordering, node->function->body);
    ordering->functions[id] = DONE;
}

// A function may be called above a constant that it reads, which then moves up before the call.
void order_constants(Checker *checker) {
    Program *program = checker->program;
    Ordering ordering = {
        .checker = checker,
        .declarations = NEW_ARRAY(checker->arena, Node *, program->variable_count),
        .constants = NEW_ARRAY(checker->arena, Progress, program->variable_count),
        .functions = NEW_ARRAY(checker->arena, Progress, program->functions.count),
        .visitor = NEW_ARRAY(checker->arena, int, program->functions.count),
    };
    FOR_EACH (statement, program->script->operands)
        if ((*statement)->kind == NODE_DECLARE && (*statement)->variable->is_constant)
            ordering.declarations[(*statement)->variable->id] = *statement;
    FOR_EACH (statement, program->script->operands) {
        if ((*statement)->kind == NODE_DECLARE && (*statement)->variable->is_constant) {
            compute_constant(&ordering, (*statement)->variable, NULL);
        } else {
            meet_needs(&ordering, *statement);
            APPEND(checker->arena, ordering.statements, *statement);
        }
    }
    program->script->operands = ordering.statements;
}

// The first constant that the node needs and that only running the script computes, or NULL.
static const Variable *bound_constant(const bool *is_bound, const Node *node) {
    if (node->kind == NODE_VARIABLE && is_bound[node->variable->id])
        return node->variable;
    if (refers_to_function(node) && node->function->script_constant)
        return node->function->script_constant;
    FOR_EACH (each, node->operands) {
        const Variable *found = bound_constant(is_bound, *each);
        if (found)
            return found;
    }
    return NULL;
}

// A host calls functions without running the script, so it can have only the constants that need
// none of the script's variables.
void find_free_constants(Checker *checker) {
    Program *program = checker->program;
    bool *is_bound = NEW_ARRAY(checker->arena, bool, program->variable_count);
    for (bool has_news = true; has_news;) {
        has_news = false;
        program->constants.count = 0;
        FOR_EACH (each, program->script->operands) {
            const Variable *constant = (*each)->kind == NODE_DECLARE ? (*each)->variable : NULL;
            if (!constant || !constant->is_constant || is_bound[constant->id])
                continue;
            is_bound[constant->id] =
                reads_script_variable(*each) || bound_constant(is_bound, *each);
            has_news |= is_bound[constant->id];
            add_fact_tests(checker, *each, &program->constants);
            APPEND(checker->arena, program->constants, *each);
        }
        FOR_EACH (function, program->functions) {
            if (!(*function)->script_constant) {
                (*function)->script_constant = bound_constant(is_bound, (*function)->body);
                has_news |= (*function)->script_constant != NULL;
            }
        }
    }
}

static void follow_calls(Checker *checker, Progress *progress, const Node *node) {
    FOR_EACH (each, node->operands)
        follow_calls(checker, progress, *each);
    if (!refers_to_function(node))
        return;
    Function *function = node->function;
    if (progress[function->id] == OPEN)
        checker->program->needs_deep_stack = function->is_recursive = true;
    if (progress[function->id] != UNSEEN)
        return;
    progress[function->id] = OPEN;
    follow_calls(checker, progress, function->body);
    progress[function->id] = DONE;
}

// A host may call any function, so each is followed, and not only those that the script calls.
void find_recursion(Checker *checker) {
    Progress *progress = NEW_ARRAY(checker->arena, Progress, checker->program->functions.count);
    follow_calls(checker, progress, checker->program->script);
    FOR_EACH (function, checker->program->functions)
        follow_calls(checker, progress, &(Node){.kind = NODE_CALL, .function = *function});
}
