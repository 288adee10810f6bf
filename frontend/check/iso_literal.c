// A text literal that is an ISO date or time becomes a Time where it is ordered against one, or
// compared in any way with a column of them or in a query. One with a zone becomes an Instant
// likewise.
#include "frontend/check/time.h"

#include "frontend/check/call.h"
#include "frontend/check/collection.h"
#include "frontend/check/node.h"
#include "runtime/tables/spelling.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"

#include <ctype.h>

bool has_iso_form(Text text) {
    // With a 1 for each digit, whatever has the form is a time that exists.
    char ones[sizeof "1111-11-11T11:11:11"];
    if (text.length >= sizeof ones)
        return false;
    for (uint32_t i = 0; i < text.length; i++)
        ones[i] = isdigit((unsigned char)text.bytes[i]) ? '1' : text.bytes[i];
    Time time;
    return urt_time_parse_iso(ones, text.length, &time);
}

static Node *as_time(Checker *checker, Node *side) {
    if (side->kind != NODE_CONSTANT || side->type->kind != TYPE_TEXT || !has_iso_form(side->text))
        return side;
    Time time;
    if (urt_time_parse_iso(side->text.bytes, side->text.length, &time))
        return whole_constant(checker, TYPE_TIME, time, side->span);
    report_error(checker->unit, side->span, "there is no such %s as %.*s",
                 side->text.length == sizeof "1111-11-11" - 1 ? "date" : "time",
                 (int)side->text.length, side->text.bytes);
    report_hint(checker->unit, "the order is year, month, day, as in \"2024-12-31 23:59\"");
    return invalid_node(checker, side->span);
}

// No constant is an Instant, so it is made from its timestamp and its fraction.
static Node *as_instant(Checker *checker, Node *side) {
    if (side->kind != NODE_CONSTANT || side->type->kind != TYPE_TEXT)
        return side;
    Readings readings = urt_read_time(side->text);
    if (readings.ways != ALL_WAYS)
        return side;
    if (readings.has_zone) {
        Instant instant = readings.values[0].instant;
        Node *seconds = whole_constant(checker, TYPE_INTEGER, instant.timestamp, side->span);
        Node *fraction =
            whole_constant(checker, TYPE_INTEGER, instant_nanoseconds(instant), side->span);
        return call_builtin(checker, "<instant>", NODES(seconds, fraction), side->span);
    }
    report_error(checker->unit, side->span,
                 "this time has no zone, so it cannot be compared with an Instant");
    report_hint(checker->unit,
                "give it one, as in \"2024-03-01T00:00Z\", or compare it with `time(i)`");
    return invalid_node(checker, side->span);
}

void read_iso_literals(Checker *checker, Nodes sides) {
    bool has_time = false, has_instant = false;
    FOR_EACH (side, sides) {
        has_time |= (*side)->type->kind == TYPE_TIME;
        has_instant |= (*side)->type->kind == TYPE_INSTANT;
    }
    FOR_EACH (side, sides)
        *side = has_time      ? as_time(checker, *side)
                : has_instant ? as_instant(checker, *side)
                              : *side;
}

void read_iso_items(Checker *checker, Node *value, Nodes items) {
    if (value->type->kind != TYPE_TIME)
        return;
    FOR_EACH (item, items) {
        Nodes times = {0};
        FOR_EACH (element, (*item)->operands)
            if ((*item)->kind == NODE_LIST && (*element)->kind == NODE_CONSTANT &&
                (*element)->type->kind == TYPE_TEXT && has_iso_form((*element)->text))
                APPEND(checker->arena, times, as_time(checker, *element));
        bool is_all_times = times.count && times.count == (*item)->operands.count;
        *item = is_all_times ? list_literal(checker, times, value->type, (*item)->span)
                             : as_time(checker, *item);
    }
}
