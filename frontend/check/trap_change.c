// A loop's element, a parameter and a captured variable are copies, so a change to one that nothing
// reads was meant for the original. For each copy that is changed, liveness goes backwards through
// its scope. A read that only feeds such a lost change does not count.
#include "frontend/check/trap.h"

// Bounds the work on a huge script, which then goes without these warnings.
enum { MOST_STEPS = 5000000 };

typedef struct {
    Checker *checker;
    int steps;
    const Variable *variable;
    const Node *own_loop; // gives the variable a new value in each turn
    bool at_break;        // whether it is live there
    bool at_continue;
    bool is_trial;    // what is live at the start of a loop around is not known yet
    const Node *lost; // the first such change
} Flow;

static bool live_before(Flow *flow, const Node *node, bool after);

static bool reads(Flow *flow, const Node *node) {
    flow->steps++;
    FOR_EACH (each, node->operands)
        if (reads(flow, *each))
            return true;
    return node->kind == NODE_VARIABLE && node->variable == flow->variable;
}

static bool through_operands(Flow *flow, const Node *node, bool live) {
    for (int i = node->operands.count - 1; i >= 0; i--)
        live = live_before(flow, operand(node, i), live);
    return live;
}

static bool through_if(Flow *flow, const Node *node, bool after) {
    int count = node->operands.count;
    bool live = count % 2 ? live_before(flow, operand(node, count - 1), after) : after;
    for (int i = count / 2 * 2 - 2; i >= 0; i -= 2) {
        live |= live_before(flow, operand(node, i + 1), after);
        live = live_before(flow, operand(node, i), live);
    }
    return live;
}

// With one bit to learn, a single trial finds what is live at the start of a turn.
static bool through_loop(Flow *flow, const Node *loop, bool after) {
    Flow outer = *flow;
    bool tests = loop->kind == NODE_WHILE && reads(flow, operand(loop, 0));
    bool at_start = flow->at_continue = after || tests;
    flow->at_break = after;
    flow->is_trial = true;
    if (loop != flow->own_loop)
        at_start |= live_before(flow, operand(loop, 1), at_start);
    flow->at_continue = at_start;
    flow->is_trial = outer.is_trial;
    if (!flow->is_trial)
        live_before(flow, operand(loop, 1), at_start);
    flow->at_break = outer.at_break;
    flow->at_continue = outer.at_continue;
    return at_start || reads(flow, operand(loop, 0));
}

static bool changes_variable(const Flow *flow, const Node *node, int position) {
    bool is_place =
        node->kind != NODE_BUILTIN || (node->operands.count && operand(node, 0)->is_lent);
    return is_place && place_root(operand(node, position)) == flow->variable;
}

static bool through_change(Flow *flow, const Node *change, bool after) {
    bool is_read = false, acts = false;
    for (int i = 1; i < change->operands.count; i++) {
        is_read |= reads(flow, operand(change, i));
        acts |= operand(change, i)->actions != 0;
    }
    if (!after && !flow->is_trial)
        flow->lost = change;
    bool replaces = change->kind == NODE_ASSIGN && operand(change, 0)->kind == NODE_VARIABLE;
    return (after && !replaces) || (is_read && (after || acts));
}

static bool through_statement(Flow *flow, const Node *node, bool after) {
    switch (node->kind) {
    case NODE_BLOCK:
    case NODE_LET:
        return through_operands(flow, node, after);
    case NODE_IF:
        return through_if(flow, node, after);
    case NODE_WHILE:
    case NODE_LOOP:
        return through_loop(flow, node, after);
    case NODE_BREAK:
        return flow->at_break;
    case NODE_CONTINUE:
        return flow->at_continue;
    case NODE_RETURN:
        return reads(flow, node);
    case NODE_ASSIGN:
    case NODE_UPDATE:
    case NODE_BUILTIN:
        if (changes_variable(flow, node, 0))
            return through_change(flow, node, after);
        return after || reads(flow, node);
    case NODE_SWAP: // otherwise the other side gets something out of it
        if (changes_variable(flow, node, 0) && changes_variable(flow, node, 1))
            return through_change(flow, node, after);
        return after || reads(flow, node);
    default:
        return after || reads(flow, node);
    }
}

