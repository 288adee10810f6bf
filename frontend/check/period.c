// Periods such as `1 hour 30 minutes`. Up to weeks they are Durations. Months and longer units have
// no fixed length, so a period with those is no value, and can only move a Time.
#include "frontend/check/time.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "runtime/number/number.h"

static const struct {
    int64_t milliseconds; // 0 for the units that have no fixed length
    int64_t months;
} units[] = {
    [UNIT_MILLISECOND] = {1, 0}, [UNIT_SECOND] = {1000, 0},  [UNIT_MINUTE] = {60000, 0},
    [UNIT_HOUR] = {3600000, 0},  [UNIT_DAY] = {86400000, 0}, [UNIT_WEEK] = {604800000, 0},
    [UNIT_MONTH] = {0, 1},       [UNIT_YEAR] = {0, 12},      [UNIT_DECADE] = {0, 120},
    [UNIT_CENTURY] = {0, 1200},
};

static Node *check_amount(Checker *checker, const Syntax *amount) {
    Node *number = require_kind(checker, check_expression(checker, child(amount, 0)), TYPE_NUMBER,
                                "an amount of time");
    int64_t whole = 0;
    bool is_fraction = number->kind == NODE_CONSTANT && number->number.scale <= NUMBER_MAX_SCALE &&
                       !urt_number_to_whole(number->number, &whole);
    if (units[amount->unit].months && is_fraction)
        return REFUSE(checker, number->span, "months and longer units take no fraction");
    return number;
}

static Node *move_by(Checker *checker, Node *time, Node *number, const Syntax *amount, int sign) {
    Span span = amount->span;
    int64_t months = units[amount->unit].months;
    int64_t seconds = units[amount->unit].milliseconds / 1000;
    if (amount->unit == UNIT_MILLISECOND) {
        Node *thousand = whole_constant(checker, TYPE_NUMBER, 1000, span);
        number = apply_operator(checker, OPERATOR_DIVIDE, number, thousand, span);
        seconds = 1;
    }
    Node *unit = whole_constant(checker, TYPE_INTEGER, sign * (months ? months : seconds), span);
    return call_builtin(checker, months ? "<move months>" : "<move seconds>",
                        NODES(time, number, unit), span);
}

bool is_calendar_period(const Syntax *syntax) {
    if (syntax->kind == SYNTAX_NEGATE)
        return is_calendar_period(child(syntax, 0));
    for (int i = 0; syntax->kind == SYNTAX_PERIOD && i < syntax->children.count; i++)
        if (units[child(syntax, i)->unit].months)
            return true;
    return false;
}

Node *check_period(Checker *checker, const Syntax *syntax) {
    if (is_calendar_period(syntax)) {
        report_error(checker->unit, syntax->span, "months and longer units have no fixed length");
        report_hint(checker->unit, "they can only move a Time: `t + 1 month` or `1 month after t`");
        return invalid_node(checker, syntax->span);
    }
    Node *total = NULL;
    FOR_EACH (amount, syntax->children) {
        Span span = (*amount)->span;
        Node *number = check_amount(checker, *amount);
        Node *unit =
            whole_constant(checker, TYPE_INTEGER, units[(*amount)->unit].milliseconds, span);
        Node *part = call_builtin(checker, "<duration>", NODES(number, unit), span);
        total = total ? apply_operator(checker, OPERATOR_ADD, total, part, span) : part;
    }
    return total;
}

static Node *require_movable(Checker *checker, Node *time) {
    return time->type->kind == TYPE_INSTANT
               ? time
               : require_kind(checker, time, TYPE_TIME, "what a period moves");
}

static bool is_movable(const Node *time) {
    return time->type->kind == TYPE_TIME || time->type->kind == TYPE_INSTANT || is_invalid(time);
}

// Takes the minus signs off a period, and returns 1 or -1.
static int strip_signs(const Syntax **period) {
    int sign = 1;
    for (; (*period)->kind == SYNTAX_NEGATE; *period = child(*period, 0))
        sign = -sign;
    return sign;
}

Node *move_by_period(Checker *checker, Node *time, Operator operation, const Syntax *period) {
    int sign = strip_signs(&period) * (operation == OPERATOR_SUBTRACT ? -1 : 1);
    if (!is_movable(time))
        return check_period(checker, period);
    FOR_EACH (amount, period->children)
        time = move_by(checker, time, check_amount(checker, *amount), *amount, sign);
    return time;
}

// `d after t` for a Duration that is not written out.
static Node *move_by_duration(Checker *checker, const Syntax *syntax) {
    Node *duration = check_expression(checker, child(syntax, 0));
    if (type_has_flag(duration->type, KIND_NUMERIC))
        return REFUSE(checker, duration->span, "a unit is missing, as in `2 days after t`");
    duration =
        require_kind(checker, duration, TYPE_DURATION, "what stands before `after` or `before`");
    Node *time = require_movable(checker, check_expression(checker, child(syntax, 1)));
    Variable *held = temporary(checker, "duration", duration);
    Operator operation = syntax->operation == OPERATOR_BEFORE ? OPERATOR_SUBTRACT : OPERATOR_ADD;
    Node *read = read_variable(checker, held, duration->span);
    return let(checker, held, duration,
               apply_operator(checker, operation, time, read, syntax->focus));
}

static Nodes check_amounts(Checker *checker, const Syntax *period) {
    Nodes numbers = {0};
    FOR_EACH (amount, period->children)
        APPEND(checker->arena, numbers, check_amount(checker, *amount));
    return numbers;
}

// The amounts are computed first, as they are written first, but they apply to the Time after them.
static Node *move_after_amounts(Checker *checker, const Syntax *period, Nodes numbers, Node *time,
                                int sign) {
    Variable **held = NEW_ARRAY(checker->arena, Variable *, numbers.count);
    for (int i = 0; i < numbers.count; i++) {
        Node *number = numbers.items[i];
        held[i] = number->kind == NODE_CONSTANT ? NULL : temporary(checker, "amount", number);
        number = held[i] ? read_variable(checker, held[i], number->span) : number;
        time = move_by(checker, time, number, child(period, i), sign);
    }
    for (int i = numbers.count - 1; i >= 0; i--)
        time = held[i] ? let(checker, held[i], numbers.items[i], time) : time;
    return time;
}

Node *add_time_to_period(Checker *checker, const Syntax *period, Node *time) {
    int sign = strip_signs(&period);
    if (!is_movable(time))
        return check_period(checker, period);
    return move_after_amounts(checker, period, check_amounts(checker, period), time, sign);
}

Node *check_move(Checker *checker, const Syntax *syntax) {
    const Syntax *period = child(syntax, 0);
    if (period->kind != SYNTAX_PERIOD)
        return move_by_duration(checker, syntax);
    Nodes numbers = check_amounts(checker, period);
    Node *time = require_movable(checker, check_expression(checker, child(syntax, 1)));
    return move_after_amounts(checker, period, numbers, time,
                              syntax->operation == OPERATOR_BEFORE ? -1 : 1);
}
