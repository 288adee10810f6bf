// Uro: compile an expression or a script to native code, then evaluate it, call its functions, run
// it, or build a program from it.
//
//     uro_script *rule = uro_compile_expression("sku: Text, price: Number",
//                                               "sku like 'A###%' and price > 1k", NULL);
//     uro_context *context = uro_context_new(rule);
//     uro_value inputs[] = {uro_text("A123-x"), uro_decimal(125050, 2)}, result;
//     if (uro_evaluate(context, inputs, &result) == URO_OK)
//         puts(result.as.logic ? "yes" : "no");
//     else
//         puts(uro_error(context)->message);
//     uro_context_free(context);
//     uro_free(rule);
//
// The library never prints a message, exits or changes a signal handler: whatever goes wrong
// becomes a diagnostic. A script can only compute, unless its options allow more.
//
// Threads may share a script if each has a context of its own. The functions that take a script and
// no context are for one thread at a time, unless they say otherwise.
#ifndef URO_H
#define URO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

// The version of the library, such as "1.2.3".
const char *uro_version(void);

// How a call ended. Each failure leaves a diagnostic. The values are the command's exit statuses.
typedef enum {
    URO_OK = 0,
    URO_RUN_ERROR = 1,     // the script failed as it ran, or a file could not be written
    URO_COMPILE_ERROR = 2, // the script has errors, so nothing was run or written
    URO_USAGE_ERROR = 3,   // an option or an argument makes no sense
} uro_status;

// Compiling ---------------------------------------------------------------------------------------

typedef struct uro_script uro_script;
typedef struct uro_diagnostic uro_diagnostic;

// How hard to optimise. The level never changes a result. By default a script starts unoptimised,
// and a second thread optimises what proves hot; a named level compiles ahead.
typedef enum { URO_DEFAULT_LEVEL, URO_O0, URO_O1, URO_O2, URO_O3 } uro_level;

// What a script may do besides compute. Using anything else is a compile error.
enum {
    URO_ALLOW_OUTPUT = 1 << 0, // `print`
    URO_ALLOW_INPUT = 1 << 1,  // `lines`, from standard input
    URO_ALLOW_FILES = 1 << 2,  // `use` too
    URO_ALLOW_SLEEP = 1 << 3,
    URO_ALLOW_EXTERN = 1 << 4,      // C functions, which can do anything and which no limit stops
    URO_ALLOW_RUN = 1 << 5,         // `run`, with URO_ALLOW_FILES; a program can do anything too
    URO_ALLOW_ENVIRONMENT = 1 << 6, // `environment`
    URO_ALLOW_ALL = 0x7fffffff,
};

// Which tables the compiler looks into, to learn their columns. Any other needs a declared record.
typedef enum {
    URO_SAMPLE_CONSTANT, // regular files whose paths are constant
    // Also those that the option `arguments` names, and standard input. The script is then for one
    // run, with those arguments.
    URO_SAMPLE_FOR_RUN,
    // As the first, but any other gives a warning, and a run fails when it comes to it.
    URO_SAMPLE_FOR_CHECK,
} uro_sampling;

typedef struct uro_callback uro_callback;

