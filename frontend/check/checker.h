// What the files of the checker share.
//
// The checker walks the syntax tree once and builds the typed tree bottom up. After an error it
// gives an invalid node, which fits everywhere in silence, so one mistake is reported once.
#ifndef URO_FRONTEND_CHECK_CHECKER_H
#define URO_FRONTEND_CHECK_CHECKER_H

#include "frontend/check/narrow.h"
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
    bool is_resolving;
    bool is_script_variable; // which a function cannot see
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
    int clock;             // ticks at every change of a variable
    int earlier_variables; // how many a session had before this entry; those may be defined anew
    bool is_too_large;
    ARRAY(const Syntax *) hidden_properties; // names read in list operations; see files.c
};

// ---- script.c: the whole

void start_checker(Checker *checker, Unit *unit, Program *program);
// The passes over a whole typed tree, which must have no errors.
void finish_program(Checker *checker);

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
bool are_fixed(Nodes nodes);
Node *whole_constant(Checker *checker, TypeKind kind, int64_t value, Span span);
Node *number_constant(Checker *checker, Number number, Span span);
Node *text_constant(Checker *checker, Text text, Span span);
Node *read_variable(Checker *checker, Variable *variable, Span span);
Node *take_variable(Checker *checker, Variable *variable, Span span);
Node *let(Checker *checker, Variable *variable, Node *value, Node *body);

// Whether a result, an effect or an error could tell which of the two ran first.
bool order_matters(const Node *one, const Node *other);
bool may_change(const Node *node, const Variable *variable);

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
Node *refuse_unknown_type(Checker *checker, const Syntax *syntax);

// ---- cast.c: the pyramid

enum { NO_CAST = -1, ADAPT_COST = 1, STEP_COST = 4 };

// How far `target` is from the value: 0 for its own type, or NO_CAST.
int cast_cost(Checker *checker, const Node *value, const Type *target);
int type_distance(Checker *checker, const Type *from, const Type *to);
int element_distance(Checker *checker, const Type *from, const Type *to);

// The next type on the way from `from` to `to`, or NULL at the bottom.
const Type *step_toward(Checker *checker, const Type *from, const Type *to);

// Wraps `value` in one cast per step down the pyramid. Returns NULL if `target` is not below it.
Node *coerce(Checker *checker, Node *value, const Type *target);
Node *coerce_element(Checker *checker, Node *value, const Type *element);

// Any value as Text, a list or an optional too.
Node *as_text(Checker *checker, Node *value);

// Makes the Integer that a count is computed as the Number that a script sees.
Node *widen_count(Checker *checker, Node *count);
Node *value_of_member(Checker *checker, Node *member);

// For a variant that is known to hold `type`, or one of its members.
Node *narrow_to(Checker *checker, Node *variant, const Type *type);

// ---- adapt.c: literals, which take the type that is wanted

int adaptation_cost(Checker *checker, const Node *literal, const Type *target);
Node *adapt(Checker *checker, Node *literal, const Type *target);

// For a constant expression that is no literal.
bool adapts_as_real(const Node *value, const Type *target);
Node *adapt_as_real(Checker *checker, Node *value);

// ---- unify.c

// The first type that all the values cast to, or NULL.
const Type *common_type(Checker *checker, Nodes values);

// Casts the values to their common type, or reports that they have none and returns false.
bool unify(Checker *checker, Nodes values, Span span);

// The same for the parts of a literal, which may yet be wanted as members of a variant.
bool unify_or_mix(Checker *checker, Nodes values, Span span);
void settle_mixture(Checker *checker, const Node *literal);
void refuse_mixtures(Checker *checker);

// ---- require.c: casts that report their failure

// `role` completes "... must be a Number".
Node *require(Checker *checker, Node *value, const Type *target, const char *role);
Node *require_kind(Checker *checker, Node *value, TypeKind kind, const char *role);

// A list stays as it is, and anything else becomes a list of texts.
Node *as_list(Checker *checker, Node *value);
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
Node *apply_form(Checker *checker, const Builtin *builtin, Nodes arguments, Span span);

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

// Reports the first item that does not cast, as `require` does.
Node *require_gathered(Checker *checker, Nodes items, const Type *element, const char *role,
                       Span span);

// ---- chain.c

Node *check_step(Checker *checker, const Syntax *syntax);
Node *counted_step(Checker *checker, Step kind, Node *list, Node *count, Span focus);

// Sorts by the keys that are the children of `syntax` from the second on.
Node *check_order(Checker *checker, Node *list, const Syntax *syntax);

// ---- range.c

Node *check_range(Checker *checker, const Syntax *syntax);
Node *range_of_bounds(Checker *checker, const Bounds *bounds, Span span);

