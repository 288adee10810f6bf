// The table of built-ins. The checker, the lowering, the "did you mean" hints and the reference
// page all read it, so a new function is one row in builtins/ and one C function in the runtime.
//
//     ROW("upper/toupper", "(text: Text): Text", urt_text_upper, 0, "The text in capitals.")
//
// Names.      A `/` separates names of one function, and rows that share a name are overloads. The
//             best fit wins, and of equal fits the first. `.year` is a field and `.year=` gives the
//             value with that field changed. `operator +` is an operator. A name in `<>` is one
//             that only the checker calls, and has no help.
// Signature.  Written as in a script, where a last parameter may have a whole default: `= 0`.
//             `Count` is a Number that the C function sees as an int64_t: an argument is cut toward
//             zero and clamped, and a result is widened. `Whole` is an Integer, or a Number that
//             has to be whole and to fit one; as a result, it is a Number that adapts to an
//             Integer as a literal does. `T` stands for any type.
// Paths.      In a BUILTIN_FILES row, a parameter whose name is or ends in `path` or `paths`, or is
//             `directory` or `directories`, gets the home directory for the `~/` of a literal. Only
//             the last two get it for `~` alone.
// C function. It takes the Context and then the arguments: Logic as bool, Real as double, a list as
//             `List *`, and the other types of runtime/core/value.h as they are. A `T` or a `ref`
//             is passed by address. A `T` result is written through one more pointer. So is an
//             optional one, and the function returns whether there is one. Where `T` occurs, its
//             `const Shape *` comes last. A pure one may be the C library's own, as `sin` is.
#ifndef URO_FRONTEND_BUILTIN_H
#define URO_FRONTEND_BUILTIN_H

#include "frontend/host.h"

#include <stdint.h>

typedef enum {
    // Neither fails nor allocates, and takes no Context.
    BUILTIN_PURE = 1 << 0,
    // Takes its Site after the Context. Other calls store it in the Context first, which costs a
    // helper that is inlined into a loop more than it should pay.
    BUILTIN_SITE = 1 << 1,
    // Reads or changes the world, so a call may be neither dropped nor repeated.
    BUILTIN_EFFECT = 1 << 2,
    // May be written without brackets.
    BUILTIN_BARE = 1 << 3,
    // Without brackets, it applies to `this`.
    BUILTIN_ON_THIS = 1 << 4,
    // Gives a List that can also be read without building it, through three more functions:
    //     void SYMBOL_open(Context *, Cursor *, arguments...);  the arguments outlive the cursor
    //     bool SYMBOL_next(Context *, Cursor *, Text *element); lent until the next call
    //     void SYMBOL_close(Context *, Cursor *);
    BUILTIN_CURSOR = 1 << 5,
    // The checker builds the call from other parts, and there is no C function.
    BUILTIN_FORM = 1 << 6,
    // Takes its first argument over, so it can change it in place and return it.
    BUILTIN_TAKES = 1 << 7,
    // One machine instruction or a few, which the lowering writes itself.
    BUILTIN_NATIVE = 1 << 8,
    // What a host can forbid: each Capability of host.h, in their order.
    BUILTIN_OUTPUT = 1 << 9,
    BUILTIN_INPUT = 1 << 10,
    BUILTIN_FILES = 1 << 11,
    BUILTIN_SLEEP = 1 << 12,

    // Its effect is only to read the clock.
    BUILTIN_CLOCK = 1 << 13,
    // Has no effect, but its result differs between processes, as with the local zone.
    BUILTIN_AMBIENT = 1 << 14,
    BUILTIN_NEVER_RETURNS = 1 << 15,
    // A cursor that lists the files of a directory, or that goes into directories.
    BUILTIN_LISTING = 1 << 16,
    BUILTIN_VISITS = 1 << 17,
    // A cursor over lines, which `urt_lines_require` can prefilter.
    BUILTIN_LINES = 1 << 18,
    // Is true only if its second argument is a part of its first.
    BUILTIN_FINDS_PART = 1 << 19,
    // The row `<NAME at>` takes a position too, and gives that one element without the list.
    BUILTIN_INDEXED = 1 << 20,
    // Its result has no more decimal places than its arguments.
    BUILTIN_KEEPS_SCALE = 1 << 21,
    // Its result is a literal if its first argument is one.
    BUILTIN_KEEPS_LITERAL = 1 << 22,
    // Starts programs, which a host has to allow by itself.
    BUILTIN_RUNS = 1 << 23,
    // Changes the files that its first argument names.
    BUILTIN_CHANGES = 1 << 24,
    // A property that a variable of the same name hides without an error, even among files.
    BUILTIN_YIELDS = 1 << 25,
    // Reads the environment, which a host has to allow by itself.
    BUILTIN_ENVIRONMENT = 1 << 26,
} BuiltinFlag;

