// The written forms of Time: clocks and dates. Each becomes calls of built-ins.
// What is written in literals and can never be right is refused here.
#include "frontend/check/time.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "runtime/number/number.h"
#include "runtime/time/time.h"

enum { LEAP_YEAR = 2000, LAST_YEAR = 9999 };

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

Node *check_time_form(Checker *checker, const Syntax *syntax) {
    return syntax->kind == SYNTAX_CLOCK ? check_clock(checker, syntax, NULL)
                                        : check_date(checker, syntax);
}
