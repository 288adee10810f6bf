// Declarations, and assignments with `=`, `+=` and the like.
#include "frontend/check/place.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/missing.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/time.h"

Node *declaration(Checker *checker, Variable *variable, Node *value, Span span) {
    Node *node = new_statement(checker, NODE_DECLARE, span, NODES(value));
    node->variable = variable;
    variable->first_value = value;
    return node;
}

static Node *declare_from(Checker *checker, const Name *name, Span focus, Node *value, Span span) {
    if (type_mentions(value->type, TYPE_NOTHING) || value->type->kind == TYPE_NONE) {
        bool is_optional = value->type->kind == TYPE_NONE;
        value =
            REFUSE(checker, value->span, "the type of `%s` cannot be told from this", name->text);
        report_hint(checker->unit, "say it, as in `%s: %s`", name->text,
                    is_optional ? "Number? = none" : "List<Number> = []");
    }
    return declaration(checker, declare(checker, name, value->type, focus), value, span);
}

static bool may_define_anew(const Checker *checker, const Variable *variable) {
    return variable->id < checker->earlier_variables && checker->scope_start == 0 &&
           variable->name != checker->this_name && variable->name != checker->index_name;
}

Node *check_declaration(Checker *checker, const Syntax *syntax) {
    const Name *name = syntax->name;
    const Type *type = child(syntax, 0) ? resolve_type(checker, child(syntax, 0)) : NULL;
    Node *value = check_optional(checker, child(syntax, 1));
    Variable *known = find_variable(checker, name);
    if (name->folded == checker->this_name || name->folded == checker->index_name)
        return REFUSE(checker, syntax->focus, "`%s` cannot be declared", name->text);
    if (known && is_in_this_scope(checker, known) && !may_define_anew(checker, known))
        return REFUSE(checker, syntax->focus, "`%s` is already declared in this block", name->text);
    Node *node = NULL;
    if (type) {
        value = require(checker, value, type,
                        arena_format(checker->arena, "a value for `%s`", name->text));
        node =
            declaration(checker, declare(checker, name, type, syntax->focus), value, syntax->span);
    } else {
        node = declare_from(checker, name, syntax->focus, value, syntax->span);
    }
    node->variable->is_constant = syntax->is_constant;
    node->variable->is_fixed = syntax->is_constant && value->is_fixed;
    return node;
}

static Node *combine(Checker *checker, const Syntax *syntax, Node *old, Node *argument) {
    old = open_cell(checker, old);
    if (syntax->operation == OPERATOR_ADD && old->type->kind == TYPE_TEXT && !syntax->counts)
        return join_texts(checker, NODES(old, argument), syntax->span);
    if (old->type->kind == TYPE_LIST) {
        report_error(checker->unit, syntax->focus, "arithmetic does not apply to a list");
        report_hint(checker->unit, "`add x to list` and `remove x from list` change one");
        return invalid_node(checker, syntax->span);
    }
    return apply_operator(checker, syntax->operation, old, argument, syntax->focus);
}

static bool is_variable(const Node *place, const void *variable) {
    return place->kind == NODE_VARIABLE && place->variable == variable;
}

// The right side of `+=` and the like may change the place, whose old value comes first.
static bool changes_own_place(const Node *place, const Node *argument) {
    return !is_invalid(place) && any_place(argument, is_variable, place_root(place));
}

// `t.day = 5` is `t = (t with its day 5)`.
Node *change_field(Checker *checker, const Syntax *syntax, const Syntax *field, Node *place,
                   Node *argument) {
    Node *current = try_field(checker, place, field);
    if (!current)
        return refuse_unknown_field(checker, field, place->type);
    if (is_invalid(current))
        return current;
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    bool combines = syntax->operation != OPERATOR_NONE;
    if (combines && changes_own_place(place, argument)) {
        Node *early = try_field(checker, pin_place(checker, block, place), field);
        argument = combine(checker, syntax, early, argument);
        combines = false;
    }
    Update update = start_part_update(checker, place, current->type, argument, syntax->span);
    Node *old = read_variable(checker, update.node->variable, place->span);
    current = try_field(checker, old, field);
    const char *setter = arena_format(checker->arena, ".%s=", field->name->folded->text);
    if (!overloads_of(checker, name_of(checker, setter)).count)
        return REFUSE(checker, field->focus, "`%s` cannot be changed", field->name->text);
    Node *value = combines ? combine(checker, syntax, current, update.argument) : update.argument;
    value = require(checker, value, current->type, "a value for this field");
    old = old_value(checker, update);
    value = call_builtin(checker, setter, NODES(old, value), field->focus);
    return after_block(checker, block, finish_update(checker, update, value));
}

