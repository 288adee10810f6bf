// Effects are gathered upward through each tree, twice. The first round finds what each function
// does by itself and who calls it; that is spread to the callers until nothing is new; and the
// second round then knows what each call does.
#include "ir/analysis/effects.h"

enum {
    PASSED_BY_CALLS = EFFECT_READS_VARIABLES - 1,
    // Which function a value holds is not known. What that reads was noted where it was made.
    OF_ANY_FUNCTION = PASSED_BY_CALLS & ~EFFECT_READS_CONSTANTS,
    OF_A_LOOP = EFFECT_LOOPS | EFFECT_LOOPS_HERE,
    FEW_PASSES = 16,
};

typedef struct {
    const Function *caller;
    unsigned passes; // which of the callee's effects
} Edge;

typedef struct {
    unsigned effects;
    ARRAY(Edge) callers;
} Summary;

typedef struct {
    Arena *arena;
    unsigned *effects;
    Summary *summaries;     // by function
    const Function *caller; // in the first round, the one being read
    int pass_count;         // in the tree so far
} Finder;

static unsigned effects_of_builtin(const Node *node) {
    if (has_flag(node, BUILTIN_NATIVE) && node->operation)
        return node->type->kind == TYPE_REAL ? 0 : EFFECT_FAILS;
    unsigned effects = has_flag(node, BUILTIN_PURE) ? 0 : EFFECT_FAILS | EFFECT_ALLOCATES;
    if (has_flag(node, BUILTIN_EFFECT))
        effects |= has_flag(node, BUILTIN_CLOCK) ? EFFECT_READS_CLOCK : EFFECT_USES_WORLD;
    if (has_flag(node, BUILTIN_FILES))
        effects |= EFFECT_USES_FILES | (node->type->kind == TYPE_VOID ? EFFECT_CHANGES_FILES : 0);
    return effects;
}

static unsigned effects_of_callee(Finder *finder, const Node *node, unsigned passes) {
    Summary *summary = &finder->summaries[node->function->id];
    if (finder->caller)
        APPEND(finder->arena, summary->callers, (Edge){finder->caller, passes});
    return summary->effects & passes;
}

static unsigned effects_of_call(Finder *finder, const Node *node) {
    unsigned effects = effects_of_callee(finder, node, PASSED_BY_CALLS);
    // Calls alone can take for ever, so one that leads to more looks whether the run is to stop.
    if (effects & EFFECT_CALLS)
        effects |= EFFECT_FAILS;
    if (node->function->is_recursive)
        effects |= EFFECT_FAILS | EFFECT_RECURSES;
    if (node->function->foreign)
        effects |= EFFECT_FAILS | EFFECT_ALLOCATES | EFFECT_USES_WORLD;
    FOR_EACH (argument, node->operands)
        effects |= (*argument)->is_lent ? EFFECT_ALLOCATES : 0;
    return effects | EFFECT_CALLS;
}

static unsigned effects_of_variable(const Node *node) {
    if (node->variable->is_constant && node->variable->is_top_level)
        return EFFECT_READS_CONSTANTS;
    return EFFECT_READS_VARIABLES | (node->is_place ? EFFECT_CHANGES_VARIABLES : 0);
}

static unsigned effects_of_kind(Finder *finder, const Node *node) {
    switch (node->kind) {
    case NODE_VARIABLE:
    case NODE_TAKE:
        return effects_of_variable(node);
    case NODE_BUILTIN:
        return effects_of_builtin(node);
    case NODE_CALL:
        return effects_of_call(finder, node);
    case NODE_CLOSURE:
        return effects_of_callee(finder, node, EFFECT_READS_CONSTANTS);
    case NODE_APPLY:
        return OF_ANY_FUNCTION;
    case NODE_CAST: // a narrowed place is tested again, as a `ref` call may have changed it
        return node->cast == CAST_TO_WHOLE || node->cast == CAST_TO_BOUNDED ||
                       node->cast == CAST_NEEDED || node->is_place
                   ? EFFECT_FAILS
                   : 0;
    case NODE_INDEX:
    case NODE_LOOKUP:
    case NODE_RANGE:
    case NODE_STEP:
        return EFFECT_FAILS;
    case NODE_FOLD:
        return EFFECT_FAILS | OF_A_LOOP;
    case NODE_WHILE:
    case NODE_LOOP:
        return OF_A_LOOP;
    case NODE_RETURN:
        return EFFECT_RETURNS;
    case NODE_BREAK:
        return EFFECT_BREAKS;
    case NODE_CONTINUE:
        return EFFECT_CONTINUES;
    default:
        return 0;
    }
}

// Reading a variable only borrows its value. Making or storing one that owns memory does not.
static bool handles_memory(const Node *node) {
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return false;
    bool stores = node->kind == NODE_DECLARE || node->kind == NODE_RETURN ||
                  (node->operands.count && timing_of(node, 0) == RUNS_AS_PLACE);
    return type_owns_memory(stores && node->operands.count ? operand(node, 0)->type : node->type) ||
           type_owns_memory(node->type);
}

