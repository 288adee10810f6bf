// The syntax tree: a script as it was written, before names and types mean anything.
// Every node has the same form. The comment on each kind lists its children; `?` marks one that is
// NULL when it was left out.
#ifndef URO_FRONTEND_SYNTAX_H
#define URO_FRONTEND_SYNTAX_H

#include "frontend/unit.h"

typedef enum {
    OPERATOR_NONE,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_AND,
    OPERATOR_OR,
    OPERATOR_XOR,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_BEFORE,
    OPERATOR_AFTER,
} Operator;

typedef enum {
    UNIT_MILLISECOND,
    UNIT_SECOND,
    UNIT_MINUTE,
    UNIT_HOUR,
    UNIT_DAY,
    UNIT_WEEK,
    UNIT_MONTH,
    UNIT_YEAR,
    UNIT_DECADE,
    UNIT_CENTURY,
} TimeUnit;

typedef enum {
    STEP_WHERE,
    STEP_FIRST,
    STEP_LAST,
    STEP_SKIP,
    STEP_EACH,
    STEP_WITH,
    STEP_WITHOUT,
    STEP_ORDER,
    STEP_MAP,
    STEP_UNIQUE, // `-> unique`
    // The rest are not written, and typed.h describes them.
    STEP_GROUP,
    STEP_TOP,
    STEP_DIVIDED,
} Step;

typedef enum {
    SYNTAX_INVALID,   // stands for an expression whose error has been reported
    SYNTAX_LOGIC,     // `logic`
    SYNTAX_NUMBER,    // `number`, with its suffix applied
    SYNTAX_REAL,      // `real`: `1.5f`
    SYNTAX_RATIONAL,  // `number`: `3r`
    SYNTAX_IMAGINARY, // `real`: `3j`
    SYNTAX_BYTES,     // `text`
    SYNTAX_TEXT,      // `text`
    SYNTAX_TEMPLATE,  // parts..., each a TEXT or a HOLE: `$"..."`
    SYNTAX_HOLE,      // value, the TEMPLATE of its format?
    SYNTAX_NAME,      // `name`
    SYNTAX_CALL,      // `name`: arguments...; for two operators it is `<glob>` or `<matches>`
    SYNTAX_METHOD,    // `name`: receiver, arguments...
    SYNTAX_APPLY,     // callee, arguments...: a call of something that is no name
    SYNTAX_LAMBDA,    // as FUNCTION, without a name
    SYNTAX_IS_TYPE,   // value, type
    SYNTAX_FIELD,     // `name`: receiver
    SYNTAX_INDEX,     // list, position
    SYNTAX_NEGATE,    // operand
    SYNTAX_NOT,       // operand; also wraps `not in`, `not like` and `not between`
    SYNTAX_SUM,       // terms...: a whole chain of `+` and `-`
    SYNTAX_TERM,      // `operation`: operand; `focus` is its sign, and the first term's is ADD
    SYNTAX_PRODUCT,   // `operation`: left, right
    SYNTAX_LOGICAL,   // `operation`: left, right
    SYNTAX_COMPARE,   // `operation`: left, right
    SYNTAX_BETWEEN,   // value, one end, other end
    SYNTAX_IN,        // value, list
    SYNTAX_LIKE,      // value, pattern, escape?
    SYNTAX_CHOICE,    // condition, then, else
    SYNTAX_OTHERWISE, // optional, fallback
    SYNTAX_RANGE,     // from, to?, step?
    SYNTAX_MAP,       // key, value, key, value...: `[a => 1]`
    SYNTAX_NAMED,     // `name`: value; `x = 1`, for a field, a column or an option
    SYNTAX_COMMA,     // operands...
    SYNTAX_LIST,      // elements...: `[a, b]`
    SYNTAX_EMPTY_LIST,
    SYNTAX_COUNT, // list
    SYNTAX_STEP,  // `step`: list, argument?; for STEP_ORDER: list, keys...
    SYNTAX_KEY,   // `descending`: expression

    SYNTAX_GIVING,  // list, the ITEMS of `group by`?, the ITEMS of `giving`?
    SYNTAX_ITEMS,   // values..., each of which may be a NAMED
    SYNTAX_ROWS_AS, // the NAME or the CALL of `rows`, type
    SYNTAX_STYLED,  // `style`: value; what `print` or `write` is given with `as csv`

    SYNTAX_CLOCK,    // hour, minute, second?
    SYNTAX_DATE,     // `month`: day, year?
    SYNTAX_AT_CLOCK, // `may_be_list`: left, a CLOCK or AT_CLOCK: `t, 12:30`
    SYNTAX_PERIOD,   // amounts...: `1 hour 30 minutes`
    SYNTAX_AMOUNT,   // `unit`: number
    SYNTAX_MOVE,     // `operation` (BEFORE or AFTER): period, time

    SYNTAX_TYPE,          // `name`: the types between its `<` and `>`...
    SYNTAX_OPTIONAL,      // type
    SYNTAX_UNION,         // types...
    SYNTAX_FUNCTION_TYPE, // result?, parameter types...
    SYNTAX_ENUM,          // `name`: members..., each a NAMED whose value may be left out
    SYNTAX_ALIAS,         // `name`: a type or a RANGE; `type Name = ...`
    SYNTAX_PARAMETER,     // `name`, `is_ref`: type; a field of a record too
    SYNTAX_PARAMETERS,    // parameters...
    SYNTAX_FUNCTION,      // `name`, `linkage`: PARAMETERS, result type?, block or extern's library?
    SYNTAX_RECORD,        // `name`: parameters...

    SYNTAX_BLOCK,   // statements...
    SYNTAX_PRINT,   // value?
    SYNTAX_PUT,     // value
    SYNTAX_WARN,    // value
    SYNTAX_BARE,    // expression
    SYNTAX_ASSIGN,  // `operation` (NONE for `=`): place, value; `x++` is `x += 1` with `counts`
    SYNTAX_DECLARE, // `name`, `is_constant`: type?, value
    SYNTAX_SWAP,    // place, place
    SYNTAX_ADD,     // value?, place
    SYNTAX_REMOVE,  // value?, place
    SYNTAX_REVERSE, // place
    SYNTAX_ORDER,   // place, keys...
    SYNTAX_IF,      // condition, block, condition, block, ..., and last the block of a final `else`
    SYNTAX_WHILE,   // condition, block
    SYNTAX_REPEAT,  // subject, block: `X { }` and `X => STATEMENT`
    SYNTAX_FOR,     // NAME, a second NAME?, list, block
    SYNTAX_RETURN,  // value?
    SYNTAX_EXPECT,  // condition
    SYNTAX_FAIL,    // message
    SYNTAX_BREAK,
    SYNTAX_CONTINUE,
    SYNTAX_SLEEP, // seconds
    SYNTAX_EXIT,  // status?; `uroboros stop` too

    // `name` is its built-in, `manner`: list?, then a value? for each of `to`, `as` and `from`
    // that the command can have
    SYNTAX_FILE_COMMAND,
    SYNTAX_INSIDE,       // directories, block
    SYNTAX_COUNT_INSIDE, // COUNT, directories
    SYNTAX_SKIPPING,     // `name` is the listing: globs
    SYNTAX_LOG,          // `logic`
} SyntaxKind;

