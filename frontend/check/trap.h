// Quiet traps: forms that compile and keep their meaning, which is seldom the one that their writer
// had in mind. Each is noted as a doubt that is never more than a warning.
#ifndef URO_FRONTEND_CHECK_TRAP_H
#define URO_FRONTEND_CHECK_TRAP_H

#include "frontend/check/checker.h"

static inline void note_trap(Checker *checker, Span span, const char *message, const char *hint) {
    note_doubt(checker, (Doubt){span, message, hint, NULL});
}

// ---- trap.c

// Looks through the new part of the tree, which must have no errors.
void find_traps(Checker *checker);

// The script's own words for a hint to quote, or `example` if they are too long for that.
const char *as_written(Checker *checker, Span span, const char *example);

// ---- trap_list.c

typedef enum {
    TAKEN_BY_POSITION,
    TAKEN_BY_COUNT,
    TAKEN_BY_LOOP,
    TAKEN_BY_START,
    TAKEN_BY_END,
    TAKEN_BY_REST,
    TAKEN_BY_REMOVAL,
    TAKEN_BY_CHARACTERS,
} ListUse;

// Whoever writes `count "a"` or `"a" in "ab"`, with literals alone, is asking what that gives.
static inline bool is_literal_value(const Node *node) {
    return node->kind == NODE_CONSTANT && !node->variable;
}

// `value` is as it was before any cast. Nothing is noted if it is a collection.
void doubt_single_value(Checker *checker, const Node *value, ListUse use, Span span);
void doubt_loop_subject(Checker *checker, const Syntax *loop, const Node *subject);

// `is_character` is by the id of a variable, and is filled in on the way down the tree.
void doubt_text_as_list(Checker *checker, const Node *node, bool *is_character);

// ---- trap_escape.c

void doubt_escapes(Checker *checker, Nodes bodies);

// ---- trap_grouping.c

void doubt_expression(Checker *checker, const Syntax *syntax, const Node *node);
// For the sides of a comparison, before any cast.
void doubt_sides(Checker *checker, Operator operation, const Node *left, const Node *right,
                 Span focus);

// ---- trap_statement.c

// For an expression that stands as a statement. Returns NULL unless it has reported an error.
Node *refuse_multiple_assignment(Checker *checker, const Syntax *value);
void note_bare_value(Checker *checker, const Syntax *syntax, Node *value);
void doubt_bare_sorts(Checker *checker, Nodes bodies);
void doubt_labelled_print(Checker *checker, const Syntax *comma);
// For `print`, `put`, `warn` and `fail`, and for a call of `Error`.
void doubt_message(Checker *checker, const Syntax *syntax);

// ---- trap_change.c

void doubt_lost_changes(Checker *checker);

#endif