bool makes_pass(const Node *node) {
    if (node->kind != NODE_BUILTIN && node->kind != NODE_CALL && node->kind != NODE_COMPARE &&
        node->kind != NODE_CONTAINS && node->kind != NODE_LIKE && node->kind != NODE_LOOKUP &&
        node->kind != NODE_FIND)
        return false;
    if (node->kind == NODE_BUILTIN && has_flag(node, BUILTIN_NATIVE))
        return false;
    if (node->kind == NODE_LOOKUP || node->kind == NODE_FIND) // it is the key that is read
        return type_owns_memory(operand(node, 1)->type);
    bool has_long = false, has_short = false;
    FOR_EACH (each, node->operands) {
        bool is_long = (*each)->kind != NODE_CONSTANT && type_owns_memory((*each)->type);
        has_long |= is_long;
        has_short |= !is_long;
    }
    return has_long && !(has_short && node->kind == NODE_COMPARE);
}

// A collection may hold one long text many times, and a pattern goes over its text many times.
static bool is_long_pass(const Node *node) {
    int first = node->kind == NODE_LOOKUP || node->kind == NODE_FIND;
    for (int i = first; node->kind != NODE_CALL && i < node->operands.count; i++) {
        const Type *type = operand(node, i)->type;
        if (type_owns_memory(type) && type_storage(type) != STORAGE_TEXT)
            return true;
    }
    return primitive_of(node) == PRIMITIVE_GLOB;
}

// A list of plain values or an optional one is gone through without recursion.
static bool is_nested(const Type *type) {
    if (type->kind != TYPE_ENUM)
        FOR_EACH (part, type->parts)
            if (is_composite(part->type))
                return true;
    return false;
}

bool is_regex_search(const Node *node) {
    Primitive primitive = primitive_of(node);
    return primitive == PRIMITIVE_MATCHES || primitive == PRIMITIVE_CAPTURE ||
           primitive == PRIMITIVE_FINDALL || primitive == PRIMITIVE_SUBSTITUTE;
}

static bool needs_stack(const Node *node) {
    return has_flag(node, BUILTIN_FILES | BUILTIN_INPUT | BUILTIN_RUNS) || is_regex_search(node) ||
           is_nested(node->type) || is_step(node, STEP_ORDER);
}

static unsigned visit(Finder *finder, const Node *node) {
    unsigned effects = effects_of_kind(finder, node);
    effects |= (handles_memory(node) ? EFFECT_ALLOCATES : 0) | (is_stream(node) ? OF_A_LOOP : 0);
    effects |= needs_stack(node) ? EFFECT_NEEDS_STACK : 0;
    FOR_EACH (each, node->operands)
        effects |= visit(finder, *each);
    if (makes_pass(node) && (++finder->pass_count > FEW_PASSES || is_long_pass(node)))
        effects |= EFFECT_TAKES_LONG;
    if (node->kind == NODE_WHILE || node->kind == NODE_LOOP)
        effects &= ~(EFFECT_BREAKS | EFFECT_CONTINUES);
    return finder->effects[node->id] = effects;
}

static void spread_to_callers(Finder *finder, const Program *program) {
    ARRAY(const Function *) changed = {0};
    FOR_EACH (function, program->functions)
        APPEND(finder->arena, changed, *function);
    while (changed.count) {
        const Summary *callee = &finder->summaries[changed.items[--changed.count]->id];
        FOR_EACH (edge, callee->callers) {
            Summary *caller = &finder->summaries[edge->caller->id];
            unsigned news = callee->effects & edge->passes & ~caller->effects;
            caller->effects |= news;
            if (news)
                APPEND(finder->arena, changed, edge->caller);
        }
    }
}

unsigned *find_effects(Arena *arena, const Program *program) {
    Finder finder = {.arena = arena,
                     .effects = NEW_ARRAY(arena, unsigned, program->node_count),
                     .summaries = NEW_ARRAY(arena, Summary, program->functions.count)};
    FOR_EACH (function, program->functions) {
        finder.caller = *function;
        finder.pass_count = 0;
        finder.summaries[(*function)->id].effects = visit(&finder, (*function)->body);
    }
    finder.caller = NULL;
    spread_to_callers(&finder, program);
    Nodes trees = trees_of(arena, program);
    FOR_EACH (tree, trees) {
        finder.pass_count = 0;
        visit(&finder, *tree);
    }
    return finder.effects;
}

bool sees_own_key(const Node *statement) {
    const Node *place = operand(statement, 0);
    if (place->kind != NODE_LOOKUP || !place->creates)
        return false;
    const Variable *map = place_root(place);
    for (; place->kind != NODE_VARIABLE; place = operand(place, 0))
        if (place->operands.count > 1 && mentions_variable(operand(place, 1), map))
            return true;
    for (int i = 1; i < statement->operands.count; i++)
        if (mentions_variable(operand(statement, i), map))
            return true;
    return false;
}

unsigned effects_of_entry(const Analysis *analysis, const Function *function) {
    unsigned effects = analysis->effects[function->body->id];
    if (effects & EFFECT_READS_CONSTANTS)
        FOR_EACH (constant, analysis->program->constants)
            effects |= analysis->effects[(*constant)->id];
    return effects;
}

Demands demands_of(const Analysis *analysis, const Function *function, bool is_interruptible) {
    const Node *body = function->body;
    Demands demands = {.reads_constants = has_effect(analysis, body, EFFECT_READS_CONSTANTS)};
    demands.uses_context =
        demands.reads_constants || function->foreign ||
        (is_interruptible && has_effect(analysis, body, EFFECT_TAKES_LONG)) ||
        has_effect(analysis, body, EFFECT_FAILS | EFFECT_ALLOCATES | EFFECT_LOOPS);
    // A constant may call a recursive function, and a value of a recursive type may be very deep.
    demands.recurses = demands.uses_context && analysis->program->needs_deep_stack;
    return demands;
}
