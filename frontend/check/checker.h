// The state of the checker. Each subject has a header of its own beside this one.
//
// The checker walks the syntax tree once and builds the typed tree bottom up. After an error it
// gives an invalid node, which fits everywhere in silence, so one mistake is reported once.
#ifndef URO_FRONTEND_CHECK_CHECKER_H
#define URO_FRONTEND_CHECK_CHECKER_H

#include "frontend/check/doubt.h"
#include "frontend/check/narrow.h"
#include "frontend/check/table_uses.h"
#include "frontend/evaluation.h"

typedef ARRAY(const Signature *) Overloads;

// How far a depth-first search has come with one type, constant or function.
typedef enum { UNSEEN, OPEN, DONE } Progress;

// What a name means at the point being checked.
typedef struct {
    Variable *variable;
    Function *function;
    const Type *type;
    const Syntax *type_declaration; // until it has been resolved
    Span declared_at;               // of the function or the type
    bool is_resolving;
    bool is_script_variable; // which a function cannot see
    bool lacks_result;       // the function returns a value, and has no result type
    Overloads overloads;
    bool has_overloads; // the table of built-ins has been searched for it
} Meaning;

typedef struct {
    Variable *variable;
    const Name *name;
    Variable *hidden; // what the name meant before
} Binding;

// A written list or map whose parts have no common type. That is an error unless a variant is
// wanted of it, which is known only later.
typedef struct {
    const Type *one;
    const Type *other;
    Span span;
    bool is_settled;
} Mixture;

// What follows `to` or `as` for each file, and the constant that says when that keeps its
// extension.
typedef struct {
    const Node *name;
    Node *rule;
} NewName;

struct Checker {
    Unit *unit;
    Arena *arena;
    Program *program;
    Types *types;
    ARRAY(Meaning *) meanings; // by name
    ARRAY(Binding) bindings;   // of every open scope, the innermost last
    int scope_start;           // the first binding of the innermost
    const Name *this_name;
    const Name *index_name;
    Narrowing narrowing;
    ARRAY(Mixture) mixtures;
    Function *function;           // NULL in the script itself
    const Syntax *last_statement; // of an expression, which gives its value
    int loop_depth;
    const Name *loop_name; // of the `for` whose list is being checked
    int clock;             // ticks at every change of a variable
    int earlier_variables; // how many a session had before this entry; those may be defined anew
    int earlier_functions;
    int earlier_nodes;
    Nodes earlier_entries; // the statements of those that were kept
    bool is_too_large;
    bool has_tilde; // some text literal begins with one; see home.c
    Doubts doubts;
    struct StepScope *step; // the innermost whose argument is being checked; see columns.h
    struct Lift *lift;      // see missing.h
    TableUses tables;
    struct MemberSearch *member_search;      // see cast.c
    ARRAY(NewName) new_names;                // whose rule is still to be chosen; see new_name.c
    ARRAY(const Syntax *) hidden_properties; // names read in list operations; see files.c
};

static inline const Syntax *child(const Syntax *syntax, int position) {
    return position < syntax->children.count ? syntax->children.items[position] : NULL;
}

// ---- script.c

void start_checker(Checker *checker, Unit *unit, Program *program);
// The passes over a whole typed tree, which must have no errors.
void finish_program(Checker *checker);

// ---- use.c

// Checks the files that the script uses, and leaves their names defined. Returns the statements
// that compute their constants.
Nodes check_used_files(Checker *checker, const Syntax *script);
// The script, without its statements if a used file has been cut short: see table_uses.h.
const Syntax *cut_like_used(Checker *checker, const Syntax *script);
// Reports the variables and constants of this top level that have the name of a used constant.
void refuse_used_names(Checker *checker, const Syntax *block);
// Whether a session lets `later` take the name that an earlier entry has declared at `earlier`.
bool may_take_name(const Checker *checker, Span earlier, Span later);
void report_clash(Checker *checker, const char *kind, const Name *name, Span earlier, Span later);

// ---- host.c

// Reports and returns false if the host forbids one of these Capabilities.
bool has_capability(Checker *checker, unsigned capabilities, Span span);

// Makes the statements of an expression the body of the function that declares its inputs.
const Syntax *as_function(Checker *checker, const Syntax *script);
Node *give_result(Checker *checker, Node *value);

// ---- order.c

void order_constants(Checker *checker);
void find_free_constants(Checker *checker);
void find_recursion(Checker *checker);

#endif
