// The typed tree: what a script means. Names are resolved, every node has a type, every conversion
// is a NODE_CAST, and most operators and statements have become calls of built-ins.
// Statements are nodes of TYPE_VOID. The comment on each kind lists its operands, which
// run in the order of evaluation.h.
#ifndef URO_FRONTEND_TYPED_H
#define URO_FRONTEND_TYPED_H

#include "frontend/foreign.h"
#include "frontend/signature.h"
#include "frontend/syntax.h"

typedef struct Node Node;
typedef struct Variable Variable;
struct Variable {
    const Name *name;
    const Type *type;
    int id; // counts up from 0 in the order of declaration
    Span span;
    const Type *wider_type;  // of the original, if this is a copy that was captured while narrowed
    const Node *first_value; // NULL unless it was declared by a statement
    bool is_read;
    bool is_read_only;
    bool is_constant;
    bool is_fixed;     // a constant, or a captured copy of one, whose value is; see Node
    bool is_top_level; // a constant that functions can see
    bool is_ref;
    const Node *hoisted; // the cell that it holds for the expression around; see check/missing.h
    bool is_passed_on;   // and that takes it even if it is missing
    bool is_element;     // the `this` of a loop over a list, or of a file command
    int last_change;     // when the checker last saw it changed, on a clock of its own; 0 if never
};

typedef struct {
    const Name *name;
    Span span;
    int id; // counts up from 0
    ARRAY(Variable *) parameters;
    Variable *result;           // stands for what it returns
    ARRAY(Variable *) captures; // its own copies of the variables around it
    const Type *captured;       // a record with those as its fields
    Node *body;
    bool is_kernel;   // the leading steps of a chain, which the rewrites have taken out of it
    bool is_value;    // written as an expression, and called through a closure
    Foreign *foreign; // NULL if the script defines it; else its body is empty
    bool is_exported;
    const Variable *script_constant; // one that it reads and that only running the script computes
    bool is_faulty;                  // its header had an error, so calls are not checked
    bool is_recursive;               // every cycle of calls has at least one function with this set
    bool *takes_over; // by parameter: it is owned and not borrowed. The rewrites set this.
} Function;

// A function value is called by its type alone. It takes over what it could give back changed.
static inline bool value_takes_over(const Type *parameter, const Type *result) {
    return parameter == result && type_owns_memory(parameter);
}

typedef enum {
    CAST_WIDEN,      // a number to a kind that holds all of its values
    CAST_TO_COUNT,   // a Number to an Integer, cut toward zero and clamped
    CAST_FROM_COUNT, // the Integer that a count is computed as, to the Number that a script sees
    CAST_TO_TEXT,
    CAST_TO_LIST,    // a Text to a list of one
    CAST_ELEMENTS,   // a second operand casts `variable`, which is each element in turn
    CAST_ENTRIES,    // a map to a list; the rest is as in NODE_ENTRIES
    CAST_TO_WHOLE,   // a Number to an Integer, or an error
    CAST_TO_BOUNDED, // a Number to a range type; a second operand tests `variable`, the Number
    CAST_WRAP,       // a member to its variant
    CAST_NARROW,     // a variant to the member that it is known to hold
    CAST_TO_CELL,    // a `T?` to the cell of T
    CAST_NEEDED,     // a cell to its value, or an error that says where it was missing
    CAST_MISSING,    // a cell that is missing to a cell of another type
} Cast;

typedef struct Pattern Pattern; // see pattern.h

