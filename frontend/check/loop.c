// Loops: `while`, and `X { }`, which by the type of X is a test, a count or a walk over a list.
#include "frontend/check/statement.h"

#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/function.h"
#include "frontend/check/missing.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/trap.h"

static Node *check_body(Checker *checker, const Syntax *syntax) {
    checker->loop_depth++;
    Node *body = check_block(checker, syntax);
    checker->loop_depth--;
    return body;
}

Node *check_while(Checker *checker, const Syntax *syntax) {
    int known = mark_facts(checker);
    checker->loop_depth++;
    Node *condition = check_condition(checker, child(syntax, 0));
    learn(checker, condition, true);
    Node *body = check_block(checker, child(syntax, 1));
    drop_facts(checker, known);
    checker->loop_depth--;
    return new_statement(checker, NODE_WHILE, syntax->span, NODES(condition, body));
}

Node *check_jump(Checker *checker, const Syntax *syntax) {
    bool is_break = syntax->kind == SYNTAX_BREAK;
    if (!checker->loop_depth)
        return REFUSE(checker, syntax->span, "`%s` is outside any loop",
                      is_break ? "break" : "continue");
    return new_statement(checker, is_break ? NODE_BREAK : NODE_CONTINUE, syntax->span, NO_NODES);
}

// A chain runs in step with the loop over it, yet the loop must see the list as it was at the
// start. So the chain gets copies of the variables that the body changes.
typedef struct {
    Node *block; // takes the declarations of the copies
    int since;   // the clock when the body began
} Snapshots;

static Variable *snapshot_of(Checker *checker, Snapshots *snapshots, Variable *variable) {
    FOR_EACH (known, snapshots->block->operands)
        if (operand(*known, 0)->variable == variable)
            return (*known)->variable;
    Variable *copy = new_variable(checker, variable->name, variable->type, variable->span);
    Node *value = read_variable(checker, variable, variable->span);
    add_operand(checker, snapshots->block, declaration(checker, copy, value, variable->span));
    return copy;
}

static void redirect_reads(Checker *checker, Snapshots *snapshots, Node *node) {
    if (node->kind == NODE_VARIABLE && node->variable->last_change > snapshots->since)
        node->variable = snapshot_of(checker, snapshots, node->variable);
    FOR_EACH (each, node->operands)
        redirect_reads(checker, snapshots, *each);
}

static bool has_snapshot(const Node *place, const void *since) {
    return place->kind == NODE_VARIABLE && place->variable->last_change > *(const int *)since;
}

static bool has_late_changes(const Node *list) {
    for (int i = 0; is_stream(list) && i < list->operands.count; i++) {
        const Node *each = operand(list, i);
        if (timing_of(list, i) == RUNS_EACH_TURN && !exhausts_source(list)
                ? each->actions & ACTS_ON_VARIABLES
                : has_late_changes(each))
            return true;
    }
    return false;
}

// The copies are made before the chain opens, so they serve only if it changes none of them.
static bool can_run_in_step(const Node *list, int since) {
    return !has_late_changes(list) &&
           (!is_stream(list) || is_endless(list) || !any_place(list, has_snapshot, &since));
}

static void snapshot_chain(Checker *checker, Snapshots *snapshots, Node *list) {
    if (!is_stream(list) || exhausts_source(list))
        return;
    for (int i = 0; i < list->operands.count; i++) {
        if (timing_of(list, i) == RUNS_EACH_TURN)
            redirect_reads(checker, snapshots, operand(list, i));
        else if (timing_of(list, i) == RUNS_AS_SOURCE)
            snapshot_chain(checker, snapshots, operand(list, i));
    }
}

// The element has a second name, and a map's value has one too. With steps between, the list is of
// the keys of `map`.
static Node *check_named_body(Checker *checker, const Syntax *syntax, Node *list, Variable *element,
                              Variable *map) {
    element->name = child(syntax, 0)->name;
    bind_name(checker, element->name, element);
    const Syntax *second = child(syntax, 1);
    if (!second)
        return check_body(checker, child(syntax, 3));
    const Type *type = is_invalid(list) ? list->type
                       : map            ? part_type(map->type, 1)
                                        : list->second->type;
    Variable *value = declare(checker, second->name, type, second->span);
    Node *body = check_body(checker, child(syntax, 3));
    if (is_invalid(list) || (map && !value->is_read))
        return body;
    if (!map && !value->last_change) {
        list->second = value;
        return body;
    }
    Node *found = map ? value_of_key(checker, map, element, second->span)
                      : read_variable(checker, list->second, second->span);
    Node *copy = declaration(checker, value, found, second->span);
    return new_statement(checker, NODE_BLOCK, body->span, NODES(copy, body));
}

