// Finds the largest tests that depend on nothing but one dictionary column, and makes each into
//
//     is_answered(answers, n) ? recall(answers, n) : remember(answers, n, TEST)
//
// So a test runs only when a row reaches it, and no result or error can differ. Only the nodes
// above the tests are copied. All else is shared with the program, which stays as it is.
#include "ir/batch/shared_tests.h"

#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"
#include "ir/rewrite/rewriter.h"

#include <limits.h>
#include <string.h>

// Each test takes a byte for each value.
enum { MAX_TESTS = 256 };

enum { NO_INPUT = -1, UNSHAREABLE = -2 };

// They count as effects, lest a call be moved or dropped.
static const Builtin is_answered = {.names = "<is answered>",
                                    .signature = "(answers: Integer, test: Integer): Logic",
                                    .symbol = "urt_batch_is_answered",
                                    .flags = BUILTIN_PURE | BUILTIN_EFFECT};
static const Builtin recall = {.names = "<recall>",
                               .signature = "(answers: Integer, test: Integer): Logic",
                               .symbol = "urt_batch_recall",
                               .flags = BUILTIN_PURE | BUILTIN_EFFECT};
static const Builtin remember = {.names = "<remember>",
                                 .signature = "(answers: Integer, test: Integer, is: Logic): Logic",
                                 .symbol = "urt_batch_remember",
                                 .flags = BUILTIN_PURE | BUILTIN_EFFECT};

// What a value depends on, besides constants. All zeros is a variable that nothing is known of.
typedef struct {
    int input; // the one dictionary column, NO_INPUT or UNSHAREABLE
    // The depth of the outermost node around it that binds a variable which it reads and which has
    // no definition, such as the element of a loop. CLOSED if there is none.
    int binder_depth;
} Dependence;

enum { CLOSED = INT_MAX };

typedef struct {
    const Analysis *analysis;
    Rewriter rewriter;
    Dependence *of_nodes, *of_variables;
    Variable **answers; // by input
    int64_t *test_counts;
} Sharer;

static Dependence joined(Dependence one, Dependence other) {
    if (one.input == NO_INPUT)
        one.input = other.input;
    else if (other.input != NO_INPUT && other.input != one.input)
        one.input = UNSHAREABLE;
    if (other.binder_depth < one.binder_depth)
        one.binder_depth = other.binder_depth;
    return one;
}

// A lookup that finds an entry for later ones must not be passed over.
static bool must_run(const Analysis *analysis, const Node *node) {
    return node->finder || node->kind == NODE_TAKE ||
           has_effect(analysis, node, EFFECT_USES_WORLD | EFFECT_CHANGES_VARIABLES);
}

static void bind_without_definition(Sharer *sharer, const Node *node, int depth) {
    const Variable *bound[] = {node->variable, node->second, node->index};
    for (int i = 0; i < COUNT_OF(bound); i++)
        if (bound[i] && sharer->analysis->variables[bound[i]->id].binder == node)
            sharer->of_variables[bound[i]->id] = (Dependence){NO_INPUT, depth};
}

static Dependence find_dependence(Sharer *sharer, const Node *node, int depth) {
    const Analysis *analysis = sharer->analysis;
    Dependence all = {must_run(analysis, node) ? UNSHAREABLE : NO_INPUT, CLOSED};
    if (node->kind == NODE_VARIABLE && has_effect(analysis, node, EFFECT_READS_VARIABLES))
        all = joined(all, sharer->of_variables[node->variable->id]);
    bind_without_definition(sharer, node, depth);
    FOR_EACH (each, node->operands) {
        Dependence part = find_dependence(sharer, *each, depth + 1);
        if (node->variable && definition_of(analysis->variables, node->variable) == *each)
            sharer->of_variables[node->variable->id] = part;
        all = joined(all, part);
    }
    if (all.binder_depth >= depth)
        all.binder_depth = CLOSED;
    return sharer->of_nodes[node->id] = all;
}

static Node *call_on_answer(Sharer *sharer, const Builtin *builtin, int input, const Node *test) {
    Rewriter *rewriter = &sharer->rewriter;
    Node *call = make_node(rewriter, NODE_BUILTIN, test->type, test);
    call->signature = read_signature(rewriter->types, builtin);
    APPEND(rewriter->arena, call->operands, make_read(rewriter, sharer->answers[input], test));
    APPEND(rewriter->arena, call->operands,
           make_constant(rewriter, TYPE_INTEGER, sharer->test_counts[input], test));
    return call;
}