typedef enum {
    NODE_INVALID,
    NODE_CONSTANT, // `number`, `real`, `text`, or `whole` for the other types
    NODE_VARIABLE, // `variable`
    NODE_TAKE,     // `variable`, whose value is moved out so that it keeps a single owner
    NODE_CAST,     // `cast`: value
    NODE_BUILTIN,  // `signature`, `operation` if it is an operator: arguments...
    NODE_NOT,      // value
    NODE_AND,      // left, right
    NODE_OR,       // left, right
    NODE_CHOICE,   // condition, then, else
    NODE_COMPARE,  // `operation`: left, right, of one type
    NODE_LET,      // `variable`: its value, body
    NODE_JOIN,     // texts...
    NODE_LIKE,     // `pattern`: text; only the rewrites make it
    NODE_CALL,     // `function`: arguments...
    NODE_CLOSURE,  // `function`: the values that it captures...
    NODE_APPLY,    // function value, arguments...
    NODE_RECORD,   // fields...
    NODE_FIELD,    // `part`: record
    NODE_IS,       // `part`: variant

    NODE_LIST,      // elements...
    NODE_INDEX,     // list, position
    NODE_COUNT,     // list; an Integer
    NODE_CONTAINS,  // value, list
    NODE_CONCAT,    // lists...
    NODE_POSITIONS, // count: the Integers from 0 up to it
    // `step`, `variable`, `index`: list, then its argument or keys. Three have other operands:
    //     STEP_GROUP    list, plan         as `urt_groups_open` has them
    //     STEP_TOP      list, plan, count  as `urt_top_open` has them
    //     STEP_DIVIDED  `rows` or `lines`, the closure of a kernel, and for `lines` its required
    //     parts
    NODE_STEP,
    NODE_KEY,    // `descending`: key
    NODE_RANGE,  // from, the end if it has one, step
    NODE_MAP,    // key, value, key, value...
    NODE_LOOKUP, // `creates`: map, key
    NODE_FIND, // map, key, the result if `variable` is the key's value, the result if there is none
    NODE_ENTRIES, // map, the element for the key `variable` and the value `second`
    // `variable` is the element and `second` the total: list, the total to begin with, the next
    // total, the result. There `index` is the count of elements.
    NODE_FOLD,

    NODE_BLOCK,   // statements...
    NODE_DECLARE, // `variable`: value
    // place, value. A place is a VARIABLE, or an INDEX, LOOKUP, FIELD or CAST_NARROW of a place.
    NODE_ASSIGN,
    // place, argument, new value: there `variable` is the old value and `second` the argument.
    NODE_UPDATE,
    NODE_SWAP,  // place, place
    NODE_IF,    // condition, block, condition, block, ..., and last the block of a final `else`
    NODE_WHILE, // condition, block
    NODE_LOOP,  // `variable` if any, `index`: list, block
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_RETURN, // `variable` is the function's result: a value, unless it gives none
    NODE_KIND_COUNT,
} NodeKind;

// What the checker has to know of a node, to keep its parts in their written order. It builds the
// tree before it has seen the functions, so it takes any call to act on the world. From the end of
// inlining on there is ir/analysis/effects.h.
typedef enum {
    ACTS_ON_WORLD = 1 << 0,     // reads or changes something outside the script
    ACTS_ON_VARIABLES = 1 << 1, // changes a variable
} Acts;

// Whether a read of a variable, or of a part of one, takes the value out and leaves zero bytes.
typedef enum {
    MOVE_NONE,
    MOVE_AT_ONCE,
    MOVE_LATE, // after the later operands of its node, which still read it
} Move;

typedef ARRAY(Node *) Nodes;

