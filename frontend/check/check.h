// The checker's entry points: from a syntax tree to a typed one.
#ifndef URO_FRONTEND_CHECK_CHECK_H
#define URO_FRONTEND_CHECK_CHECK_H

#include "frontend/typed.h"

// Resolves names and types and makes every cast explicit. The result may be lowered only if
// `unit->error_count` is 0 afterwards.
Program *check_script(Unit *unit, const Syntax *script);

// How many slips of the fingers lie between two words, whatever their case. Large for a long word.
int spelling_distance(const char *one, const char *other);

#endif