// All zeros gives the defaults, so start from `{0}`.
typedef struct {
    // The default is URO_O2, except that a small expression or function without loops is compiled
    // several times sooner. Naming URO_O2 makes its Numbers and Texts faster.
    uro_level level;
    // The CPU that `uro_emit` and `uro_build` make code for: "native" or a name such as
    // "x86-64-v3". NULL means any x86-64. `uro_run` always uses the one that it runs on.
    const char *cpu;
    bool verify; // have LLVM check the generated code, to find faults in the compiler itself

    // Where `uro_run` keeps native code for later processes, or NULL for nowhere. It is made if it
    // is missing, and passed over if anyone else owns it or may write to it.
    const char *cache_directory;
    bool short_input; // has no effect, as a run finds out for itself what is hot

    // If set, it hears of each diagnostic at once, so a long run can warn while it goes on. It may
    // be called on another thread while the caller waits, and must not use the script.
    void (*report)(const uro_diagnostic *diagnostic, void *data);
    void *report_data;

    // The type that an expression must give, such as "Logic". NULL takes whatever it gives.
    const char *result;
    unsigned allow; // URO_ALLOW_ flags
    // Leaves out the test in each turn of a loop that time limits and `uro_cancel` rely on.
    bool uninterruptible;

    // Takes what is printed, in place of standard output, by the end of each call and on the thread
    // that made it. Returns 0, or an `errno` value to make the call fail.
    int (*output)(void *data, const char *bytes, size_t length);
    void *output_data;

    // Functions of the host that the script may call. They need no permission.
    const uro_callback *callbacks;
    size_t callback_count;

    // The first `location` of each run. NULL means the working directory.
    const char *start_directory;
    bool dry_run;       // file commands are logged, and change nothing
    bool ends_with_nul; // what is printed ends with NUL, in place of a line end

    // Not 0 adds line tables, and shows running code to debuggers and perf: see docs/debugging.md.
    uint64_t debug_info;

    // The optimisations to leave out: names from docs/optimisations.md with commas between, or
    // "all". NULL leaves out none.
    const char *without;

    // Not 0 keeps a journal of each run or call that changes files, for `uro_undo`.
    uint64_t journal;

    // A run ends by waiting for a part that is being optimised. Not 0 leaves that wait to
    // `uro_free`, for a process that ends with `_Exit` instead. It must not `exit` before either.
    uint64_t leaves_optimiser;

    // How many threads a chain over a file may use, the caller's among them. 0 means all cores.
    uint64_t threads;

    // A uro_sampling. `arguments` are for URO_SAMPLE_FOR_RUN, and end in NULL.
    uint64_t sampling;
    const char *const *arguments;

    // Bounds on compiling, of which 0 is none. They hold anew for each call that compiles, so also
    // for native code that is made later. Code is left unoptimised where that keeps to them, and
    // otherwise the result is URO_COMPILE_ERROR: see docs/embedding.md.
    double compile_seconds;
    uint64_t compile_memory; // in bytes

    uint64_t reserved[3]; // must be zero; later options take their room from here
} uro_options;

// Reads and checks a script, given as the bytes of its file. `name` is what diagnostics call it,
// and `options` may be NULL. No argument needs to outlive the call. Native code is made when it is
// first needed. A path after `use` starts from the directory of `name` if that is a regular file,
// and else from the option `start_directory`.
//
// A script with errors is returned too, for its diagnostics. NULL means that memory ran out.
uro_script *uro_compile(const char *name, const char *source, size_t length,
                        const uro_options *options);

// The same for an expression. `inputs` are written as a function's parameters are, such as
// "sku: Text, price: Number", and NULL means none. Declarations and statements may stand before the
// value. Diagnostics call it "expression".
uro_script *uro_compile_expression(const char *inputs, const char *source,
                                   const uro_options *options);

// URO_OK if the script can be run or built, and otherwise why it cannot.
uro_status uro_check(uro_script *script);

// Frees a script with its code and its diagnostics. Free its contexts first. NULL is allowed.
void uro_free(uro_script *script);

// Diagnostics -------------------------------------------------------------------------------------

typedef enum { URO_ERROR, URO_WARNING } uro_severity;

struct uro_diagnostic {
    uro_severity severity;
    const char *message;
    const char *hint; // what might mend it, or NULL

    // Where it is. Lines and columns count from 1, and columns count code points. A diagnostic
    // that is about no place in the script has line 0.
    const char *file; // the script's name, or the path of a file that it uses
    size_t line;
    size_t column;
    size_t columns; // how many it covers on this line

    const char *source_line; // UTF-8, without a line end or a terminator
    size_t source_line_length;
};

// Those of `uro_compile` come first, by file and position. Later calls add theirs at the end.
size_t uro_diagnostic_count(const uro_script *script);

// Returns NULL past the last one. The result lasts as long as the script.
const uro_diagnostic *uro_diagnostic_at(const uro_script *script, size_t index);

// Values ------------------------------------------------------------------------------------------

typedef enum {
    URO_NONE, // an empty optional, or no result; a full optional is just its value
    URO_LOGIC,
    URO_INTEGER,
    URO_NUMBER, // or a range type, such as Byte
    URO_REAL,
    URO_TIME,
    URO_DURATION,
    URO_INSTANT,
    URO_TEXT,
    URO_LIST,
    URO_SET,
    URO_MAP,
    URO_RECORD,
    URO_VARIANT, // such as `Number?`; only a declared type is this, never a value
    URO_RATIONAL,
    URO_COMPLEX,
    URO_BYTES,
    URO_ENUM,
    URO_FUNCTION, // only a declared type; no such value can go in or out
} uro_type;

// While `scale` is at most 18, the value is coefficient / 10^scale. Otherwise the two words are the
// low and the high half of an IEEE 754 decimal128 in its binary encoding.
typedef struct {
    int64_t coefficient;
    uint64_t scale;
} uro_number;