struct Node {
    NodeKind kind;
    int id; // counts up from 0, for tables indexed by node
    const Type *type;
    Span span;
    Span focus;       // where a run-time error points
    unsigned actions; // of this node and all below it
    int height;
    bool is_literal;    // written as one, so it may adapt to the type that is wanted
    bool is_fixed;      // made of constants alone, or a choice between such; see adapt.c
    bool is_explicit;   // a cast that the script asked for, as with `text(x)`
    bool is_place;      // a variable, or a part of one, that stands here to be changed
    bool is_lent;       // a place that is passed to a `ref` parameter
    bool is_fused;      // a step or a count that the rewrites have left to the list before it
    bool is_merged;     // a summary of a divided chain, of which each thread makes a part
    bool is_fleeting;   // a list whose elements are gone before the buffer that they borrow from
    Move move;          // set by the rewrites, as is the next
    const Node *finder; // for a LOOKUP whose entry is kept: the one that finds it, maybe itself
    Node *before_cast;  // for a node that an adaptation or a narrowing made anew
    Nodes operands;
    Variable *variable;
    Variable *second;
    Variable *index;
    Operator operation;
    // What `T` stands for in a built-in, or the set that `unique` and `without` keep.
    const Type *helper_type;
    union {
        int64_t whole;
        Number number;
        double real;
        Complex complex;
        Text text;
        Cast cast;
        Function *function;
        int part;
        struct {
            bool creates;      // a missing key is added
            bool starts_empty; // with an empty list or set
        };
        const Signature *signature;
        const Pattern *pattern;
        Step step;
        bool descending;
        const char *empty_error; // a FOLD that has one starts from its first element
    };
};

// Where the variables of a session are kept, which all its entries share. See session.h.
typedef struct {
    ARRAY(const Variable *) variables; // those at the top level; each keeps its place for good
    int earlier_count;                 // how many of them have a value before the latest entry
    const char *symbol;                // for the latest entry's code
    // The lowering sets these: the bytes that the variables take, and those with the entry's own.
    int64_t variables_size;
    int64_t whole_size;
} SessionLayout;

typedef ARRAY(Function *) Functions;

typedef struct {
    SessionLayout *layout; // NULL unless the script is the latest entry of a session
    Types types;
    Node *script;
    Functions functions;
    Function *expression;  // one of them, if the script is an expression
    Nodes constants;       // the declarations that can be computed without running the script
    bool needs_deep_stack; // it has a recursive function or type
    bool has_foreign_functions;
    bool has_file_commands;
    bool reads_arguments;
    int node_count;
    int variable_count;
} Program;

static inline Node *operand(const Node *node, int position) {
    return node->operands.items[position];
}

static inline bool is_step(const Node *node, Step step) {
    return node->kind == NODE_STEP && node->step == step;
}

static inline bool is_cast(const Node *node, Cast cast) {
    return node->kind == NODE_CAST && node->cast == cast;
}

// Whether the node is a call of a built-in whose row has one of these flags.
static inline bool has_flag(const Node *node, unsigned flags) {
    return node->kind == NODE_BUILTIN && node->signature->builtin->flags & flags;
}

static inline Primitive primitive_of(const Node *node) {
    return node->kind == NODE_BUILTIN ? builtin_primitive(node->signature->builtin)
                                      : PRIMITIVE_NONE;
}

// Whether it is a call of `rows`.
static inline bool reads_table(const Node *node) {
    return primitive_of(node) == PRIMITIVE_ROWS;
}

// Whether the operand is a path that the node takes to the file system.
static inline PathRole path_role(const Node *node, int position) {
    return has_flag(node, BUILTIN_FILES) ? node->signature->parameters.items[position].role
                                         : PATH_NONE;
}

// The loop that `print` makes of a stream.
static inline bool is_print_loop(const Node *node) {
    return node->kind == NODE_LOOP && !node->index;
}

// NULL for an endless range.
static inline Node *range_end(const Node *range) {
    return range->operands.count == 3 ? operand(range, 1) : NULL;
}

static inline Node *range_step(const Node *range) {
    return operand(range, range->operands.count - 1);
}

// Whether it calls `function`, or makes a value of it that may be called later.
bool refers_to_function(const Node *node);

bool mentions_variable(const Node *node, const Variable *variable);

// The variable that a place is part of.
Variable *place_root(const Node *place);

// The typed tree as indented text, one node a line.
const char *describe_program(Unit *unit, const Program *program);

// Such as `Number -> Text`.
const char *describe_cast(Arena *arena, const Node *cast);

#endif
