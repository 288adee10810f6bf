// Finds the doubted tests that choose the files of a command which changes them: a backward slice.
//
// One walk makes a graph of what each value depends on, and a search follows it from the commands.
// A statement depends on the conditions and the `inside` around it, and on those of an earlier
// jump past it. It depends on a loop's list only if it uses the element. A search that has entered
// a function for its result does not leave it for other callers, so calls stay apart.
#include "frontend/check/checker.h"

typedef enum { EDGE_PLAIN, EDGE_INTO_CALLEE, EDGE_TO_CALLER } EdgeKind;

typedef struct Vertex Vertex;

typedef struct {
    Vertex *to;
    EdgeKind kind;
} Edge;

// NULL stands for what depends on nothing.
struct Vertex {
    ARRAY(Edge) edges;
    const Node *command; // the first from which the search has come here
    bool is_searched[2]; // by whether the search was within a callee
};

typedef struct {
    Vertex first;   // the value that it is declared or called with
    Vertex *latest; // NULL while that is still the first
    int region;     // in which it is declared
} Holder;

typedef struct {
    Vertex *vertex;
    const Node *command;
    bool is_in_callee;
} Visit;

typedef struct {
    Arena *arena;
    Holder *variables;
    Vertex *functions; // why each is called
    Vertex **tests;    // by node, for the doubted ones
    Vertex applied;    // all that is passed to functions which are known only as values
    ARRAY(Visit) pending;
    bool has_run; // the tree is an earlier entry of a session

    // What decides whether the code that is being walked runs.
    Vertex *conditions;
    Vertex *jumps;
    Vertex *returns;
    int region; // code of one region runs all together, and once
    int region_count;
} Slicer;

static void add_edge(Slicer *slicer, Vertex *from, Vertex *to, EdgeKind kind) {
    if (to)
        APPEND(slicer->arena, from->edges, (Edge){to, kind});
}

static Vertex *depending_on(Slicer *slicer, Vertex *vertex, EdgeKind kind) {
    Vertex *result = NEW(slicer->arena, Vertex);
    add_edge(slicer, result, vertex, kind);
    return result;
}

static Vertex *both(Slicer *slicer, Vertex *one, Vertex *other) {
    if (!one || !other || one == other)
        return one ? one : other;
    Vertex *result = depending_on(slicer, one, EDGE_PLAIN);
    add_edge(slicer, result, other, EDGE_PLAIN);
    return result;
}

static Vertex *control(Slicer *slicer) {
    return both(slicer, slicer->conditions, both(slicer, slicer->jumps, slicer->returns));
}

static Vertex *first_of(Slicer *slicer, const Variable *variable) {
    return &slicer->variables[variable->id].first;
}

static Vertex *value_of(Slicer *slicer, const Variable *variable) {
    Holder *holder = &slicer->variables[variable->id];
    return holder->latest ? holder->latest : &holder->first;
}

static void bind(Slicer *slicer, const Variable *variable, Vertex *value) {
    if (!variable)
        return;
    add_edge(slicer, first_of(slicer, variable), value, EDGE_PLAIN);
    slicer->variables[variable->id].region = slicer->region;
}

// A change that is sure to run is seen only by what follows. Any other may be in a loop, so it
// joins the value that earlier reads have too.
static void change(Slicer *slicer, const Node *place, Vertex *value, bool replaces) {
    const Variable *variable = place_root(place);
    Holder *holder = &slicer->variables[variable->id];
    if (holder->region == slicer->region && !variable->is_ref) {
        bool is_gone = replaces && place->kind == NODE_VARIABLE;
        holder->latest =
            depending_on(slicer, is_gone ? NULL : value_of(slicer, variable), EDGE_PLAIN);
    }
    add_edge(slicer, value_of(slicer, variable), both(slicer, value, control(slicer)), EDGE_PLAIN);
}

static Vertex *walk(Slicer *slicer, const Node *node);

static bool is_condition(const Node *node, int position) {
    if (node->kind == NODE_IF)
        return position % 2 == 0;
    if (node->kind == NODE_LOOP)
        return position == 0 && has_flag(operand(node, 0), BUILTIN_VISITS);
    return position == 0 && (node->kind == NODE_WHILE || node->kind == NODE_AND ||
                             node->kind == NODE_OR || node->kind == NODE_CHOICE);
}

// Gives all that the operands depend on.
static Vertex *walk_operands(Slicer *slicer, const Node *node) {
    Vertex *conditions = slicer->conditions, *jumps = slicer->jumps, *all = NULL;
    int region = slicer->region;
    for (int i = 0; i < node->operands.count; i++) {
        Timing timing = timing_of(node, i);
        bool may_not_run = timing == RUNS_IF_CHOSEN || timing == RUNS_EACH_TURN;
        slicer->region = may_not_run ? ++slicer->region_count : region;
        Vertex *value = walk(slicer, operand(node, i));
        if (is_condition(node, i))
            slicer->conditions = both(slicer, slicer->conditions, value);
        if (i == 0 && node->kind != NODE_RETURN) {
            bind(slicer, node->variable, value);
            bind(slicer, node->second, value);
            bind(slicer, node->index, value);
        }
        if (i == 0 && has_flag(node, BUILTIN_CHANGES) && !slicer->has_run)
            APPEND(slicer->arena, slicer->pending,
                   (Visit){both(slicer, value, control(slicer)), node, false});
        // What a plain assignment replaces is no part of the new value.
        if (node->kind != NODE_ASSIGN || i > 0 || operand(node, 0)->kind != NODE_VARIABLE)
            all = both(slicer, all, value);
    }
    slicer->conditions = conditions;
    slicer->region = region;
    if (node->kind == NODE_LOOP || node->kind == NODE_WHILE)
        slicer->jumps = jumps;
    return all;
}