// UTF-8 without a terminator, of less than 2 GB. Other bytes pass through.
typedef struct {
    const char *bytes;
    size_t length;
} uro_string;

typedef struct {
    int64_t timestamp; // seconds since 1 January 1970, 00:00:00 UTC
    int64_t offset;    // seconds east of UTC
} uro_moment;

// A result is in lowest terms, with a denominator above 0.
typedef struct {
    int64_t numerator;
    int64_t denominator;
} uro_fraction;

typedef struct {
    double re;
    double im;
} uro_complex_number;

typedef struct {
    const uint8_t *data;
    uint32_t length; // less than 2 GB
    uint32_t reserved;
} uro_byte_string;

// A member of an enumeration. An input is known by its name alone.
typedef struct {
    const char *name;
    int64_t value;
} uro_member;

// A value owns nothing. An input borrows the host's memory, and a result that of its context or of
// the inputs.
typedef struct uro_value uro_value;
struct uro_value {
    uro_type type;
    uint32_t is_opaque; // set in a collection or record that a call gave; see `uro_count`
    union {
        uint64_t words[2];
        bool logic;
        int64_t integer;
        uro_number number;
        double real;
        int64_t time;     // seconds since 1 January 1970, 00:00:00, on a clock without a zone
        int64_t duration; // milliseconds
        uro_moment instant;
        uro_string text;
        uro_fraction rational;
        uro_complex_number complex_number;
        uro_byte_string bytes;
        uro_member member;
        struct {
            const uro_value *items;
            size_t count;
        } list;
    } as;
};

static inline uro_value uro_words(uro_type type, uint64_t first, uint64_t second) {
    uro_value value = {type, 0, {{first, second}}};
    return value;
}

static inline uro_value uro_none(void) {
    return uro_words(URO_NONE, 0, 0);
}

static inline uro_value uro_logic(bool logic) {
    return uro_words(URO_LOGIC, logic, 0);
}

// It serves for a Number and a Rational too.
static inline uro_value uro_integer(int64_t integer) {
    return uro_words(URO_INTEGER, (uint64_t)integer, 0);
}

static inline uro_value uro_real(double real) {
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return uro_words(URO_REAL, bits, 0);
}

// It need not be in lowest terms.
static inline uro_value uro_rational(int64_t numerator, int64_t denominator) {
    return uro_words(URO_RATIONAL, (uint64_t)numerator, (uint64_t)denominator);
}

static inline uro_value uro_complex(double re, double im) {
    return uro_words(URO_COMPLEX, uro_real(re).as.words[0], uro_real(im).as.words[0]);
}

static inline uro_value uro_bytes(const void *data, size_t length) {
    return uro_words(URO_BYTES, (uintptr_t)data, length < UINT32_MAX ? length : UINT32_MAX);
}

// A member of an enumeration, such as "red". A Text serves too.
static inline uro_value uro_enum(const char *name) {
    return uro_words(URO_ENUM, (uintptr_t)name, 0);
}

static inline uro_value uro_time(int64_t seconds) {
    return uro_words(URO_TIME, (uint64_t)seconds, 0);
}

static inline uro_value uro_duration(int64_t milliseconds) {
    return uro_words(URO_DURATION, (uint64_t)milliseconds, 0);
}

static inline uro_value uro_instant(int64_t timestamp, int64_t offset) {
    return uro_words(URO_INSTANT, (uint64_t)timestamp, (uint64_t)offset);
}

static inline uro_value uro_text_of_length(const char *bytes, size_t length) {
    return uro_words(URO_TEXT, (uintptr_t)bytes, length);
}

static inline uro_value uro_text(const char *string) {
    return uro_text_of_length(string, string ? strlen(string) : 0);
}

static inline uro_value uro_list(const uro_value *items, size_t count) {
    return uro_words(URO_LIST, (uintptr_t)items, count);
}

// The fields are in the order of their declaration.
static inline uro_value uro_record(const uro_value *fields, size_t count) {
    return uro_words(URO_RECORD, (uintptr_t)fields, count);
}

// These make a Number or a Time, or give none where there is no such value.
uro_value uro_decimal(int64_t coefficient, int scale); // coefficient / 10^scale
uro_value uro_number_from_text(const char *text);      // such as "-12.50" or "1e30"
uro_value uro_number_from_double(double real);         // its shortest digits, so 0.1 is 0.1
uro_value uro_time_from_fields(int year, int month, int day, int hour, int minute, int second);