typedef enum { LINKAGE_PRIVATE, LINKAGE_EXPORT, LINKAGE_EXTERN } Linkage;

// The words around a file command.
typedef struct {
    bool is_forced, keeps_both, is_exact;
} CommandManner;

typedef struct Syntax Syntax;
struct Syntax {
    SyntaxKind kind;
    Span span;      // all of it
    Span focus;     // its operator or name: where an error about the operation itself points
    bool bracketed; // written inside ( )
    int height;     // of the tree below, which the parser limits so that later passes may recurse
    ARRAY(Syntax *) children;
    const Name *name;
    Operator operation;
    union {
        bool logic;
        Number number;
        double real;
        Text text;
        bool is_ref;
        bool is_constant;
        Linkage linkage;
        Step step;
        TimeUnit unit;
        int month; // from 1
        bool descending;
        bool counts;
        int style; // see runtime/tables/styles.h
        CommandManner manner;
        // Of a whole script: a block with a block for each file that it uses, or NULL. A file comes
        // after those that it uses itself.
        Syntax *used;
        // The node is a whole operand of a comma list, or a whole expression, so if its left side
        // turns out to be no Time the comma is an ordinary one.
        bool may_be_list;
    };
};

// Parses the script, and the files that it uses, into a SYNTAX_BLOCK. After an error it reports,
// passes over the rest of the statement and goes on, so the tree is always whole enough to check. A
// failed statement is a SYNTAX_INVALID, but one that declares a variable stays, with an invalid
// value. A function whose header failed, and a type that failed, have no children.
Syntax *parse_script(Unit *unit);

// What the script has made of a name.
typedef struct {
    bool is_function; // these four hold for the whole script
    bool is_record;
    bool is_named_type; // by `enum` or `type`
    bool is_constant;
    bool is_variable[2]; // at this point: outside functions, and in the one being read
} Roles;

typedef struct {
    const Name *name;
    Roles roles;
} KnownName;

typedef ARRAY(KnownName) KnownNames;

// The same for the unit's last section, which follows entries that defined the `known` names.
// It is unfinished if it ends inside a bracket, a text, a comment or a statement.
Syntax *parse_entry(Unit *unit, KnownNames known, bool *is_unfinished);

#endif
