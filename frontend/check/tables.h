// Tables: `rows`, `giving`, `group by`, and writing rows.
#ifndef URO_FRONTEND_CHECK_TABLES_H
#define URO_FRONTEND_CHECK_TABLES_H

#include "frontend/check/checker.h"
#include "runtime/tables/styles.h"

// ---- rows.c

bool names_rows(const Syntax *syntax);
// `type` is what follows `as`, or NULL.
Node *check_rows(Checker *checker, const Syntax *call, const Syntax *type);

// ---- foresee.c

// What a Text, or a list of them, will be when the script runs.
typedef struct {
    ARRAY(Text) texts;
    bool is_known;
    bool needs_run;      // it depends on the arguments
    const char *failure; // why those do not give it, or NULL
} Foreseen;

// If `reads` is not NULL, it gets the variables that must not change.
Foreseen foresee(Checker *checker, const Node *node, Nodes *reads);

// ---- recheck.c

typedef struct {
    int count;
    int diagnostic_count, error_count; // before the first check
    ARRAY(Diagnostic) postponed;
} Rechecks;

Rechecks start_rechecks(const Unit *unit);
// After a check: whether there must be another.
bool prepare_recheck(Checker *checker, Rechecks *rechecks);

// Leaves an error to the run, if the script is compiled for one or is only checked.
Node *postpone_error(Checker *checker, Span span, const char *message);
// After each statement that began with no error postponed.
void note_postponed(Checker *checker, const Syntax *block, int statement);

// Notes something from outside the source that the code depends on.
void note_finding(Checker *checker, const char *finding);

// ---- giving.c

Node *check_giving(Checker *checker, const Syntax *syntax);

// ---- totals.c

// For a call or a bare `count`. NULL if it is no total here.
Node *try_total(Checker *checker, const Syntax *syntax);
// For a call that is no total here. Returns whether it was meant as one, which is then reported.
bool refuse_stray_total(Checker *checker, const Syntax *call, Nodes arguments);
// NULL unless the expression stands among the totals, and is written just as one of the keys is.
Node *try_key(Checker *checker, const Syntax *syntax);
// `median` or `countunique` of a list.
Node *total_of_list(Checker *checker, const char *name, Node *list, Span span);

// ---- cell_text.c

// For the argument of `text`, which may be any value.
Node *text_of_cell(Checker *checker, Node *value);

// ---- table_output.c

// Whether it is a row, or a list of them; and the same for records of any kind.
bool has_rows(const Type *type);
bool has_records(const Type *type);

Node *print_table(Checker *checker, Node *value, int style, Span span);
// Adds the statements to `block`, and gives the content of the file. `path` reads a variable.
Node *table_text(Checker *checker, Node *block, Node *value, int style, Node *path);

// ---- used_columns.c

// An empty list that `settle_columns` fills.
Node *pending_plan(Checker *checker, const Type *row, bool is_for_reader, Span span);
// All the columns of the rows in the type are used.
void use_whole(const Type *type);
// Takes the columns that nothing uses out of their types, so that no reader parses them.
void settle_columns(Checker *checker);

#endif