// The operations that the compiler knows the meaning of, besides the operators.
typedef enum {
    PRIMITIVE_NONE,
    PRIMITIVE_FLOOR, // these four are of Numbers
    PRIMITIVE_CEILING,
    PRIMITIVE_TRUNCATE,
    PRIMITIVE_ROUND,
    PRIMITIVE_QUOTIENT, // of Integers
    PRIMITIVE_REAL_SQRT,
    PRIMITIVE_REAL_ABS,
    PRIMITIVE_REAL_POWER,
    PRIMITIVE_PUSH,
    PRIMITIVE_POP,
    PRIMITIVE_LIKE,
    PRIMITIVE_GLOB,
    PRIMITIVE_MATCHES,
    PRIMITIVE_CAPTURE,
    PRIMITIVE_FINDALL,
    PRIMITIVE_SUBSTITUTE,
    PRIMITIVE_FULLNAME,
    PRIMITIVE_NAME,
    PRIMITIVE_EXTENSION,
    PRIMITIVE_LOWER,
    PRIMITIVE_UPPER,
    PRIMITIVE_FILE_TIME,
    PRIMITIVE_DATE_TEXT,
    PRIMITIVE_ARGUMENTS,
    PRIMITIVE_TRIM,
    PRIMITIVE_DEEP_LISTING, // one that gives paths with `/` in them
    PRIMITIVE_CHARACTERS,
    PRIMITIVE_LENGTH, // of a text
    PRIMITIVE_ROWS, // a cursor of the elements that `helper_type` names; see runtime/tables/rows.h
    PRIMITIVE_PUT_ROW,
    PRIMITIVE_SHUFFLE,
    PRIMITIVE_TIME_FORMAT, // reads or writes by a pattern, which is its last argument
    PRIMITIVE_FORMAT,      // of a number or a text
} Primitive;