// Returns NULL if the list is no range that could tell at once.
Node *range_contains(Checker *checker, Node *list, Node *value, Span span);
void refuse_endless_lists(Checker *checker, const Node *node);

// ---- map.c

Node *check_map_literal(Checker *checker, const Syntax *syntax);

// What a message calls a key of this map or set.
const char *role_of_key(const Type *map);
Node *look_up(Checker *checker, Node *map, const Syntax *syntax);
Node *map_has(Checker *checker, Node *map, Node *key, Span span);
Node *map_get(Checker *checker, Node *map, Node *key, Span span);

// What a NODE_LOOKUP that creates its key would find, without creating it.
Node *value_or_zero(Checker *checker, const Node *lookup);

// Makes `node` read the entries of its first operand. The caller adds the element.
void bind_entry(Checker *checker, Node *node);

// The keys for part 0, and the values for part 1.
Node *map_parts(Checker *checker, Node *map, int part, Span span);

// ---- time.c

Node *check_time_form(Checker *checker, const Syntax *syntax);

// Gives the one Time, or the items if the comma of an AT_CLOCK is an ordinary one.
Nodes check_at_clock(Checker *checker, const Syntax *syntax);

// ---- period.c

Node *check_period(Checker *checker, const Syntax *syntax);
Node *check_move(Checker *checker, const Syntax *syntax);

// Whether it is a period with months or longer units, which is no value and can only move a Time.
bool is_calendar_period(const Syntax *syntax);
Node *move_by_period(Checker *checker, Node *time, Operator operation, const Syntax *period);
Node *add_time_to_period(Checker *checker, const Syntax *period, Node *time);

// ---- variant.c: variants and optionals

bool is_none(const Name *name);
Node *none_constant(Checker *checker, Span span);
Node *holds_member(Checker *checker, Node *variant, int member, Span span);
Node *check_type_test(Checker *checker, const Syntax *syntax);

// The name of the value's type, or of the member that a variant holds.
Node *name_of_type(Checker *checker, Node *value, Span span);
Node *check_otherwise(Checker *checker, const Syntax *syntax);

// Returns NULL unless one side is `none`.
Node *try_test_for_none(Checker *checker, Operator operation, Node *left, Node *right, Span focus);

// ---- annotation.c, record.c: written types

const Type *resolve_type(Checker *checker, const Syntax *syntax);

// The types that `A | B` or `A?` joins, each once.
void add_members(Checker *checker, Type *variant, const Syntax *syntax);
void add_member(Checker *checker, Type *variant, const Type *member);
const Type *variant_of_members(Checker *checker, const Type *gathered);

// Reports and gives the invalid type if values of this one cannot be told apart.
const Type *require_equality(Checker *checker, const Type *type, Span span);
void add_fields(Checker *checker, Type *record, const Syntax *syntax);
Node *construct_record(Checker *checker, const Type *record, const Syntax *syntax);

// Returns NULL if the value is no record with this field.
Node *record_field(Checker *checker, Node *record, const Syntax *syntax);

// ---- declared.c: the script's own types

void declare_types(Checker *checker, const Syntax *script);

// The type that the script or the language declares under this name, or NULL. A variant's members
// are there only if `is_whole` asks for them.
const Type *find_declared_type(Checker *checker, const Syntax *syntax, bool is_whole);

// An enumeration as the list of its members, a range type as its range; NULL for other types.
Node *values_of_type(Checker *checker, const Type *type, Span span);
Node *enum_member(Checker *checker, const Type *type, const Syntax *field);

// ---- set.c

Node *set_of(Checker *checker, Node *list, Span span);
Node *intersect(Checker *checker, Node *one, Node *other, Span span);

// The set or map, taken over, with these keys added or removed.
Node *change_keys(Checker *checker, Node *set, Node *keys, bool adds, Span span);
Node *gather_keys(Checker *checker, const Type *set, Nodes items);

// ---- closure.c: functions as values

Node *check_lambda(Checker *checker, const Syntax *syntax);
Node *function_as_value(Checker *checker, Function *function, Span span);
Node *apply_function(Checker *checker, Node *callee, Nodes arguments, Span span);

// ---- function.c

// Reports and returns false if the script has given the name to a function or a type already.
bool claim_name(Checker *checker, const Syntax *declaration);
void declare_functions(Checker *checker, const Syntax *script);
void check_functions(Checker *checker, const Syntax *script);
// `first` is the id of the first function that `script` declares.
void check_bodies(Checker *checker, const Syntax *script, int first);
Node *call_function(Checker *checker, Function *function, Nodes arguments, Span span);
Function *declare_function(Checker *checker, const Syntax *syntax);
void require_return(Checker *checker, const Function *function);
Node *check_return(Checker *checker, const Syntax *syntax);

