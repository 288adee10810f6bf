// The written forms of Time: clocks, dates and `2 days after t`. Each becomes calls of built-ins.
// What is written in literals and can never be right is refused here.
#include "runtime/time.h"
#include "frontend/check/checker.h"
#include "runtime/number.h"

#include <inttypes.h>

enum { LEAP_YEAR = 2000, LAST_YEAR = 9999 };

static const struct {
    int64_t milliseconds; // 0 for the units that have no fixed length
    int64_t months;
} units[] = {
    [UNIT_MILLISECOND] = {1, 0}, [UNIT_SECOND] = {1000, 0},  [UNIT_MINUTE] = {60000, 0},
    [UNIT_HOUR] = {3600000, 0},  [UNIT_DAY] = {86400000, 0}, [UNIT_WEEK] = {604800000, 0},
    [UNIT_MONTH] = {0, 1},       [UNIT_YEAR] = {0, 12},      [UNIT_DECADE] = {0, 120},
    [UNIT_CENTURY] = {0, 1200},
};

static Node *check_part(Checker *checker, const Syntax *syntax, const char *role) {
    return require_kind(checker, check_expression(checker, syntax), TYPE_NUMBER, role);
}

static bool is_outside(const Node *part, int64_t least, int64_t most) {
    if (part->kind != NODE_CONSTANT)
        return false;
    int64_t value = urt_number_to_count(part->number);
    return value < least || value > most;
}

static Node *check_bounded(Checker *checker, const Syntax *syntax, const char *role, int least,
                           int most) {
    Node *part = check_part(checker, syntax, role);
    if (is_outside(part, least, most))
        return REFUSE(checker, part->span, "%s must be from %d to %d", role, least, most);
    return part;
}

// With a `time` it replaces that Time's clock, and without one today's.
static Node *check_clock(Checker *checker, const Syntax *syntax, Node *time) {
    Node *hour = check_bounded(checker, child(syntax, 0), "an hour", 0, 23);
    Node *minute = check_bounded(checker, child(syntax, 1), "a minute", 0, 59);
    Node *second = child(syntax, 2) ? check_bounded(checker, child(syntax, 2), "a second", 0, 59)
                                    : whole_constant(checker, TYPE_NUMBER, 0, syntax->span);
    if (time)
        return call_builtin(checker, "<set clock>", NODES(time, hour, minute, second),
                            syntax->span);
    return call_builtin(checker, "<clock>", NODES(hour, minute, second), syntax->span);
}

static Node *check_date(Checker *checker, const Syntax *syntax) {
    Node *day = check_part(checker, child(syntax, 0), "a day");
    Node *month = whole_constant(checker, TYPE_NUMBER, syntax->month, syntax->span);
    Node *year = child(syntax, 1) ? check_bounded(checker, child(syntax, 1), "a year", 1, LAST_YEAR)
                                  : call_builtin(checker, "<this year>", NO_NODES, syntax->span);
    int64_t known_year =
        year->kind == NODE_CONSTANT ? urt_number_to_count(year->number) : LEAP_YEAR;
    int days = urt_days_in_month(known_year, syntax->month);
    if (is_outside(day, 1, days))
        return REFUSE(checker, syntax->span, "this date does not exist: the month has days 1 to %d",
                      days);
    return call_builtin(checker, "<date>", NODES(day, month, year), syntax->span);
}

static void add_clocks(Checker *checker, Nodes *items, const Syntax *syntax, bool may_be_list) {
    if (syntax->kind == SYNTAX_AT_CLOCK) {
        add_clocks(checker, items, child(syntax, 0), may_be_list);
        add_clocks(checker, items, child(syntax, 1), may_be_list);
        return;
    }
    Node **last = &items->items[items->count - 1];
    if ((*last)->type->kind == TYPE_TIME || is_invalid(*last)) {
        *last = check_clock(checker, syntax, *last);
    } else if (may_be_list) {
        APPEND(checker->arena, *items, check_clock(checker, syntax, NULL));
    } else {
        *last = REFUSE(checker, syntax->span, "a comma and a clock follow %s, not a Time",
                       a_type(checker, (*last)->type));
        report_hint(checker->unit, "for a list, put brackets around the clock: `, (12:30)`");
    }
}

Nodes check_at_clock(Checker *checker, const Syntax *syntax) {
    Nodes items = {0};
    APPEND(checker->arena, items, check_expression(checker, child(syntax, 0)));
    add_clocks(checker, &items, child(syntax, 1), syntax->may_be_list);
    return items;
}

static Node *check_amount(Checker *checker, const Syntax *amount) {
    Node *number = check_part(checker, child(amount, 0), "an amount of time");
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

// The amounts are computed first, as they are written first, but they apply to the Time after them.
static Node *check_move(Checker *checker, const Syntax *syntax) {
    const Syntax *period = child(syntax, 0);
    if (period->kind != SYNTAX_PERIOD) {
        if (!is_invalid(check_expression(checker, period)))
            report_error(checker->unit, period->span, "a unit is missing, as in `2 days after t`");
        return invalid_node(checker, syntax->span);
    }
    int count = period->children.count;
    Node **numbers = NEW_ARRAY(checker->arena, Node *, count);
    Variable **held = NEW_ARRAY(checker->arena, Variable *, count);
    for (int i = 0; i < count; i++)
        numbers[i] = check_amount(checker, child(period, i));
    Node *time = require_kind(checker, check_expression(checker, child(syntax, 1)), TYPE_TIME,
                              "what follows `after` or `before`");
    int sign = syntax->operation == OPERATOR_BEFORE ? -1 : 1;
    for (int i = 0; i < count; i++) {
        held[i] =
            numbers[i]->kind == NODE_CONSTANT ? NULL : temporary(checker, "amount", numbers[i]);
        Node *number = held[i] ? read_variable(checker, held[i], numbers[i]->span) : numbers[i];
        time = move_by(checker, time, number, child(period, i), sign);
    }
    for (int i = count - 1; i >= 0; i--)
        time = held[i] ? let(checker, held[i], numbers[i], time) : time;
    return time;
}

Node *check_time_form(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_CLOCK:
        return check_clock(checker, syntax, NULL);
    case SYNTAX_DATE:
        return check_date(checker, syntax);
    case SYNTAX_MOVE:
        return check_move(checker, syntax);
    default:
        return REFUSE(checker, syntax->span, "a period needs `after` or `before` and a Time");
    }
}
