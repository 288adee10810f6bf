// The checker's entry points: from a syntax tree to a typed one.
#ifndef URO_FRONTEND_CHECK_H
#define URO_FRONTEND_CHECK_H

#include "frontend/syntax.h"

typedef struct Program Program;

// Resolves names and types and makes every cast explicit. The result may be lowered only if
// `unit->error_count` is 0 afterwards.
Program *check_script(Unit *unit, const Syntax *script);

// The typed tree as indented text, one node a line.
const char *describe_program(Unit *unit, const Program *program);

// How many slips of the fingers lie between two words, whatever their case. Large for a long word.
int spelling_distance(const char *one, const char *other);

#endif