// The nearest double to a Number, an Integer or a Real. NaN for anything else.
double uro_to_double(uro_value value);

// Sets `coefficient` to a Number or an Integer times 10^scale. False unless that is whole and fits.
bool uro_to_decimal(uro_value value, int scale, int64_t *coefficient);

typedef struct {
    int year, month, day, hour, minute, second;
} uro_time_fields;

// False if the value is no Time.
bool uro_to_time_fields(uro_value value, uro_time_fields *fields);

// Writes a result or a single value as a script would, with a list as `[1, 2]`. Like `snprintf`, it
// cuts the text to fit, terminates it and returns its whole length; or -1 if it has no text, or
// one of 2 GB or more. It builds no more of the text than fits.
ptrdiff_t uro_to_text(uro_value value, char *buffer, size_t size);

// The parts of a list, set, map or record. One that is not there is none.
size_t uro_count(uro_value value);
uro_value uro_element(uro_value value, size_t index); // of a map, the value; of a record, the field
uro_value uro_key(uro_value value, size_t index);     // of a record, the field's name
uro_value uro_field(uro_value record, const char *name);

// Contexts ----------------------------------------------------------------------------------------

// The memory, the limits and the last error of one thread's calls into one script.
typedef struct uro_context uro_context;

// Any thread may call this. NULL means that memory ran out, or that `script` is NULL. If the script
// has errors, each call fails with the first of them.
uro_context *uro_context_new(uro_script *script);
void uro_context_free(uro_context *context);

// Passing a limit is a URO_RUN_ERROR like any other: the context works afterwards. 0 is no limit.
//
// The most that the script's values may take. Its recursion may take as much again.
void uro_limit_memory(uro_context *context, size_t bytes);
// The wall-clock time of each call. A thread is started to keep watch, so calls read no clock.
uro_status uro_limit_time(uro_context *context, double seconds);

// Makes the call in progress fail soon, and does nothing if there is none. Any thread or a signal
// handler may call this.
void uro_cancel(uro_context *context);

// Why the context's last call failed, or NULL if it did not. It lasts until the next call.
const uro_diagnostic *uro_error(uro_context *context);

// Evaluating and calling --------------------------------------------------------------------------

// Evaluates the context's expression with one value for each input. The result lasts until the
// context's next call begins, so it cannot be an input of that; and no longer than the inputs do,
// as it may be a part of one. After a failure it is none.
uro_status uro_evaluate(uro_context *context, const uro_value *inputs, uro_value *result);

// A function lasts as long as its script. Any thread may use the functions of this section.
typedef struct uro_function uro_function;

// NULL if the script has errors, or has no such function.
uro_function *uro_find_function(uro_script *script, const char *name);
// The expression as a function of its inputs. NULL if the script has errors or is no expression.
uro_function *uro_expression(uro_script *script);

typedef struct {
    const char *name; // NULL for a result
    uro_type type;
    const char *type_name; // such as "List<Number>"
} uro_parameter;

size_t uro_input_count(const uro_function *function);
const uro_parameter *uro_input_at(const uro_function *function, size_t index); // NULL past the last
const uro_parameter *uro_result_of(const uro_function *function);

// Calls a function of the context's script, as `uro_evaluate` does. The script's statements are not
// run, but its constants are computed, once for each context and function. `result` may be NULL.
uro_status uro_call(uro_context *context, uro_function *function, const uro_value *inputs,
                    size_t count, uro_value *result);

// Makes the code that `uro_evaluate` or `uro_call` needs now, and not in the first call. A failure
// adds a diagnostic to the script. At the default level, a function that is called very often may
// be compiled once more, by one of its calls.
uro_status uro_prepare(uro_function *function);

// The function as plain C, to be cast to `int (*)(uro_context *, INPUTS..., RESULT *)`, which
// returns a uro_status. Each type is that of its member in uro_value, but a Text result has 32 bits
// of length and then 32 private ones, as in uro_native_text. The inputs must be valid, for they are
// not checked. NULL, with a diagnostic, unless each type is from URO_LOGIC to URO_TEXT and is no
// range type. At the default level its code is optimised at once.
typedef void (*uro_code)(void);
uro_code uro_native(uro_function *function);

typedef struct {
    const char *bytes;
    uint32_t length;
    uint32_t reserved;
} uro_native_text;

// Callbacks ---------------------------------------------------------------------------------------

