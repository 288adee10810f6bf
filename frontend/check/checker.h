// What the files of the checker share.
//
// The checker walks the syntax tree once and builds the typed tree bottom up. After an error it
// gives an invalid node, which fits everywhere in silence, so one mistake is reported once.
#ifndef URO_FRONTEND_CHECK_CHECKER_H
#define URO_FRONTEND_CHECK_CHECKER_H

#include "frontend/typed.h"

typedef ARRAY(const Signature *) Overloads;

// What a name means at the point being checked.
typedef struct {
    Variable *variable;
    Overloads overloads;
    bool has_overloads; // the table of built-ins has been searched for it
} Meaning;

typedef struct {
    Variable *variable;
    const Name *name;
    Variable *hidden; // what the name meant before
} Binding;

typedef struct {
    Unit *unit;
    Arena *arena;
    Program *program;
    Types *types;
    ARRAY(Meaning *) meanings; // by name
    ARRAY(Binding) bindings;   // of every open scope, the innermost last
    int scope_start;           // the first binding of the innermost
    const Name *this_name;
    const Name *index_name;
    int loop_depth;
    int clock; // ticks at every change of a variable
    bool is_too_deep;
} Checker;

// ---- node.c: building nodes

const Type *type_of_kind(const Checker *checker, TypeKind kind);
const Type *text_list_type(Checker *checker);
Node *new_node(Checker *checker, NodeKind kind, const Type *type, Span span);
void add_operand(Checker *checker, Node *node, Node *operand);
Node *node_with(Checker *checker, NodeKind kind, const Type *type, Span span, Nodes operands);
Node *new_statement(Checker *checker, NodeKind kind, Span span, Nodes operands);
Node *invalid_node(Checker *checker, Span span);
bool is_invalid(const Node *node);
bool any_invalid(Nodes nodes);
Node *whole_constant(Checker *checker, TypeKind kind, int64_t value, Span span);
Node *text_constant(Checker *checker, Text text, Span span);
Node *read_variable(Checker *checker, Variable *variable, Span span);
Node *take_variable(Checker *checker, Variable *variable, Span span);
Node *let(Checker *checker, Variable *variable, Node *value, Node *body);

// A list of nodes that lasts until the end of the enclosing block.
#define NODES(...)                                                                                 \
    ((Nodes){.items = (Node *[]){__VA_ARGS__},                                                     \
             .count = (int)(sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *))})
#define NO_NODES ((Nodes){0})

// Reports an error and gives the node that stands for it.
#define REFUSE(checker, span, ...)                                                                 \
    (report_error((checker)->unit, span, __VA_ARGS__), invalid_node(checker, span))

// ---- scope.c: names

const Name *name_of(Checker *checker, const char *text);
Meaning *meaning_of(Checker *checker, const Name *name);

// Returns what `close_scope` needs to go back to the scope outside.
int open_scope(Checker *checker);
void close_scope(Checker *checker, int outer);

// Makes a variable that no name refers to yet.
Variable *new_variable(Checker *checker, const Name *name, const Type *type, Span span);
Variable *temporary(Checker *checker, const char *name, const Node *value);
void bind_name(Checker *checker, const Name *name, Variable *variable);
Variable *declare(Checker *checker, const Name *name, const Type *type, Span span);
Variable *find_variable(Checker *checker, const Name *name);
bool is_in_this_scope(const Checker *checker, const Variable *variable);
Node *read_this(Checker *checker, Span span);

// ---- suggest.c: "did you mean"

Node *refuse_unknown_name(Checker *checker, const Syntax *syntax);
Node *refuse_unknown_function(Checker *checker, const Syntax *syntax);
Node *refuse_unknown_field(Checker *checker, const Syntax *syntax, const Type *receiver);

// ---- cast.c: the pyramid

enum { NO_CAST = -1 };

// How far `target` is from the value: 0 for its own type, or NO_CAST.
int cast_cost(Checker *checker, const Node *value, const Type *target);

// Wraps `value` in one cast per step down the pyramid. Returns NULL if `target` is not below it.
Node *coerce(Checker *checker, Node *value, const Type *target);

// The same, but reports a failure. `role` completes "... must be a Number".
Node *require(Checker *checker, Node *value, const Type *target, const char *role);
Node *require_kind(Checker *checker, Node *value, TypeKind kind, const char *role);

// A list stays as it is, and a single value becomes a list of one text.
Node *as_list(Checker *checker, Node *value);

// Any value as Text, a list too.
Node *as_text(Checker *checker, Node *value);

// Makes the Integer that a count is computed as the Number that a script sees.
Node *widen_count(Checker *checker, Node *count);

