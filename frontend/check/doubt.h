// Tests and paths that cannot mean what they say. Each is noted as a doubt, and all are reported at
// the end, when it is known which variables never change and which tests choose files.
#ifndef URO_FRONTEND_CHECK_DOUBT_H
#define URO_FRONTEND_CHECK_DOUBT_H

#include "frontend/typed.h"

typedef struct Checker Checker;
typedef struct Known Known;

typedef struct {
    Span span;
    const char *message;
    const char *hint;
    // If this node chooses the files of a command that changes them, the doubt is an error.
    // NULL for one that is never more than a warning.
    const Node *test;
} Doubt;

// The operands of a comma, before they were gathered into one list.
typedef struct {
    const Syntax *syntax;
    Nodes items;
} Comma;

typedef struct {
    ARRAY(Doubt) all; // in a session, those of the earlier entries come first
    int earlier_count;
    ARRAY(Comma) commas;
    bool has_put;                  // there was such a statement before this one
    Nodes bare_sorts;              // statements of the form `l order by KEY`
    ARRAY(const Known *) of_nodes; // by id; see known.h
    ARRAY(const Known *) of_variables;
    unsigned traits; // of all the script's literals together
} Doubts;

// ---- doubt.c

void note_doubt(Checker *checker, Doubt doubt);

// Looks for more in the whole tree, which must have no errors, and reports them all.
void settle_doubts(Checker *checker);

// Reports those that were noted so far, where there is no whole tree.
void warn_of_doubts(Checker *checker);

// ---- doubt_comma.c

void note_comma(Checker *checker, const Syntax *syntax, Nodes items);
void doubt_commas(Checker *checker);

// ---- doubt_command.c

void doubt_paths(Checker *checker, const Node *call);
void doubt_time_pattern(Checker *checker, const Node *call);

// Whether it is a loop over a listing or some of one, whose body never asks which file it is at.
bool ignores_its_files(const Checker *checker, const Node *loop);
void doubt_command_in_such_loop(Checker *checker, const Node *command, const Node *loop);

// ---- doubt_comparison.c

// `test` orders these two, which are as they were before any cast.
void doubt_order(Checker *checker, const Node *test, const Node *one, const Node *other,
                 Span focus);
void doubt_list_equality(Checker *checker, const Node *comparison);
void doubt_search_in_text(Checker *checker, const Node *search);

// For the top of a chain of `and`, or of `or`.
void doubt_logic(Checker *checker, const Node *chain);

// ---- doubt_text.c

// `is_negated` if a `not` stands right before the node.
void doubt_text_test(Checker *checker, const Node *node, bool is_negated);

// ---- slice.c

// For each doubt, a command that changes files which its test chooses, or NULL.
const Node **find_chosen_commands(Checker *checker, Arena *arena);

#endif
