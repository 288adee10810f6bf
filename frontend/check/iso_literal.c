// A text literal that is an ISO date or time becomes a Time where it is ordered against one.
#include "frontend/check/time.h"

#include "frontend/check/node.h"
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

void read_iso_literals(Checker *checker, Nodes sides) {
    bool has_time = false;
    FOR_EACH (side, sides)
        has_time |= (*side)->type->kind == TYPE_TIME;
    if (has_time)
        FOR_EACH (side, sides)
            *side = as_time(checker, *side);
}