// The first type that all the values cast to, or NULL.
const Type *common_type(Checker *checker, Nodes values);

// Casts the values to their common type, or reports that they have none and returns false.
bool unify(Checker *checker, Nodes values, Span span);

// The value as it was written, without the casts around it.
Node *without_casts(Node *value);
void hint_conversion(Checker *checker, const Type *from, const Type *to);

// "a Number", "an Integer"
const char *a_type(Checker *checker, const Type *type);

// ---- expression.c

// Gives an error for a call that has no value, where `check_any` does not.
Node *check_expression(Checker *checker, const Syntax *syntax);
Node *check_any(Checker *checker, const Syntax *syntax);
Node *check_condition(Checker *checker, const Syntax *syntax);
Nodes check_children(Checker *checker, const Syntax *syntax);

static inline const Syntax *child(const Syntax *syntax, int position) {
    return position < syntax->children.count ? syntax->children.items[position] : NULL;
}

// ---- arithmetic.c

Node *check_sum(Checker *checker, const Syntax *syntax);
Node *check_negate(Checker *checker, const Syntax *syntax);
Node *apply_operator(Checker *checker, Operator operation, Node *left, Node *right, Span focus);
Node *join_texts(Checker *checker, Nodes pieces, Span span);

// ---- comparison.c

Node *compare(Checker *checker, Operator operation, Node *left, Node *right, Span focus);
Node *check_between(Checker *checker, const Syntax *syntax);
Node *check_in(Checker *checker, const Syntax *syntax);
Node *contains(Checker *checker, Node *list, Node *value, Span span);

// ---- pattern.c

Node *check_like(Checker *checker, const Syntax *syntax);

// ---- overload.c: choosing among the rows of a built-in

Overloads overloads_of(Checker *checker, const Name *name);

// Returns NULL if no row takes these arguments.
Node *try_builtin(Checker *checker, const char *name, Nodes arguments, Span span);
Node *call_builtin(Checker *checker, const char *name, Nodes arguments, Span span);

// ---- call.c

Node *check_name(Checker *checker, const Syntax *syntax);
Node *check_call(Checker *checker, const Syntax *syntax);
Node *check_field(Checker *checker, const Syntax *syntax);

// Returns NULL if the value has no such field.
Node *try_field(Checker *checker, Node *receiver, const Syntax *syntax);

// ---- form.c: built-ins that are made of other parts

// Returns NULL if the form leaves these arguments to the other rows of its name.
Node *apply_form(Checker *checker, const Builtin *form, Nodes arguments, Span span);

// ---- list.c

Node *check_list(Checker *checker, const Syntax *syntax);
Node *check_comma(Checker *checker, const Syntax *syntax);
Node *list_literal(Checker *checker, Nodes elements, const Type *element, Span span);
Node *index_list(Checker *checker, Node *list, const Syntax *syntax);
Node *count_of(Checker *checker, Node *list, Span span);

Node *concatenate(Checker *checker, Nodes lists, Span span);

// The same list, but no stream.
Node *built_whole(Checker *checker, Node *list);

// The operands of a comma list, each with its own type, or else the one expression.
Nodes check_items(Checker *checker, const Syntax *syntax);

// Joins items and lists into one list of `element`. Returns NULL if one does not cast to it.
Node *gather(Checker *checker, Nodes items, const Type *element, Span span);
Node *gather_texts(Checker *checker, Nodes items, Span span);

// ---- chain.c

Node *check_step(Checker *checker, const Syntax *syntax);
Node *counted_step(Checker *checker, Step kind, Node *list, Node *count, Span focus);

// Sorts by the keys that are the children of `syntax` from the second on.
Node *check_order(Checker *checker, Node *list, const Syntax *syntax);

// ---- time.c

Node *check_time_form(Checker *checker, const Syntax *syntax);

// Gives the one Time, or the items if the comma of an AT_CLOCK is an ordinary one.
Nodes check_at_clock(Checker *checker, const Syntax *syntax);

// ---- assignment.c

Node *check_assignment(Checker *checker, const Syntax *syntax);
Node *check_swap(Checker *checker, const Syntax *syntax);
Node *check_list_change(Checker *checker, const Syntax *syntax);
Node *declaration(Checker *checker, Variable *variable, Node *value, Span span);

// ---- loop.c

Node *check_repeat(Checker *checker, const Syntax *syntax);
Node *check_while(Checker *checker, const Syntax *syntax);
Node *check_jump(Checker *checker, const Syntax *syntax);

// ---- statement.c

Node *check_block(Checker *checker, const Syntax *syntax);

#endif