// What is known of the target's old value does not limit its new one, so it is given as declared.
Node *check_target(Checker *checker, const Syntax *syntax, const Syntax **field) {
    *field = NULL;
    Variable *variable = syntax->kind == SYNTAX_NAME ? find_variable(checker, syntax->name) : NULL;
    if (variable)
        return as_place(checker, read_variable(checker, variable, syntax->span));
    if (syntax->kind != SYNTAX_FIELD)
        return check_place(checker, syntax);
    Node *whole = check_place(checker, child(syntax, 0));
    Node *part = record_field(checker, whole, syntax);
    *field = part ? NULL : syntax;
    return part ? part : whole;
}

static bool is_lent_list(const Node *place, const void *data) {
    const Node *list = data;
    return place->is_lent && place->type == list->type && place_root(place) == place_root(list);
}

// In `s[-1] += s.pop()`, the element that is read is not the one that is then written.
static void warn_if_end_moves(Checker *checker, const Syntax *syntax, const Node *place,
                              const Node *argument) {
    const Syntax *position = place->kind == NODE_INDEX ? child(child(syntax, 0), 1) : NULL;
    if (!position || position->kind != SYNTAX_NEGATE ||
        !any_place(argument, is_lent_list, operand(place, 0)))
        return;
    report_warning(checker->unit, syntax->focus,
                   "the element is read before the right side changes the list, and written after");
    report_hint(checker->unit, "take the value out first, as in `top = s.pop(); s[-1] += top`");
}

// `P += X` as `P = P + X`, with the positions in P computed once.
static Node *assign_from_early_value(Checker *checker, const Syntax *syntax, Node *place,
                                     Node *argument) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    warn_if_end_moves(checker, syntax, place, argument);
    Node *old = pin_place(checker, block, place);
    if (old->kind == NODE_LOOKUP && old->creates)
        old = value_or_zero(checker, old);
    Node *value = combine(checker, syntax, old, argument);
    return after_block(checker, block, assign(checker, place, value, syntax->span));
}

static Node *assign_computed(Checker *checker, const Syntax *syntax, Node *place) {
    const Syntax *written = child(syntax, 1);
    bool adds = syntax->operation == OPERATOR_ADD || syntax->operation == OPERATOR_SUBTRACT;
    if (adds && is_calendar_period(written)) {
        Update update = start_update(checker, place, NULL, syntax->span);
        Node *moved =
            move_by_period(checker, old_value(checker, update), syntax->operation, written);
        // It is computed while the place is open, when no variable may change.
        if (moved->actions & ACTS_ON_VARIABLES)
            return REFUSE(checker, written->span, "this amount must not change a variable");
        return finish_update(checker, update, moved);
    }
    Node *value = check_expression(checker, written);
    bool reads_itself = place->kind == NODE_VARIABLE && place->type->kind == TYPE_TEXT &&
                        !value->actions && mentions_variable(value, place->variable);
    if (place->kind == NODE_VARIABLE && !reads_itself) {
        Node *old = read_variable(checker, place->variable, place->span);
        return assign(checker, place, combine(checker, syntax, old, value), syntax->span);
    }
    if (place->kind == NODE_LOOKUP)
        place->creates = adds && type_has_flag(place->type, KIND_HAS_ZERO);
    if (changes_own_place(place, value))
        return assign_from_early_value(checker, syntax, place, value);
    Update update = start_update(checker, place, value, syntax->span);
    return finish_update(checker, update,
                         combine(checker, syntax, old_value(checker, update), update.argument));
}

Node *check_assignment(Checker *checker, const Syntax *syntax) {
    const Syntax *target = child(syntax, 0);
    if (target->kind == SYNTAX_NAME && is_location(target->name))
        return assign_location(checker, syntax);
    if (target->kind == SYNTAX_NAME && !syntax->operation && !find_variable(checker, target->name))
        return declare_from(checker, target->name, target->span,
                            check_optional(checker, child(syntax, 1)), syntax->span);
    const Syntax *field = NULL;
    Node *place = check_target(checker, target, &field);
    if (field)
        return change_field(checker, syntax, field, place,
                            check_expression(checker, child(syntax, 1)));
    if (syntax->operation)
        return assign_computed(checker, syntax, as_place(checker, with_facts(checker, place)));
    Node *value = check_expression(checker, child(syntax, 1));
    if (place->kind == NODE_VARIABLE && may_define_anew(checker, place->variable) &&
        cast_cost(checker, value, place->type) == NO_CAST)
        return declare_from(checker, target->name, target->span, value, syntax->span);
    return assign(checker, place, value, syntax->span);
}