// Whether control can reach the end of the statement.
bool falls_through(const Node *statement);

// ---- foreign.c: functions that cross the border to C

// NULL if C has no numeric type of this name.
const CType *c_type_named(const Name *name);

// A type in the signature of a C function, as the script sees it.
const Type *resolve_c_type(Checker *checker, const Syntax *syntax, const CType **c_type);
Foreign *declare_foreign(Checker *checker, const Syntax *syntax);

// Reports the parameters and the result that cannot cross.
void check_border(Checker *checker, const Function *function, const Syntax *syntax);

// The parameter's type, except that an integer of C takes an Integer or a Number as it comes.
const Type *type_to_pass(Checker *checker, const Function *function, int position,
                         const Node *argument);
void check_exports(Checker *checker);

// ---- host.c: what embedding adds

// Reports and returns false if the host forbids one of these Capabilities.
bool has_capability(Checker *checker, unsigned capabilities, Span span);

// Makes the statements of an expression the body of the function that declares its inputs.
const Syntax *as_function(Checker *checker, const Syntax *script);
Node *give_result(Checker *checker, Node *value);

// ---- order.c: what needs what first

void order_constants(Checker *checker);
void find_free_constants(Checker *checker);
void find_recursion(Checker *checker);

// ---- place.c

// The same node, now as something to be changed, or an error.
Node *as_place(Checker *checker, Node *value);
Node *check_place(Checker *checker, const Syntax *syntax);

// Computes `value` once, as a statement of `block`, and gives a node that reads it.
Node *keep_in(Checker *checker, Node *block, const char *name, Node *value);

// Moves the positions in `place` out into `block`, and gives a node that reads the same place.
Node *pin_place(Checker *checker, Node *block, Node *place);

// The block with this as its last statement, or the statement alone if the block is empty.
Node *after_block(Checker *checker, Node *block, Node *statement);

// For a `ref` parameter of this type.
Node *lend(Checker *checker, Node *value, const Type *type);
Node *assign(Checker *checker, Node *place, Node *value, Span span);

typedef struct {
    Node *node;
    Node *argument; // what the new value reads it as
} Update;

Update start_update(Checker *checker, Node *place, Node *argument, Span span);
// The same, where the argument is meant for a part of the place, which has the type `part`.
Update start_part_update(Checker *checker, Node *place, const Type *part, Node *argument,
                         Span span);
Node *old_value(Checker *checker, Update update);
Node *finish_update(Checker *checker, Update update, Node *value);

// ---- assignment.c, swap.c, change.c

Node *check_assignment(Checker *checker, const Syntax *syntax);
Node *check_declaration(Checker *checker, const Syntax *syntax);
Node *declaration(Checker *checker, Variable *variable, Node *value, Span span);

// A place, or with `*field` set, the place whose field that is and which has no address of its own.
Node *check_target(Checker *checker, const Syntax *syntax, const Syntax **field);
Node *change_field(Checker *checker, const Syntax *syntax, const Syntax *field, Node *place,
                   Node *argument);
Node *check_swap(Checker *checker, const Syntax *syntax);
Node *check_list_change(Checker *checker, const Syntax *syntax);
Node *push_element(Checker *checker, Node *list, Node *element, Span span);

// ---- files.c

Node *check_file_command(Checker *checker, const Syntax *syntax);
Node *check_log(Checker *checker, const Syntax *syntax);

// A stream that is in each directory of the list while it gives that one's name.
Node *visit_directories(Checker *checker, const Syntax *list, Span focus);
Node *check_count_inside(Checker *checker, const Syntax *syntax);
bool is_location(const Name *name);
Node *assign_location(Checker *checker, const Syntax *syntax);
void note_variable_read(Checker *checker, const Syntax *name);

// The rules that need the whole script, with its functions.
void finish_files(Checker *checker);

// ---- loop.c

Node *check_inside(Checker *checker, const Syntax *syntax);
Node *check_repeat(Checker *checker, const Syntax *syntax);
Node *check_for(Checker *checker, const Syntax *syntax);
Node *check_while(Checker *checker, const Syntax *syntax);
Node *check_jump(Checker *checker, const Syntax *syntax);

// ---- statement.c

Node *check_statement(Checker *checker, const Syntax *syntax);
Node *check_block(Checker *checker, const Syntax *syntax);

// A statement that raises a run-time error if the condition holds.
Node *failure_if(Checker *checker, Node *condition, const char *message, Span span);

// Whether it declares a function or a type, and so is no statement.
bool is_declaration(const Syntax *syntax);

// Checks a body in which, outside any loop, `this` is "" and `index` is 0.
Node *check_outermost(Checker *checker, const Syntax *syntax);

#endif