static Node *check_loop_of(Checker *checker, const Syntax *syntax, Node *list, bool has_element,
                           Variable *map) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Snapshots snapshots = {block, checker->clock};
    Node *outer_this = has_element ? NULL : read_this(checker, syntax->span);
    const Type *this_type = outer_this ? outer_this->type : element_type(list->type);

    int outer = open_scope(checker);
    bool is_element = has_element || find_variable(checker, checker->this_name)->is_element;
    Variable *element = declare(checker, checker->this_name, this_type, syntax->span);
    element->is_element = is_element;
    Variable *index =
        declare(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), syntax->span);
    Node *body = syntax->kind == SYNTAX_FOR ? check_named_body(checker, syntax, list, element, map)
                                            : check_body(checker, child(syntax, 1));
    close_scope(checker, outer);

    if (can_run_in_step(list, snapshots.since))
        snapshot_chain(checker, &snapshots, list);
    else
        list = built_whole(checker, list);
    // A counted loop has the `this` from outside, but as its own, since that comes back at its end.
    if (outer_this && element->is_read)
        add_operand(checker, block, declaration(checker, element, outer_this, syntax->span));
    Node *loop = new_statement(checker, NODE_LOOP, syntax->span, NODES(list, body));
    loop->variable = has_element ? element : NULL;
    loop->index = index;
    return after_block(checker, block, loop);
}

static Node *check_loop(Checker *checker, const Syntax *syntax, Node *list, bool has_element) {
    return check_loop_of(checker, syntax, list, has_element, NULL);
}

Node *check_inside(Checker *checker, const Syntax *syntax) {
    Node *directories = visit_directories(checker, child(syntax, 0), syntax->focus);
    return check_loop(checker, syntax, directories, true);
}

Node *check_repeat(Checker *checker, const Syntax *syntax) {
    Node *subject = open_cell(checker, check_any(checker, child(syntax, 0)));
    if (subject->type->kind == TYPE_VOID) { // a call, and then a block of its own
        Node *block = check_block(checker, child(syntax, 1));
        return new_statement(checker, NODE_BLOCK, syntax->span, NODES(subject, block));
    }
    if (subject->type->kind == TYPE_REAL)
        subject = require_kind(checker, subject, TYPE_NUMBER, "a count");
    if (subject->type->kind == TYPE_LOGIC) {
        int known = mark_facts(checker);
        learn(checker, subject, true);
        Node *body = check_block(checker, child(syntax, 1));
        drop_facts(checker, known);
        if (!falls_through(body))
            learn(checker, subject, false);
        return new_statement(checker, NODE_IF, syntax->span, NODES(subject, body));
    }
    Node *count =
        is_invalid(subject) ? NULL : coerce(checker, subject, type_of_kind(checker, TYPE_COUNT));
    if (!count)
        return check_loop(checker, syntax, as_list(checker, subject), true);
    const Type *type = list_type(checker->types, count->type);
    return check_loop(checker, syntax,
                      node_with(checker, NODE_POSITIONS, type, count->span, NODES(count)), false);
}

// A step that only chooses among the elements, or orders them.
static bool keeps_elements(const Syntax *syntax) {
    return syntax->kind == SYNTAX_STEP && syntax->step != STEP_MAP && syntax->step != STEP_UNIQUE &&
           syntax->step != STEP_WITH;
}

static Node *check_keys(Checker *checker, const Syntax *syntax, const EntryNames *names) {
    if (!keeps_elements(syntax))
        return map_parts(checker, read_variable(checker, names->map, syntax->span), 0,
                         syntax->span);
    Node *keys = apply_step(checker, check_keys(checker, child(syntax, 0), names), syntax, names);
    keys->span = syntax->span;
    return keys;
}

static Node *check_for_entries(Checker *checker, const Syntax *syntax) {
    const Syntax *source = child(syntax, 2);
    while (keeps_elements(source))
        source = child(source, 0);
    Node *map = check_expression(checker, source);
    if (map->type->kind != TYPE_MAP && !is_invalid(map)) {
        report_error(checker->unit, map->span, "two names need a Map, but this is %s",
                     a_type(checker, map->type));
        report_hint(checker->unit, map->kind == NODE_ENTRIES
                                       ? "write the map itself, as in `for k, v in m order by v`"
                                       : "in `for x in list`, the position is `index`");
        map = invalid_node(checker, map->span);
    }
    if (is_invalid(map) || source == child(syntax, 2))
        return check_loop(checker, syntax,
                          is_invalid(map) ? map : map_parts(checker, map, 0, map->span), true);
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    EntryNames names = {child(syntax, 0), child(syntax, 1),
                        keep_in(checker, block, "map", map)->variable};
    Node *keys = check_keys(checker, child(syntax, 2), &names);
    return after_block(checker, block, check_loop_of(checker, syntax, keys, true, names.map));
}

Node *check_for(Checker *checker, const Syntax *syntax) {
    if (child(syntax, 1))
        return check_for_entries(checker, syntax);
    checker->loop_name = child(syntax, 0)->name;
    Node *subject = check_expression(checker, child(syntax, 2));
    checker->loop_name = NULL;
    doubt_loop_subject(checker, syntax, subject);
    return check_loop(checker, syntax, as_list(checker, subject), true);
}
