// What the rewrites share.
#ifndef URO_IR_REWRITE_REWRITER_H
#define URO_IR_REWRITE_REWRITER_H

#include "ir/analysis/analysis.h"
#include "ir/analysis/log.h"

typedef struct {
    Arena *arena;
    Program *program;
    OptimisationLog *log;
    Nodes trees;
    const Analysis *analysis; // for chain.c; it knows nothing of the nodes that are made there
} Rewriter;

// ---- rewrite.c

// A node without operands, at the place of `origin` in the source.
Node *make_node(Rewriter *rewriter, NodeKind kind, const Type *type, const Node *origin);
Node *copy_tree(Rewriter *rewriter, const Node *node);
Variable *copy_variable(Rewriter *rewriter, const Variable *variable);
Node *make_read(Rewriter *rewriter, Variable *variable, const Node *origin);
Node *make_let(Rewriter *rewriter, Variable *variable, Node *value, Node *body);

// ---- inline.c, fold.c: passes over all the trees

void inline_calls(Rewriter *rewriter);
void fold_constants(Rewriter *rewriter);

// ---- text.c, move.c: rules

// Changes a node whose operands have been rewritten, in place, or leaves it.
typedef void Rule(Rewriter *rewriter, Node *node);

Rule compile_pattern, take_one_piece, move_into_result;

// ---- chain.c

void plan_chains(Rewriter *rewriter, Node *tree);

#endif
