// The written forms of Times and periods.
#ifndef URO_FRONTEND_CHECK_TIME_H
#define URO_FRONTEND_CHECK_TIME_H

#include "frontend/check/checker.h"

// ---- time.c

Node *check_time_form(Checker *checker, const Syntax *syntax);

// Gives the one Time, or the items if the comma of an AT_CLOCK is an ordinary one.
Nodes check_at_clock(Checker *checker, const Syntax *syntax);

// ---- period.c

Node *check_period(Checker *checker, const Syntax *syntax);
Node *check_move(Checker *checker, const Syntax *syntax);

// Whether it is a period with months or longer units, which is no value and can only move a Time.
bool is_calendar_period(const Syntax *syntax);
Node *move_by_period(Checker *checker, Node *time, Operator operation, const Syntax *period);
Node *add_time_to_period(Checker *checker, const Syntax *period, Node *time);

// ---- iso_literal.c

// Whether it is written as an ISO date or time, be there such a day or not.
bool has_iso_form(Text text);

// If one of the sides of an ordering is a Time, puts a Time in place of each ISO literal.
// The same for the items of an `in`, and the elements of those that are written lists.
void read_iso_items(Checker *checker, Node *value, Nodes items);
void read_iso_literals(Checker *checker, Nodes sides);

#endif