struct uro_callback {
    // Such as "discount(sku: Text): Number", with only the types that `uro_native` allows.
    const char *signature;
    // Sets `result` and returns URO_OK, or returns what `uro_fail` does. The arguments last for the
    // call. A text result is copied after the return, so it must not lie on the callback's stack.
    // It may run on several threads at once, must not throw or jump, and may use `context` only
    // for `uro_fail`.
    uro_status (*function)(uro_context *context, const uro_value *arguments, size_t count,
                           uro_value *result, void *data);
    void *data;
};

// For a callback to return: a copy of `message` becomes a run-time error where the script called
// it.
uro_status uro_fail(uro_context *context, const char *message);

// Running -----------------------------------------------------------------------------------------

// Runs the script on the standard input and output of the process, with the given `arguments`.
// A script can be run many times, and starts afresh each time. Unless it is NULL, `exit_status`
// receives what a command should exit with: the script's own choice, or else the result.
// In a process that ignores SIGPIPE, a closed output pipe ends the run quietly.
uro_status uro_run(uro_script *script, size_t argument_count, const char *const *arguments,
                   int *exit_status);

// The same, within the context's limits. The error is left in the context and not in the script, so
// threads may do this at once.
uro_status uro_run_in(uro_context *context, size_t argument_count, const char *const *arguments,
                      int *exit_status);

enum {
    URO_USES_ARGUMENTS = 1 << 0,
    URO_USES_FILE_COMMANDS = 1 << 1,
};

// Those of these flags that hold for the script. One with errors has none.
unsigned uro_uses(uro_script *script);

// Tables ------------------------------------------------------------------------------------------

// Sets `*text` to a `record` with the columns of a table, or else to why it cannot be read. It is
// to be freed with `free`, and is NULL if memory ran out. `path` is NULL for standard input.
// `settings` are options of `rows` such as "separator=;", and end in NULL. Of the options only
// `start_directory` counts. Both may be NULL.
uro_status uro_describe_table(const char *path, const char *const *settings,
                              const uro_options *options, char **text);

// Undoing -----------------------------------------------------------------------------------------

// Takes back the user's last run that kept a journal: see docs/undo.md. The steps go to the
// options' `output`, and what is passed over goes to `report` and makes the result URO_RUN_ERROR.
// With `dry_run` nothing changes.
uro_status uro_undo(const uro_options *options);

// Writes a line to `output` for each run that has a journal, the newest first.
uro_status uro_list_runs(const uro_options *options);

// Sessions ----------------------------------------------------------------------------------------

// A script that is given one entry at a time, as at a prompt. What an entry defines is there for
// the later ones, and one that fails changes no variable and defines nothing. Diagnostics go to the
// options' `report`. A session is for one thread at a time, and its texts last as long as it does.
typedef struct uro_session uro_session;

// NULL if memory ran out, or if the options are wrong or have callbacks.
uro_session *uro_session_new(const char *name, const uro_options *options);
void uro_session_free(uro_session *session);

// Whether `source` ends inside a bracket, a text, a comment or a statement. It reports nothing.
bool uro_session_needs_more(uro_session *session, const char *source);

// Compiles and runs an entry. Unless it is NULL, `exit_status` receives the status that the entry
// gave to `exit`, or else -1.
uro_status uro_session_run(uro_session *session, const char *source, int *exit_status);

// As `uro_cancel`, for the entry that is running.
void uro_session_cancel(uro_session *session);

// These give the type of an expression, and the LLVM IR of an entry. They run and define nothing.
uro_status uro_session_type(uro_session *session, const char *source, const char **text);
uro_status uro_session_ir(uro_session *session, const char *source, const char **text);

// The variables, functions and types that are defined, in no order. NULL past the last.
const char *uro_session_name_at(uro_session *session, size_t index);

// Help --------------------------------------------------------------------------------------------

typedef struct {
    const char *topic;
    const char *names;     // such as "upper/toupper", the field ".year", or "operator +"
    const char *signature; // such as "(text: Text): Text"
    const char *help;
} uro_builtin;

// Describes one form of a built-in function. False past the last.
bool uro_builtin_at(size_t index, uro_builtin *builtin);

// How many slips of the fingers lie between two words, as the "did you mean" hints count them.
int uro_spelling_distance(const char *one, const char *other);

// Batches -----------------------------------------------------------------------------------------

