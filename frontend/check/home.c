// Makes `~/` the home directory in the paths that a script has written, and in no other name.
//
// A value that can only come from literals is expanded where it is used as a path, so it prints and
// compares as it was written. One that may also come from outside, as from a listing, cannot be
// told apart there. Then its literals are expanded where they stand, before they mix with the rest.
#include "frontend/check/home.h"

#include "frontend/check/call.h"
#include "frontend/check/node.h"

typedef struct {
    Node **slot;
    unsigned wanted; // the origins to expand
    Span use;
} Task;

typedef ARRAY(Task) Tasks;

typedef struct {
    Checker *checker;
    Flows flows;
    Tasks paths;
    Tasks compared;
    bool has_tilde_object; // a command takes a file that is called `~`
    bool is_visible;       // the script can see a path with the home directory in it
} Expander;

// A node that was made here has nothing left to expand.
static unsigned origins_of(const Expander *expander, const Node *node) {
    return node->id < expander->flows.node_count ? expander->flows.nodes[node->id].origins : 0;
}

static bool is_comparison(const Node *node) {
    return node->kind == NODE_COMPARE || node->kind == NODE_CONTAINS ||
           is_step(node, STEP_WITHOUT) ||
           (node->kind == NODE_BUILTIN && node->type->kind == TYPE_LOGIC &&
            !has_flag(node, BUILTIN_FILES));
}

static void warn_of_tilde(Expander *expander, const Node *object) {
    Unit *unit = expander->checker->unit;
    expander->has_tilde_object = true;
    if (object->id < expander->checker->earlier_nodes)
        return;
    report_warning(unit, object->span, "here \"~\" is a file of that name, not the home directory");
    report_hint(unit, "write \"./~\" for that file, and \"~/NAME\" for one in the home directory");
}

static void find_uses(Expander *expander, Node *node) {
    Arena *arena = expander->flows.arena;
    int with_home = 0;
    for (int i = 0; i < node->operands.count; i++) {
        Node **slot = &node->operands.items[i];
        find_uses(expander, *slot);
        unsigned origins = origins_of(expander, *slot);
        with_home += (origins & FROM_HOME) != 0;
        PathRole role = path_role(node, i);
        if (role == PATH_NONE)
            continue;
        if (role == PATH_FILE && i == 0 && node->type->kind == TYPE_VOID && origins & FROM_TILDE)
            warn_of_tilde(expander, *slot);
        unsigned wanted = role == PATH_DIRECTORY ? FROM_HOME | FROM_TILDE : FROM_HOME;
        APPEND(arena, expander->paths, (Task){slot, wanted, (*slot)->span});
        expander->is_visible |= has_flag(node, BUILTIN_VISITS) && origins & wanted;
    }
    if (with_home > 1 && is_comparison(node))
        FOR_EACH (side, node->operands)
            APPEND(arena, expander->compared, (Task){side, FROM_HOME, (*side)->span});
}

static bool can_wrap(Expander *expander, const Node *node) {
    return !(origins_of(expander, node) & FROM_OUTSIDE) && !is_endless(node) &&
           (node->type->kind == TYPE_TEXT || node->type == text_list_type(expander->checker));
}

static void wrap(Checker *checker, Task task) {
    Node *path = *task.slot;
    Node *is_directory =
        whole_constant(checker, TYPE_LOGIC, (task.wanted & FROM_TILDE) != 0, path->span);
    *task.slot = call_builtin(checker, "<home>", NODES(path, is_directory), path->span);
}

static void follow_variable(Expander *expander, Tasks *tasks, const Variable *variable, Task task) {
    Flow *flow = &expander->flows.variables[variable->id];
    // The same variable may be that command's object.
    if (expander->has_tilde_object)
        task.wanted = FROM_HOME;
    if (!(task.wanted & ~flow->expanded))
        return;
    flow->expanded |= task.wanted;
    FOR_EACH (source, flow->sources) {
        if (!source->has_run) {
            APPEND(expander->flows.arena, *tasks, (Task){source->slot, task.wanted, task.use});
        } else if (origins_of(expander, *source->slot) & task.wanted &&
                   variable->id < expander->checker->earlier_variables && variable->first_value) {
            Unit *unit = expander->checker->unit;
            report_warning(unit, task.use, "a `~` that an earlier entry put in `%s` stays a `~`",
                           variable->name->text);
            report_hint(unit, "write the path here, or keep it in a variable of its own");
        }
    }
}

static void expand(Expander *expander, Tasks *tasks) {
    while (tasks->count) {
        Task task = tasks->items[--tasks->count];
        Node *node = *task.slot;
        // A path that was expanded for a file may now be wanted as a directory too.
        if (node->id >= expander->flows.node_count && node->kind == NODE_BUILTIN)
            operand(node, 1)->whole |= (task.wanted & FROM_TILDE) != 0;
        if (!(origins_of(expander, node) & task.wanted) || node->is_place ||
            node->kind == NODE_TAKE)
            continue;
        if (can_wrap(expander, node)) {
            wrap(expander->checker, task);
            continue;
        }
        // What `inside` gives has been expanded as its argument.
        if (has_flag(node, BUILTIN_VISITS))
            continue;
        expander->is_visible = true;
        if (node->kind == NODE_VARIABLE || node->kind == NODE_CALL)
            follow_variable(expander, tasks,
                            node->kind == NODE_CALL ? node->function->result : node->variable,
                            task);
        if (node->kind == NODE_JOIN)
            task.wanted = joins_below(node) ? FROM_HOME | FROM_TILDE : FROM_HOME;
        for (int i = 0; i < node->operands.count; i++)
            if (passes_on(node, i))
                APPEND(expander->flows.arena, *tasks,
                       (Task){&node->operands.items[i], task.wanted, task.use});
    }
}

void expand_home(Checker *checker) {
    if (!checker->has_tilde)
        return;
    Arena arena = {.out_of_memory = checker->arena->out_of_memory};
    Expander expander = {.checker = checker, .flows = find_origins(checker, &arena)};
    find_uses(&expander, checker->program->script);
    FOR_EACH (function, checker->program->functions)
        find_uses(&expander, (*function)->body);
    expand(&expander, &expander.paths);
    // Else `without "~/keep"` would no longer keep what it names.
    if (expander.is_visible)
        expand(&expander, &expander.compared);
    arena_free(&arena);
}
