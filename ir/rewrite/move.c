// A text or a collection changes in place only if it has one owner. So where it is about to be
// changed, and this is its last use, it is moved out of its variable and not shared with it.
//
// The wish for a sole owner starts at an operation that takes its operand over, and at a variable
// that is changed in place. It spreads backward: to the values that such a variable is given, to
// the variables that those are moved from, and from a parameter to the arguments of all calls.
// A parameter that it reaches is taken over by its function.
#include "ir/analysis/liveness.h"
#include "ir/analysis/variables.h"
#include "ir/rewrite/rewriter.h"

typedef struct {
    Nodes values;  // that it is given, in code that may run many times
    bool can_give; // it owns its value, or is a parameter that can be made to
    bool is_wanted;
} Holder;

typedef struct Mover {
    Rewriter *rewriter;
    const Liveness *liveness;
    Holder *holders; // by variable
    ARRAY(const Variable *) changed_in_place;
    Nodes wanted; // values that are yet to be looked at
    Nodes slices; // declarations and assignments that may store one
    Nodes finds;  // whose values are moved
} Mover;

static void want_value(Mover *mover, Node *value) {
    if (type_owns_memory(value->type))
        APPEND(mover->rewriter->arena, mover->wanted, value);
}

static void want_variable(Mover *mover, const Variable *variable) {
    Holder *holder = &mover->holders[variable->id];
    if (holder->is_wanted)
        return;
    holder->is_wanted = true;
    FOR_EACH (value, holder->values)
        want_value(mover, *value);
}

static void note_value(Mover *mover, const Variable *variable, Node *value) {
    APPEND(mover->rewriter->arena, mover->holders[variable->id].values, value);
}

static void note_operand(Mover *mover, const Node *node, int position) {
    Node *value = operand(node, position);
    bool replaces = node->kind == NODE_ASSIGN && operand(node, 0)->kind == NODE_VARIABLE;
    if (node->kind == NODE_ASSIGN && position == 1) {
        if (replaces || value->type->kind != TYPE_TEXT) // a text may be copied to be kept anyway
            note_value(mover, place_root(operand(node, 0)), value);
    } else if (timing_of(node, position) == RUNS_AS_PLACE) {
        if (!replaces)
            APPEND(mover->rewriter->arena, mover->changed_in_place, place_root(value));
    } else if (node->kind == NODE_CALL) {
        note_value(mover, node->function->parameters.items[position], value);
    } else if (position > 0) {
        if (node->kind == NODE_APPLY && value_takes_over(value->type, node->type))
            want_value(mover, value);
    } else if (node->kind == NODE_DECLARE || node->kind == NODE_LET) {
        note_value(mover, node->variable, value);
    } else if (node->kind == NODE_JOIN || has_flag(node, BUILTIN_TAKES)) {
        want_value(mover, value);
    }
}

static Node *stored_value(const Node *statement) {
    return operand(statement, statement->operands.count - 1);
}

// Whether a variable is given what a built-in makes of a text in another, as by `c = at(t, i)`.
static bool stores_slice(const Node *node) {
    if (node->kind != NODE_DECLARE &&
        (node->kind != NODE_ASSIGN || operand(node, 0)->kind != NODE_VARIABLE))
        return false;
    const Node *value = stored_value(node);
    Path text;
    return value->kind == NODE_BUILTIN && value->type->kind == TYPE_TEXT && value->operands.count &&
           operand(value, 0)->type->kind == TYPE_TEXT && read_path(operand(value, 0), &text) &&
           text.root != (node->kind == NODE_DECLARE ? node : operand(node, 0))->variable;
}

static void survey(Rewriter *rewriter, Node *node) {
    if (stores_slice(node))
        APPEND(rewriter->arena, rewriter->mover->slices, node);
    for (int i = 0; i < node->operands.count; i++) {
        survey(rewriter, operand(node, i));
        note_operand(rewriter->mover, node, i);
    }
}

static bool can_give(const Mover *mover, const Variable *variable) {
    const Node *binder = mover->rewriter->analysis->variables[variable->id].binder;
    if (variable->is_constant && variable->is_top_level)
        return false;
    return binder ? binder->kind == NODE_DECLARE : mover->holders[variable->id].can_give;
}

// Most copies are meant. Only one that looks like a change to the variable is worth a remark.
static void note_obstacle(Mover *mover, const Node *read, const Path *path, const Node *reader) {
    OptimisationLog *log = mover->rewriter->log;
    if (!log->keeps_remarks)
        return;
    const Node *statement = read;
    while (statement->type->kind != TYPE_VOID)
        statement = parent_of(mover->liveness, statement);
    bool comes_back =
        statement->kind == NODE_ASSIGN && place_root(operand(statement, 0)) == path->root;
    if (!comes_back && !(statement->kind == NODE_DECLARE && has_positions(path) &&
                         is_changed(mover->rewriter->analysis, statement->variable)))
        return;
    refrain(log, OPTIMISATION_MOVE, read,
            reader ? naming(log, "a change copies @, which may still be needed for", reader)
                   : "a change copies @, which may still be needed");
}