// A row names its Primitive among its flags, as in `BUILTIN_PURE | BUILTIN_IS_FLOOR`.
enum { PRIMITIVE_SHIFT = 32 };
enum : uint64_t {
    BUILTIN_IS_FLOOR = (uint64_t)PRIMITIVE_FLOOR << PRIMITIVE_SHIFT,
    BUILTIN_IS_CEILING = (uint64_t)PRIMITIVE_CEILING << PRIMITIVE_SHIFT,
    BUILTIN_IS_TRUNCATE = (uint64_t)PRIMITIVE_TRUNCATE << PRIMITIVE_SHIFT,
    BUILTIN_IS_ROUND = (uint64_t)PRIMITIVE_ROUND << PRIMITIVE_SHIFT,
    BUILTIN_IS_QUOTIENT = (uint64_t)PRIMITIVE_QUOTIENT << PRIMITIVE_SHIFT,
    BUILTIN_IS_REAL_SQRT = (uint64_t)PRIMITIVE_REAL_SQRT << PRIMITIVE_SHIFT,
    BUILTIN_IS_REAL_ABS = (uint64_t)PRIMITIVE_REAL_ABS << PRIMITIVE_SHIFT,
    BUILTIN_IS_REAL_POWER = (uint64_t)PRIMITIVE_REAL_POWER << PRIMITIVE_SHIFT,
    BUILTIN_IS_PUSH = (uint64_t)PRIMITIVE_PUSH << PRIMITIVE_SHIFT,
    BUILTIN_IS_POP = (uint64_t)PRIMITIVE_POP << PRIMITIVE_SHIFT,
    BUILTIN_IS_LIKE = (uint64_t)PRIMITIVE_LIKE << PRIMITIVE_SHIFT,
    BUILTIN_IS_GLOB = (uint64_t)PRIMITIVE_GLOB << PRIMITIVE_SHIFT,
    BUILTIN_IS_MATCHES = (uint64_t)PRIMITIVE_MATCHES << PRIMITIVE_SHIFT,
    BUILTIN_IS_CAPTURE = (uint64_t)PRIMITIVE_CAPTURE << PRIMITIVE_SHIFT,
    BUILTIN_IS_FINDALL = (uint64_t)PRIMITIVE_FINDALL << PRIMITIVE_SHIFT,
    BUILTIN_IS_SUBSTITUTE = (uint64_t)PRIMITIVE_SUBSTITUTE << PRIMITIVE_SHIFT,
    BUILTIN_IS_FULLNAME = (uint64_t)PRIMITIVE_FULLNAME << PRIMITIVE_SHIFT,
    BUILTIN_IS_NAME = (uint64_t)PRIMITIVE_NAME << PRIMITIVE_SHIFT,
    BUILTIN_IS_EXTENSION = (uint64_t)PRIMITIVE_EXTENSION << PRIMITIVE_SHIFT,
    BUILTIN_IS_LOWER = (uint64_t)PRIMITIVE_LOWER << PRIMITIVE_SHIFT,
    BUILTIN_IS_UPPER = (uint64_t)PRIMITIVE_UPPER << PRIMITIVE_SHIFT,
    BUILTIN_IS_FILE_TIME = (uint64_t)PRIMITIVE_FILE_TIME << PRIMITIVE_SHIFT,
    BUILTIN_IS_DATE_TEXT = (uint64_t)PRIMITIVE_DATE_TEXT << PRIMITIVE_SHIFT,
    BUILTIN_IS_ARGUMENTS = (uint64_t)PRIMITIVE_ARGUMENTS << PRIMITIVE_SHIFT,
    BUILTIN_IS_CHARACTERS = (uint64_t)PRIMITIVE_CHARACTERS << PRIMITIVE_SHIFT,
    BUILTIN_IS_LENGTH = (uint64_t)PRIMITIVE_LENGTH << PRIMITIVE_SHIFT,
    BUILTIN_IS_ROWS = (uint64_t)PRIMITIVE_ROWS << PRIMITIVE_SHIFT,
    BUILTIN_IS_PUT_ROW = (uint64_t)PRIMITIVE_PUT_ROW << PRIMITIVE_SHIFT,
    BUILTIN_IS_FORMAT = (uint64_t)PRIMITIVE_FORMAT << PRIMITIVE_SHIFT,
    BUILTIN_IS_SHUFFLE = (uint64_t)PRIMITIVE_SHUFFLE << PRIMITIVE_SHIFT,
    BUILTIN_IS_TIME_FORMAT = (uint64_t)PRIMITIVE_TIME_FORMAT << PRIMITIVE_SHIFT,
    BUILTIN_IS_TRIM = (uint64_t)PRIMITIVE_TRIM << PRIMITIVE_SHIFT,
    BUILTIN_IS_DEEP_LISTING = (uint64_t)PRIMITIVE_DEEP_LISTING << PRIMITIVE_SHIFT,
};

typedef struct {
    const char *topic; // the heading it stands under in the reference
    const char *names;
    const char *signature;
    const char *symbol;
    uint64_t flags;
    const char *help;
} Builtin;

extern const Builtin builtins[];
extern const int builtin_count;

static inline unsigned builtin_capabilities(const Builtin *builtin) {
    unsigned flags = builtin->flags;
    return (flags & (BUILTIN_OUTPUT | BUILTIN_INPUT | BUILTIN_FILES | BUILTIN_SLEEP)) /
               BUILTIN_OUTPUT |
           (flags & BUILTIN_RUNS ? CAPABILITY_RUN : 0) |
           (flags & BUILTIN_ENVIRONMENT ? CAPABILITY_ENVIRONMENT : 0);
}

static inline Primitive builtin_primitive(const Builtin *builtin) {
    return (Primitive)(builtin->flags >> PRIMITIVE_SHIFT);
}

// Whether the same arguments always give the same result, so that the compiler may compute it.
static inline bool is_deterministic(const Builtin *builtin) {
    return !(builtin->flags & (BUILTIN_EFFECT | BUILTIN_AMBIENT));
}

// The length of the first of `names`.
int builtin_name_length(const char *names);

// Whether `name`, which is in lower case, is one of the row's names.
bool builtin_has_name(const Builtin *builtin, const char *name);

#endif