// The function that a call is sure to run, or NULL.
static const Function *callee_of(const Node *call) {
    if (call->kind != NODE_APPLY)
        return call->function;
    const Node *value = operand(call, 0);
    if (value->kind == NODE_VARIABLE && value->variable->first_value &&
        !value->variable->last_change)
        value = value->variable->first_value;
    return value->kind == NODE_CLOSURE ? value->function : NULL;
}

static Vertex *walk_call(Slicer *slicer, const Node *call) {
    const Function *callee = callee_of(call);
    int first = call->kind == NODE_APPLY;
    Vertex *all = NULL;
    for (int i = 0; i < call->operands.count; i++) {
        Vertex *value = walk(slicer, operand(call, i));
        all = both(slicer, all, value);
        if (i < first || (slicer->has_run && call->kind != NODE_CLOSURE))
            continue;
        Vertex *receiver = !callee ? &slicer->applied
                           : call->kind == NODE_CLOSURE
                               ? first_of(slicer, callee->captures.items[i])
                               : first_of(slicer, callee->parameters.items[i - first]);
        add_edge(slicer, receiver, value, EDGE_TO_CALLER);
    }
    if (call->kind != NODE_CLOSURE && !slicer->has_run)
        add_edge(slicer, callee ? &slicer->functions[callee->id] : &slicer->applied,
                 control(slicer), EDGE_TO_CALLER);
    if (!callee)
        return all;
    for (int i = first; i < call->operands.count; i++) {
        if (!operand(call, i)->is_lent)
            continue;
        Vertex *left = first_of(slicer, callee->parameters.items[i - first]);
        change(slicer, operand(call, i),
               both(slicer, all, depending_on(slicer, left, EDGE_INTO_CALLEE)), false);
    }
    return both(slicer, all,
                depending_on(slicer, first_of(slicer, callee->result), EDGE_INTO_CALLEE));
}

static Vertex *walk_kind(Slicer *slicer, const Node *node) {
    if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE)
        return value_of(slicer, node->variable);
    if (refers_to_function(node) || node->kind == NODE_APPLY)
        return walk_call(slicer, node);
    Vertex *value = walk_operands(slicer, node);
    for (int i = 0; i < node->operands.count; i++)
        if (timing_of(node, i) == RUNS_AS_PLACE)
            change(slicer, operand(node, i), value, node->kind == NODE_ASSIGN);
    if (node->kind == NODE_BREAK || node->kind == NODE_CONTINUE)
        slicer->jumps = both(slicer, slicer->jumps, slicer->conditions);
    if (node->kind == NODE_RETURN) {
        slicer->returns = control(slicer);
        bind(slicer, node->variable, both(slicer, value, slicer->returns));
    }
    return node->type->kind == TYPE_VOID ? NULL : value;
}

static Vertex *walk(Slicer *slicer, const Node *node) {
    return both(slicer, walk_kind(slicer, node), slicer->tests[node->id]);
}

static void walk_function(Slicer *slicer, const Function *function) {
    slicer->conditions = &slicer->functions[function->id];
    slicer->returns = NULL;
    if (function->is_value) {
        add_edge(slicer, slicer->conditions, &slicer->applied, EDGE_TO_CALLER);
        FOR_EACH (parameter, function->parameters)
            add_edge(slicer, first_of(slicer, *parameter), &slicer->applied, EDGE_TO_CALLER);
    }
    walk(slicer, function->body);
}

static void search(Slicer *slicer) {
    // The first command of the script is taken first, to be the one that a message names.
    int root_count = slicer->pending.count;
    for (int root = 0; root < root_count; root++) {
        APPEND(slicer->arena, slicer->pending, slicer->pending.items[root]);
        while (slicer->pending.count > root_count) {
            Visit visit = slicer->pending.items[--slicer->pending.count];
            Vertex *vertex = visit.vertex;
            if (!vertex || vertex->is_searched[visit.is_in_callee])
                continue;
            vertex->is_searched[visit.is_in_callee] = true;
            vertex->command = vertex->command ? vertex->command : visit.command;
            FOR_EACH (edge, vertex->edges)
                if (!visit.is_in_callee || edge->kind != EDGE_TO_CALLER)
                    APPEND(slicer->arena, slicer->pending,
                           (Visit){edge->to, visit.command,
                                   visit.is_in_callee || edge->kind == EDGE_INTO_CALLEE});
        }
    }
}

const Node **find_chosen_commands(Checker *checker, Arena *arena) {
    const Program *program = checker->program;
    const Doubts *doubts = &checker->doubts;
    Slicer slicer = {
        .arena = arena,
        .variables = NEW_ARRAY(arena, Holder, program->variable_count),
        .functions = NEW_ARRAY(arena, Vertex, program->functions.count),
        .tests = NEW_ARRAY(arena, Vertex *, program->node_count),
        .has_run = true,
    };
    FOR_EACH (doubt, doubts->all)
        if (doubt->test)
            slicer.tests[doubt->test->id] = NEW(arena, Vertex);
    FOR_EACH (entry, checker->earlier_entries)
        walk(&slicer, *entry);
    slicer.has_run = false;
    walk(&slicer, program->script);
    FOR_EACH (function, program->functions)
        walk_function(&slicer, *function);
    search(&slicer);

    const Node **commands = NEW_ARRAY(arena, const Node *, doubts->all.count);
    for (int i = 0; i < doubts->all.count; i++)
        if (doubts->all.items[i].test)
            commands[i] = slicer.tests[doubts->all.items[i].test->id]->command;
    return commands;
}