static Node *share(Sharer *sharer, int input, Node *test) {
    Rewriter *rewriter = &sharer->rewriter;
    if (!sharer->answers[input]) {
        Variable like = *sharer->analysis->program->expression->parameters.items[input];
        like.type = simple_type(rewriter->types, TYPE_INTEGER);
        sharer->answers[input] = copy_variable(rewriter, &like);
    }
    Node *choice = make_node(rewriter, NODE_CHOICE, test->type, test);
    const Builtin *parts[] = {&is_answered, &recall, &remember};
    for (int i = 0; i < COUNT_OF(parts); i++)
        APPEND(rewriter->arena, choice->operands, call_on_answer(sharer, parts[i], input, test));
    APPEND(rewriter->arena, operand(choice, 2)->operands, test);
    sharer->test_counts[input]++;
    return choice;
}

// Returns the node itself if it holds no test to share. A copy keeps the id.
static Node *with_tests_shared(Sharer *sharer, Node *node) {
    Dependence dependence = sharer->of_nodes[node->id];
    if (node->finder || node->kind == NODE_VARIABLE)
        return node;
    if (node->type->kind == TYPE_LOGIC && dependence.input >= 0 &&
        dependence.binder_depth == CLOSED && sharer->test_counts[dependence.input] < MAX_TESTS)
        return share(sharer, dependence.input, node);
    Arena *arena = sharer->rewriter.arena;
    Nodes operands = {0};
    bool is_same = true;
    for (int i = 0; i < node->operands.count; i++) {
        APPEND(arena, operands, with_tests_shared(sharer, operand(node, i)));
        is_same = is_same && operands.items[i] == operand(node, i);
    }
    if (is_same)
        return node;
    Node *copy = NEW(arena, Node);
    *copy = *node;
    copy->operands = operands;
    return copy;
}

static void replace_expression(Sharer *sharer, Node *body) {
    Arena *arena = sharer->rewriter.arena;
    Program *program = sharer->rewriter.program;
    const Function *old = program->expression;
    int count = old->parameters.count;
    Function *expression = program->expression = NEW(arena, Function);
    *expression = *old;
    expression->body = body;
    expression->takes_over = NEW_ARRAY(arena, bool, 2 * count);
    memcpy(expression->takes_over, old->takes_over, (size_t)count * sizeof(bool));
    memset(&expression->parameters, 0, sizeof expression->parameters);
    FOR_EACH (input, old->parameters)
        APPEND(arena, expression->parameters, *input);
    for (int i = 0; i < count; i++)
        if (sharer->answers[i])
            APPEND(arena, expression->parameters, sharer->answers[i]);
    program->functions = (Functions){0};
    FOR_EACH (function, sharer->analysis->program->functions)
        APPEND(arena, program->functions, *function == old ? expression : *function);
}

const Program *share_tests(const Analysis *analysis, const ColumnFormat *formats,
                           int64_t *test_counts) {
    const Function *expression = analysis->program->expression;
    int count = expression->parameters.count;
    bool has_dictionary = false;
    for (int i = 0; i < count; i++) {
        has_dictionary = has_dictionary || formats[i].is_dictionary;
        test_counts[i] = 0;
    }
    if (!has_dictionary)
        return NULL;
    Arena *arena = analysis->arena;
    Program *program = NEW(arena, Program);
    *program = *analysis->program;
    Sharer sharer = {.analysis = analysis,
                     .rewriter = {.arena = arena, .program = program, .types = &program->types},
                     .of_nodes = NEW_ARRAY(arena, Dependence, program->node_count),
                     .of_variables = NEW_ARRAY(arena, Dependence, program->variable_count),
                     .answers = NEW_ARRAY(arena, Variable *, count),
                     .test_counts = test_counts};
    for (int i = 0; i < count; i++) {
        const Variable *input = expression->parameters.items[i];
        if (formats[i].is_dictionary && !is_changed(analysis, input))
            sharer.of_variables[input->id] = (Dependence){i, CLOSED};
    }
    find_dependence(&sharer, expression->body, 1);
    Node *body = with_tests_shared(&sharer, expression->body);
    if (body == expression->body)
        return NULL;
    replace_expression(&sharer, body);
    return program;
}

SharedTest shared_test_of(const Node *node) {
    const Node *call = node->kind == NODE_CHOICE ? operand(node, 0) : node;
    if (call == node || call->kind != NODE_BUILTIN || call->signature->builtin != &is_answered)
        return (SharedTest){0};
    return (SharedTest){operand(call, 0)->variable, operand(call, 1)->whole};
}
