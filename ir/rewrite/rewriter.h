// What the rewrites share.
#ifndef URO_IR_REWRITE_REWRITER_H
#define URO_IR_REWRITE_REWRITER_H

#include "ir/analysis/analysis.h"
#include "ir/analysis/log.h"

typedef struct {
    Arena *arena;
    Program *program;
    Types *types; // the checked program's, which all of its copies must agree with
    OptimisationLog *log;
    Nodes trees;
    const Analysis *analysis; // from lookup.c on; it knows nothing of the nodes made since
    struct Mover *mover;      // move.c
} Rewriter;

// Changes a node in place, or leaves it.
typedef void Rule(Rewriter *rewriter, Node *node);

// ---- rewrite.c

// A node without operands, at the place of `origin` in the source.
Node *make_node(Rewriter *rewriter, NodeKind kind, const Type *type, const Node *origin);
Node *copy_tree(Rewriter *rewriter, const Node *node);
Variable *copy_variable(Rewriter *rewriter, const Variable *variable);
Variable *make_variable(Rewriter *rewriter, const Node *value);
Node *make_read(Rewriter *rewriter, Variable *variable, const Node *origin);
Node *make_let(Rewriter *rewriter, Variable *variable, Node *value, Node *body);

// A record whose fields have no names.
const Type *make_record_type(Rewriter *rewriter, const char *name, Nodes fields);
Node *make_constant(Rewriter *rewriter, TypeKind kind, int64_t value, const Node *origin);

// Turns the node into a call of a built-in, with the operands that it has.
void make_call(Rewriter *rewriter, Node *node, const char *row, const Type *helper_type);

// Turns the node into a LET that computes one of its operands before the others.
void hold_operand_first(Rewriter *rewriter, Node *node, int position);

// Visits the top of each tree that may run many times: a function's body, or a part of a turn.
void visit_repeated(Rewriter *rewriter, Rule *visit);

// ---- inline.c, fold.c, move.c: passes over all the trees

void inline_calls(Rewriter *rewriter);
void fold_constants(Rewriter *rewriter);
void move_values(Rewriter *rewriter);

// ---- text.c, view.c: rules for a node whose operands have been rewritten

Rule compile_pattern, take_one_piece, view_in_place;

// ---- reuse.c, measure.c, lookup.c: rules for a tree that may run many times

Rule reuse_lists, measure_first, share_lookups;

// ---- top.c, divide.c: passes over the chains that read files

// `lines` or `rows`, if the list streams from one of those, and else NULL.
const Node *input_of_chain(const Node *list);
void bound_sorts(Rewriter *rewriter);
void divide_chains(Rewriter *rewriter);

// ---- chain.c

// Whether a `first` of a sort could compute its count before the sort, with no remark if it could.
bool can_count_first(Rewriter *rewriter, const Node *first);

void plan_chains(Rewriter *rewriter, Node *tree);

#endif
