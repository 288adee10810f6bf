// Building the nodes of the typed tree.
#ifndef URO_FRONTEND_CHECK_NODE_H
#define URO_FRONTEND_CHECK_NODE_H

#include "frontend/check/checker.h"

const Type *type_of_kind(const Checker *checker, TypeKind kind);
const Type *text_list_type(Checker *checker);
Node *new_node(Checker *checker, NodeKind kind, const Type *type, Span span);
void add_operand(Checker *checker, Node *node, Node *operand);
Node *node_with(Checker *checker, NodeKind kind, const Type *type, Span span, Nodes operands);
Node *new_statement(Checker *checker, NodeKind kind, Span span, Nodes operands);
Node *invalid_node(Checker *checker, Span span);
bool is_invalid(const Node *node);
bool any_invalid(Nodes nodes);
bool are_fixed(Nodes nodes);
Node *whole_constant(Checker *checker, TypeKind kind, int64_t value, Span span);
Node *number_constant(Checker *checker, Number number, Span span);
Node *text_constant(Checker *checker, Text text, Span span);
Node *read_variable(Checker *checker, Variable *variable, Span span);
Node *take_variable(Checker *checker, Variable *variable, Span span);
Node *let(Checker *checker, Variable *variable, Node *value, Node *body);

// Whether a result, an effect or an error could tell which of the two ran first.
bool order_matters(const Node *one, const Node *other);

// Whether the node changes a place that passes the test.
typedef bool PlaceTest(const Node *place, const void *data);
bool any_place(const Node *node, PlaceTest *passes, const void *data);

// A list of nodes that lasts until the end of the enclosing block.
#define NODES(...)                                                                                 \
    ((Nodes){.items = (Node *[]){__VA_ARGS__},                                                     \
             .count = (int)(sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *))})
#define NO_NODES ((Nodes){0})

// Reports an error and gives the node that stands for it.
#define REFUSE(checker, span, ...)                                                                 \
    (report_error((checker)->unit, span, __VA_ARGS__), invalid_node(checker, span))

#endif
