// Building the nodes of the typed tree.
#include "frontend/check/node.h"

// Later passes recurse over the tree, and a long chain of `+` is as deep as it is long.
enum { MAX_HEIGHT = 10000 };
// All the parts of an expression are alive at once, which makes each costly to compile.
enum { MAX_WIDTH = 50000 };

const Type *type_of_kind(const Checker *checker, TypeKind kind) {
    return simple_type(checker->types, kind);
}

const Type *text_list_type(Checker *checker) {
    return list_type(checker->types, type_of_kind(checker, TYPE_TEXT));
}

Node *new_node(Checker *checker, NodeKind kind, const Type *type, Span span) {
    Node *node = NEW(checker->arena, Node);
    node->kind = kind;
    node->id = checker->program->node_count++;
    node->type = type;
    node->span = node->focus = span;
    node->is_fixed = kind == NODE_CONSTANT;
    if (node->id == OPERATION_LIMIT) {
        report_error(checker->unit, span, "the script has more than %d operations",
                     OPERATION_LIMIT);
        report_hint(checker->unit, "use loops for what repeats, and read data with `lines(path)`");
    }
    return node;
}

// A list of constants is data, and needs no code.
static bool has_room_for(const Node *node, const Node *operand) {
    return node->operands.count < MAX_WIDTH || node->type->kind == TYPE_VOID ||
           (node->kind == NODE_LIST && operand->kind == NODE_CONSTANT);
}

void add_operand(Checker *checker, Node *node, Node *operand) {
    bool is_too_deep = operand->height >= MAX_HEIGHT;
    if (is_too_deep || !has_room_for(node, operand)) {
        if (!checker->is_too_large) {
            report_error(checker->unit, operand->focus,
                         is_too_deep ? "this expression is more than %d operations deep"
                                     : "this expression has more than %d parts",
                         is_too_deep ? MAX_HEIGHT : MAX_WIDTH);
            report_hint(checker->unit, "split it into several statements");
        }
        checker->is_too_large = true;
        operand = invalid_node(checker, operand->span);
    }
    APPEND(checker->arena, node->operands, operand);
    node->actions |= operand->actions;
    if (operand->height >= node->height)
        node->height = operand->height + 1;
}

Node *node_with(Checker *checker, NodeKind kind, const Type *type, Span span, Nodes operands) {
    if (any_invalid(operands) || type->kind == TYPE_INVALID)
        return invalid_node(checker, span);
    Node *node = new_node(checker, kind, type, span);
    FOR_EACH (operand, operands)
        add_operand(checker, node, *operand);
    return node;
}

Node *new_statement(Checker *checker, NodeKind kind, Span span, Nodes operands) {
    Node *node = new_node(checker, kind, type_of_kind(checker, TYPE_VOID), span);
    FOR_EACH (operand, operands)
        add_operand(checker, node, *operand);
    return node;
}

Node *invalid_node(Checker *checker, Span span) {
    return new_node(checker, NODE_INVALID, type_of_kind(checker, TYPE_INVALID), span);
}

bool is_invalid(const Node *node) {
    return node->type->kind == TYPE_INVALID;
}

bool any_invalid(Nodes nodes) {
    FOR_EACH (node, nodes)
        if (is_invalid(*node))
            return true;
    return false;
}

bool are_fixed(Nodes nodes) {
    FOR_EACH (node, nodes)
        if (!(*node)->is_fixed)
            return false;
    return true;
}

Node *whole_constant(Checker *checker, TypeKind kind, int64_t value, Span span) {
    Node *node = new_node(checker, NODE_CONSTANT, type_of_kind(checker, kind), span);
    if (kind == TYPE_NUMBER) {
        node->number = (Number){.coefficient = value};
        node->is_literal = true;
    } else {
        node->whole = value;
    }
    return node;
}

Node *number_constant(Checker *checker, Number number, Span span) {
    Node *node = whole_constant(checker, TYPE_NUMBER, 0, span);
    node->number = number;
    return node;
}

Node *text_constant(Checker *checker, Text text, Span span) {
    Node *node = new_node(checker, NODE_CONSTANT, type_of_kind(checker, TYPE_TEXT), span);
    node->text = text;
    return node;
}

Node *read_variable(Checker *checker, Variable *variable, Span span) {
    Node *node = new_node(checker, NODE_VARIABLE, variable->type, span);
    node->variable = variable;
    node->is_fixed = variable->is_fixed;
    variable->is_read = true;
    return node;
}

Node *take_variable(Checker *checker, Variable *variable, Span span) {
    Node *node = read_variable(checker, variable, span);
    node->kind = NODE_TAKE;
    return node;
}

Node *let(Checker *checker, Variable *variable, Node *value, Node *body) {
    Node *node = node_with(checker, NODE_LET, body->type, body->span, NODES(value, body));
    node->variable = variable;
    return node;
}

static bool is_plain(const Node *node) {
    if (is_cast(node, CAST_WIDEN) || is_cast(node, CAST_TO_COUNT) || is_cast(node, CAST_TO_TEXT) ||
        node->kind == NODE_FIELD)
        return is_plain(operand(node, 0));
    return node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE;
}

bool order_matters(const Node *one, const Node *other) {
    return (one->actions | other->actions) & ACTS_ON_VARIABLES ||
           (!is_plain(one) && !is_plain(other));
}

bool any_place(const Node *node, PlaceTest *passes, const void *data) {
    if (!(node->actions & ACTS_ON_VARIABLES))
        return false;
    FOR_EACH (each, node->operands)
        if (any_place(*each, passes, data))
            return true;
    return node->is_place && passes(node, data);
}