static Move move_from(Mover *mover, const Node *read, const Path *path) {
    const Analysis *analysis = mover->rewriter->analysis;
    const Node *binder = analysis->variables[path->root->id].binder;
    if (binder && binder->kind == NODE_LET) // it passes on what it is given
        want_variable(mover, path->root);
    if (!can_give(mover, path->root) || !is_steady(analysis, path))
        return MOVE_NONE;
    LastUse use = find_last_use(mover->liveness, read, path);
    if (!use.move) {
        note_obstacle(mover, read, path, use.reader);
        return MOVE_NONE;
    }
    if (!apply(mover->rewriter->log, OPTIMISATION_MOVE, read,
               "@ is moved at its last use, so it can change in place"))
        return MOVE_NONE;
    want_variable(mover, path->root);
    return use.move;
}

// The one read of the value that `get` has found, or NULL.
static Node *found_value(const Node *find) {
    Node *found = operand(find, 2);
    found = is_cast(found, CAST_WRAP) ? operand(found, 0) : found;
    return found->kind == NODE_VARIABLE && found->variable == find->variable ? found : NULL;
}

static void look_at(Mover *mover, Node *value) {
    Path path;
    if (is_cast(value, CAST_WRAP) || is_cast(value, CAST_NARROW) || value->kind == NODE_RECORD) {
        FOR_EACH (each, value->operands)
            want_value(mover, *each);
    } else if (value->kind == NODE_CHOICE || value->kind == NODE_LET) {
        for (int i = 1; i < value->operands.count; i++)
            want_value(mover, operand(value, i));
    } else if (value->kind == NODE_FIND) {
        if (found_value(value) && read_found_path(value, &path) && move_from(mover, value, &path))
            APPEND(mover->rewriter->arena, mover->finds, value);
    } else if (read_path(value, &path)) {
        value->move = move_from(mover, value, &path);
    }
}

// The key is known to be there, and is looked up once more to take its value out.
static void take_found_value(Rewriter *rewriter, Node *find) {
    Node *found = found_value(find);
    *found = *make_node(rewriter, NODE_LOOKUP, found->type, find);
    found->move = MOVE_AT_ONCE;
    for (int i = 0; i < 2; i++)
        APPEND(rewriter->arena, found->operands, copy_tree(rewriter, operand(find, i)));
    find->variable = NULL;
}

// A slice is one more owner of its text, which could then not grow in the same loop.
static void detach_slice(Mover *mover, Node *statement) {
    Rewriter *rewriter = mover->rewriter;
    Node *slice = stored_value(statement);
    const Variable *text = place_root(operand(slice, 0));
    const Node *loop = statement;
    while (loop->kind != NODE_WHILE && loop->kind != NODE_LOOP && parent_of(mover->liveness, loop))
        loop = parent_of(mover->liveness, loop);
    if (!mover->holders[text->id].is_wanted || !is_changed_in(mover->liveness, loop, text) ||
        !apply(rewriter->log, OPTIMISATION_MOVE, slice,
               "@ is copied if it is short, so that its text can change in place"))
        return;
    Node *copy = make_node(rewriter, NODE_BUILTIN, slice->type, slice);
    make_call(rewriter, copy, "<detach>", NULL);
    APPEND(rewriter->arena, copy->operands, slice);
    statement->operands.items[statement->operands.count - 1] = copy;
}

static void find_givers(Mover *mover) {
    const Program *program = mover->rewriter->program;
    FOR_EACH (each, program->functions) {
        const Function *function = *each;
        FOR_EACH (parameter, function->parameters)
            mover->holders[(*parameter)->id].can_give =
                function->is_value ? value_takes_over((*parameter)->type, function->result->type)
                                   : function != program->expression;
    }
    for (int i = 0; program->layout && i < program->layout->earlier_count; i++)
        mover->holders[program->layout->variables.items[i]->id].can_give = true;
}

static void settle_parameters(const Mover *mover, Function *function) {
    function->takes_over = NEW_ARRAY(mover->rewriter->arena, bool, function->parameters.count);
    for (int i = 0; i < function->parameters.count; i++) {
        const Variable *parameter = function->parameters.items[i];
        const Holder *holder = &mover->holders[parameter->id];
        function->takes_over[i] = holder->can_give && !parameter->is_ref &&
                                  type_owns_memory(parameter->type) &&
                                  (function->is_value || holder->is_wanted);
    }
}

void move_values(Rewriter *rewriter) {
    Mover mover = {.rewriter = rewriter,
                   .holders =
                       NEW_ARRAY(rewriter->arena, Holder, rewriter->program->variable_count)};
    rewriter->mover = &mover;
    visit_repeated(rewriter, survey);
    rewriter->mover = NULL;
    find_givers(&mover);
    if (is_switched_on(rewriter->log, OPTIMISATION_MOVE))
        FOR_EACH (variable, mover.changed_in_place)
            want_variable(&mover, *variable);
    if (mover.wanted.count || mover.slices.count)
        mover.liveness = find_liveness(rewriter->analysis);
    for (int i = 0; i < mover.wanted.count; i++)
        look_at(&mover, mover.wanted.items[i]);
    FOR_EACH (statement, mover.slices)
        detach_slice(&mover, *statement);
    FOR_EACH (find, mover.finds)
        take_found_value(rewriter, *find);
    FOR_EACH (function, rewriter->program->functions)
        settle_parameters(&mover, *function);
}
