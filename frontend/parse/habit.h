// Syntax from other languages, and the Uro form for it.
#ifndef URO_FRONTEND_PARSE_HABIT_H
#define URO_FRONTEND_PARSE_HABIT_H

#include "frontend/parse/parser.h"

// ---- habit.c

// Fails the statement if `try {` or the like comes next.
void refuse_foreign_block(Parser *parser);

// Whether it is `else`, or a word that other languages put in its place.
bool begins_branch(const Token *token);

// Looks at the statement that has just failed, and gives its error the hint of a habit that it
// shows. Returns the token after what belongs to that habit, or NULL if the usual end will do.
const Token *recognise_habit(Parser *parser, const Token *statement);

// ---- floor_division.c

// For a failed statement, if a comment has taken the rest of it.
void hint_floor_division(Parser *parser, const Token *statement);

// For an operand that has just been read, and may be followed by `// 2`.
void warn_of_floor_division(Parser *parser, const Token *first, const Syntax *operand);

#endif