static bool live_before(Flow *flow, const Node *node, bool after) {
    if (++flow->steps > MOST_STEPS)
        return true;
    if (node->type->kind != TYPE_VOID)
        return after || reads(flow, node);
    if (node->kind != NODE_BLOCK)
        return through_statement(flow, node, after);
    // Among statements, a call such as `l.pop()` has a value that nothing takes.
    for (int i = node->operands.count - 1; i >= 0; i--) {
        const Node *statement = operand(node, i);
        after = statement->kind == NODE_BUILTIN ? through_statement(flow, statement, after)
                                                : live_before(flow, statement, after);
    }
    return after;
}

// `hint` is for the variable in `scope`, which is its loop or the body of its function.
static void doubt_copy(Flow *flow, const Variable *variable, const Node *scope, const char *kind,
                       const char *hint) {
    *flow = (Flow){
        .checker = flow->checker, .steps = flow->steps, .variable = variable, .own_loop = scope};
    live_before(flow, scope, false);
    if (flow->lost && flow->steps <= MOST_STEPS)
        note_trap(flow->checker, operand(flow->lost, 0)->span,
                  arena_format(flow->checker->arena,
                               "nothing reads this change, and the %s `%s` is only a copy", kind,
                               variable->name->text),
                  hint);
}

static const char *hint_for_element(Checker *checker, const Node *list) {
    if (list->kind == NODE_ENTRIES && operand(list, 1)->variable != list->variable)
        return "change the map itself, as in `for k in keys(m) { m[k] = value }`";
    if (list->kind == NODE_ENTRIES)
        return "to change a key, `remove` it from the map and set the new one";
    const char *name = list->kind == NODE_VARIABLE ? list->variable->name->text : "list";
    if (list->kind == NODE_RANGE)
        return "to choose the next value, count in a `while` loop";
    return arena_format(checker->arena,
                        "change the list itself through `%s[index]`, or make a new one with `->`",
                        name);
}

// A map's value gets a variable of its own, which the loop's body begins by declaring.
static bool declares_second_name(const Node *statement) {
    return statement->kind == NODE_DECLARE && statement->variable->last_change &&
           statement->span.start == statement->variable->span.start &&
           statement->span.end == statement->variable->span.end &&
           operand(statement, 0)->kind != NODE_CONSTANT;
}

static void doubt_loops(Flow *flow, const Node *node) {
    static const char kind[] = "loop variable";
    FOR_EACH (each, node->operands)
        doubt_loops(flow, *each);
    if (node->kind != NODE_LOOP)
        return;
    if (node->variable && node->variable->last_change)
        doubt_copy(flow, node->variable, node, kind,
                   hint_for_element(flow->checker, operand(node, 0)));
    if (node->index && node->index->last_change)
        doubt_copy(flow, node->index, node, kind,
                   "to choose the next position, count in a `while` loop");
    FOR_EACH (statement, operand(node, 1)->operands)
        if (declares_second_name(*statement) &&
            (*statement)->variable->name != flow->checker->this_name)
            doubt_copy(flow, (*statement)->variable, node, kind,
                       "change the map itself, as in `m[key] = value`");
}

static void doubt_function(Flow *flow, const Function *function) {
    Arena *arena = flow->checker->arena;
    FOR_EACH (each, function->parameters) {
        const Variable *parameter = *each;
        if (!parameter->last_change || parameter->is_ref)
            continue;
        doubt_copy(flow, parameter, function->body, "parameter",
                   function->is_value || function->is_exported
                       ? "return the new value"
                       : arena_format(arena,
                                      "to change the caller's variable, declare it `ref %s: %s`",
                                      parameter->name->text, parameter->type->name));
    }
    FOR_EACH (capture, function->captures)
        if ((*capture)->last_change)
            doubt_copy(flow, *capture, function->body, "captured variable",
                       "return the new value, or use a named function with a `ref` parameter");
    doubt_loops(flow, function->body);
}

void doubt_lost_changes(Checker *checker) {
    const Program *program = checker->program;
    Flow flow = {.checker = checker};
    doubt_loops(&flow, program->script);
    for (int i = checker->earlier_functions; i < program->functions.count; i++)
        doubt_function(&flow, program->functions.items[i]);
}
