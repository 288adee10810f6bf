// Columns in the arguments of list operations, and the mistakes that are made with them.
#ifndef URO_FRONTEND_CHECK_COLUMNS_H
#define URO_FRONTEND_CHECK_COLUMNS_H

#include "frontend/check/checker.h"

// A key or an earlier item of a `giving`, which a later item may name.
typedef struct {
    const Name *name;
    Variable *variable; // that holds it, or of which it is a field
    int field;          // or -1
} Alias;

typedef struct StepScope StepScope;
struct StepScope {
    Variable *element, *index;
    const Syntax *syntax;
    // It reads a table or is a `giving`, so no script from before there were columns can have it.
    bool is_query;
    bool lists_files;
    bool lists_entries; // as texts, of a Map
    ARRAY(Alias) aliases;
    struct Grouping *grouping; // where totals may stand; see grouping.h

    const Function *function;
    StepScope *outer;
    int outer_names;
};

// ---- columns.c

// Between these two, the step's argument is checked.
void enter_step(Checker *checker, StepScope *scope, Node *step, const Syntax *syntax);
void leave_step(Checker *checker, StepScope *scope);

// NULL outside any step, and in a function that is written inside one.
StepScope *current_step(const Checker *checker);
bool is_in_query(const Checker *checker);
// There a word such as `name` or `size` is a column or a mistake, and never about a file.
bool queries_records(const Checker *checker);

// NULL if the name is no column here.
Node *try_column(Checker *checker, const Syntax *name);
// For a NODE_FIELD. `is_bare` says that its name stood alone.
Node *read_column(Checker *checker, Node *field, bool is_bare);
// `row["Unit Price"]`
Node *column_by_title(Checker *checker, Node *row, const Syntax *index);
Node *refuse_unknown_column(Checker *checker, const char *name, Span span, const Type *record);

// The column that the node reads, opened or not, or NULL.
Column *column_of(const Node *node);

// ---- column_doubts.c

void mention_column(Checker *checker, const Node *field);

// An error between these two gets its cause from a column, if one is to blame.
typedef struct {
    int mentions, errors;
} Watch;

Watch watch_columns(const Checker *checker);
void blame_columns(Checker *checker, Watch watch, const Syntax *syntax);

// Each of these returns whether it has reported something.
bool refuse_column_comparison(Checker *checker, Nodes sides, Span focus);
// `terms` may hold NULL.
bool refuse_joined_columns(Checker *checker, Nodes terms, Span focus);
bool refuse_year_of_column(Checker *checker, const Name *function, Nodes arguments, Span focus);
bool warn_of_text_order(Checker *checker, const Node *value);
// For a test against `none` of what is never missing. It is silent, but true, for a column that an
// argument names.
bool warn_of_text_column(Checker *checker, const Node *value, Span focus);

// ---- query_habits.c

// For a key of `order by` or `group by` that does not depend on the element.
void warn_of_fixed_key(Checker *checker, const Node *key);
// For the sides of a comparison.
void warn_of_quoted_column(Checker *checker, const Node *left, const Node *right);
// For the argument of a total.
void warn_of_total_habit(Checker *checker, const Node *argument, bool counts);

#endif