// The structures of the Arrow C data interface. Its own header may be included before this one.
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
    const char *format;
    const char *name;
    const char *metadata;
    int64_t flags;
    int64_t n_children;
    struct ArrowSchema **children;
    struct ArrowSchema *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length;
    int64_t null_count;
    int64_t offset;
    int64_t n_buffers;
    int64_t n_children;
    const void **buffers;
    struct ArrowArray **children;
    struct ArrowArray *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};

#endif

// All zeros gives the defaults.
typedef struct {
    int threads;    // the most to use; 0 means one for each CPU that the process may run on
    bool has_scale; // if false, the scale is worked out from the expression and the columns
    int scale;      // places after the point of a Number result, from 0 to 38
    // Where the batch begins in a longer table. Positions and the rows of errors count from it.
    int64_t first_row;
} uro_batch_options;

// Evaluates the context's expression for each row of `batch`, a struct array whose columns are
// matched to the inputs by name. The batch is only borrowed, and `options` may be NULL. A null
// input gives a null result, unless the input is optional. See docs/batches.md for the formats.
//
// On URO_OK the caller owns `out_schema` and `out`, which outlast the context and the script, and
// must call their `release`. Otherwise neither needs releasing, and the context has the error:
// URO_USAGE_ERROR for a column that does not suit, or URO_RUN_ERROR for the first row that failed.
uro_status uro_project(uro_context *context, const struct ArrowSchema *schema,
                       const struct ArrowArray *batch, const uro_batch_options *options,
                       struct ArrowSchema *out_schema, struct ArrowArray *out);

// The same for a Logic expression, but gives the int64 positions of the rows for which it is true.
uro_status uro_filter(uro_context *context, const struct ArrowSchema *schema,
                      const struct ArrowArray *batch, const uro_batch_options *options,
                      struct ArrowSchema *out_schema, struct ArrowArray *out);

// A Text result is utf8, or large utf8 from 2 GB, but the chunks of a column must have one format.
// This makes a utf8 result large utf8 in place, without copying its texts, and leaves any other as
// it is. Use it on all chunks if one is large, or if they are handed on before the last is known.
// Either argument may be NULL. URO_USAGE_ERROR means that it is no result of `uro_project` or
// `uro_filter`, and URO_RUN_ERROR that memory ran out.
uro_status uro_widen_texts(struct ArrowSchema *schema, struct ArrowArray *chunk);

// The row, from 0, at which the context's last batch failed, or -1 if no row was at fault.
int64_t uro_failed_row(const uro_context *context);

// Looking inside ----------------------------------------------------------------------------------

typedef enum {
    URO_TYPED_TREE, // with a node for each cast
    URO_LLVM_IR,    // as it was lowered, or optimised if the options ask for URO_O1 or more
    URO_ASSEMBLY,
    URO_EXPLANATION, // which optimisations apply, and where
} uro_form;

// Points `text` at the script in the given form. The text lasts as long as the script.
uro_status uro_emit(uro_script *script, uro_form form, const char **text);

// Building ----------------------------------------------------------------------------------------

typedef enum {
    URO_EXECUTABLE, // needs only the C library to run; it is linked by the system's `cc`
    URO_OBJECT,     // defines the script's exports, or else `main`; link it with liburort.a and -lm
    URO_SHARED_LIBRARY, // the exports, with the runtime hidden inside
    URO_HEADER,         // declares the exports for C and C++
} uro_product;

// Writes the product to `path`, whole or not at all. The script's own file is never overwritten.
uro_status uro_build(uro_script *script, uro_product product, const char *path);

// Timing ------------------------------------------------------------------------------------------

typedef enum {
    URO_PHASE_CACHE,    // looking for native code, and storing it
    URO_PHASE_CHECK,    // source to typed tree
    URO_PHASE_LOWER,    // typed tree to LLVM IR
    URO_PHASE_OPTIMISE, // LLVM's passes
    URO_PHASE_GENERATE, // LLVM IR to native code
    URO_PHASE_LINK,     // into this process, or into a file
    URO_PHASE_RUN,
    URO_PHASE_COUNT,
} uro_phase;

// The wall-clock time that the script has spent in a phase so far: 0 for one that it has skipped.
double uro_seconds(const uro_script *script, uro_phase phase);

// The loops and functions that runs at the default level have found hot. The time to optimise them
// passes on another thread, and is in no phase.
typedef struct {
    size_t cached_parts;   // that an earlier process optimised
    size_t compiled_parts; // that this one has finished so far
    double seconds;        // that it took for those
} uro_tier_report;

uro_tier_report uro_tiers(const uro_script *script);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
