// What the files of the lowering share.
//
// Variables and the state of loops live in stack slots, which LLVM turns into registers. Reference
// counts are settled here: an expression gives a Value that says whether it is owned, and whoever
// uses it either keeps it or drops it. A run-time error never returns, and the runtime then frees
// the whole heap, so no code is written to clean up after one.
#ifndef URO_IR_LOWER_LOWERING_H
#define URO_IR_LOWER_LOWERING_H

#include "frontend/evaluation.h"
#include "ir/lower/lower.h"

typedef struct {
    LLVMValueRef llvm;
    const Type *type;
    bool is_owned;
} Value;

// Where a variable is kept.
typedef struct {
    LLVMValueRef slot;
    LLVMValueRef slot_function; // the function that `slot` belongs to
    bool is_global;             // it outlasts one function, at `offset` in the context's globals
    int64_t offset;
} Home;

// The state that a loop or a step of a chain may keep.
typedef enum {
    STATE_LIST,
    STATE_POSITION,
    STATE_LIMIT,
    STATE_INDEX,
    STATE_HELD,
    STATE_SET,
    STATE_CURSOR,
    STATE_RESULT,
    STATE_ARGUMENT,
    STATE_SECOND_ARGUMENT,
    STATE_THIRD_ARGUMENT,
    STATE_FITS,
    STATE_COUNT,
} State;

// What leaving a scope must do: close a stream, or else release a variable or give it back.
typedef struct {
    const Node *stream;
    const Variable *variable;
    LLVMValueRef lender; // the address that a `ref` parameter came from
} Cleanup;

typedef struct Loop Loop;
struct Loop {
    LLVMBasicBlockRef again;
    LLVMBasicBlockRef done;
    int cleanup_depth;
    Loop *outer;
};

// Which version of a loop is being written. See speculate.c.
typedef enum { COPY_ONLY, COPY_GENERAL, COPY_QUICK } Copy;

// Where, by a statement or a condition, the general copy of a loop can take over.
typedef enum { RESUME_BEFORE, RESUME_AFTER, RESUME_COUNT } Resume;

typedef struct {
    bool *node_has_fraction;
    bool *variable_has_fraction;
} Guesses;

// What has been shown of a node before the loop that it is in. See hoist.c.
typedef enum {
    PROVED_TO_FIT = 1 << 0,   // it does not overflow, or its position is inside its list
    PROVED_UNSHARED = 1 << 1, // the list that it is an element of has no other owner
} Proof;

// The LLVM function being written.
typedef struct {
    LLVMValueRef function;
    LLVMValueRef context;

    const Node *statement; // the innermost one being written
    LLVMValueRef depth;    // of calls of the script's functions
    LLVMValueRef globals;
    LLVMValueRef entry_end; // slots are made before this instruction
    bool is_optimised;
    bool runs_once;                           // its variables are globals
    ARRAY(const Variable *) borrowed_globals; // copied into slots, to be put back at its end
    Loop *loop;
    Copy copy;
    LLVMBasicBlockRef bail; // where a failed bet goes, or NULL if none may be made now
    bool is_probing;        // the code may not be meant to run, so an error is only a failed bet
    LLVMValueRef guard;     // whether it is meant to, where that is known

    unsigned line; // of the source, for debuggers
    LLVMMetadataRef quick_scope;
} Frame;

// What has been made for one type.
typedef struct {
    LLVMTypeRef llvm;
    LLVMValueRef shape;
    LLVMValueRef access_tag;
    LLVMValueRef *field_tags;
} TypeCode;

enum { MAX_TWINS = 3 };

typedef struct {
    LLVMValueRef llvm; // NULL until a call of it is written
    LLVMValueRef
        twins[MAX_TWINS]; // copies of a recursive function, each inlined into the one before
    int size;             // in nodes, with the small functions that it calls; 0 until that is known
    bool is_hot;          // optimised code calls it
    bool is_written;
    enum { EFFECTS_UNKNOWN, EFFECTS_NONE, EFFECTS_SOME } effects;
    double work; // of one call, or 0 if that has not been guessed
} FunctionCode;

// Memory that holds a value.
typedef struct {
    LLVMValueRef pointer;
    LLVMValueRef tag; // NULL where nothing is promised about what else it may be
    const Type *type;
} Address;

typedef struct {
    Unit *unit;
    Arena *arena;
    const Program *program;
    LowerOptions options;
    LLVMContextRef llvm;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTypeRef none, bit, byte, half, word, real, complex, pointer, number, text;
    LLVMValueRef start; // see `lower_constants`
    LLVMValueRef count_tag, references_tag, site_tag;
    TypeCode *types;                            // by type
    FunctionCode *functions;                    // by function
    Home *homes;                                // by variable
    LLVMValueRef **states;                      // by node, then by State
    LLVMBasicBlockRef (*resumes)[RESUME_COUNT]; // by node
    Guesses guesses;
    unsigned char *proofs;                           // by node
    ARRAY(const Function *) wanted_hot, wanted_cold; // called, and so to be written
    bool has_hot_code;
    int64_t globals_size;
    ARRAY(Cleanup) cleanups;
    Frame *frame;
    LLVMDIBuilderRef describer; // NULL without `debug_info`
    LLVMMetadataRef source_file;
} Lowering;

// Where a stream sends control instead of giving an element. From `again`, it is asked anew.
typedef struct {
    LLVMBasicBlockRef again;
    LLVMBasicBlockRef done;
} Flow;

typedef struct {
    void (*open)(Lowering *lowering, const Node *node);
    LLVMValueRef (*next)(Lowering *lowering, const Node *node, Flow flow);
    void (*close)(Lowering *lowering, const Node *node);
} Stage;

// A list of LLVM values, as the pointer and the count that the C API takes.
#define VALUES(...)                                                                                \
    (LLVMValueRef[]){__VA_ARGS__},                                                                 \
        (unsigned)(sizeof((LLVMValueRef[]){__VA_ARGS__}) / sizeof(LLVMValueRef))

// ---- builder.c: short ways to write common instructions

LLVMValueRef word(Lowering *lowering, int64_t value);
LLVMValueRef bit(Lowering *lowering, bool value);
LLVMValueRef test(Lowering *lowering, LLVMValueRef left, LLVMIntPredicate how, LLVMValueRef right);
LLVMValueRef plus(Lowering *lowering, LLVMValueRef value, int64_t step);
LLVMValueRef byte_offset(Lowering *lowering, LLVMValueRef base, LLVMValueRef offset);
LLVMValueRef part_of(Lowering *lowering, LLVMValueRef aggregate, unsigned position);
LLVMValueRef pair(Lowering *lowering, LLVMTypeRef type, LLVMValueRef first, LLVMValueRef second);
LLVMValueRef load(Lowering *lowering, LLVMTypeRef type, LLVMValueRef address);
LLVMValueRef store(Lowering *lowering, LLVMValueRef value, LLVMValueRef address);

// Tells LLVM that a load or store touches other memory than those with other tags.
LLVMValueRef tagged(Lowering *lowering, LLVMValueRef access, LLVMValueRef tag);
LLVMValueRef new_access_tag(Lowering *lowering, const char *name);

// Tells LLVM that a loaded word is from 0 to `most`.
void mark_range(Lowering *lowering, LLVMValueRef loaded, int64_t most);

LLVMBasicBlockRef new_block(Lowering *lowering, const char *name);
LLVMBasicBlockRef current_block(Lowering *lowering);
void start_block(Lowering *lowering, LLVMBasicBlockRef block);
void jump(Lowering *lowering, LLVMBasicBlockRef target);
void fall_into(Lowering *lowering, LLVMBasicBlockRef block);

// Goes to `target` if the condition holds, and else on in a new block.
LLVMValueRef jump_if(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target);
LLVMValueRef jump_unless(Lowering *lowering, LLVMValueRef condition, LLVMBasicBlockRef target);

// Marks the first way of a branch as the rare one.
void mark_rare(Lowering *lowering, LLVMValueRef branch);

void forbid_vectors(Lowering *lowering, LLVMBasicBlockRef latch);

// Starts a block for the rare case that the condition holds. Returns the block for the other case.
LLVMBasicBlockRef begin_rare(Lowering *lowering, LLVMValueRef condition, const char *name);

// The value that arrives at one block from several.
typedef struct {
    LLVMBasicBlockRef block;
    LLVMValueRef phi;
} Merge;

Merge new_merge(Lowering *lowering, LLVMTypeRef type, const char *name);

// Says what the merge gets if control goes there from the current block.
void offer(Lowering *lowering, Merge merge, LLVMValueRef value);
void arrive(Lowering *lowering, Merge merge, LLVMValueRef value);
LLVMValueRef finish_merge(Lowering *lowering, Merge merge);

// ---- frame.c: functions, slots and scopes

// The function's first parameter is the Context. Returns the frame to give to `end_function`.
Frame *begin_function(Lowering *lowering, Frame *frame, LLVMValueRef function, bool is_hot);
void end_function(Lowering *lowering, Frame *outer);
LLVMValueRef new_slot(Lowering *lowering, LLVMTypeRef type, const char *name);
LLVMValueRef spill(Lowering *lowering, LLVMValueRef value);
LLVMValueRef state_slot(Lowering *lowering, const Node *node, State state, LLVMTypeRef type);
LLVMValueRef get_state(Lowering *lowering, const Node *node, State state, LLVMTypeRef type);
void set_state(Lowering *lowering, const Node *node, State state, LLVMValueRef value);
void make_global(Lowering *lowering, const Variable *variable);
LLVMValueRef variable_address(Lowering *lowering, const Variable *variable);
LLVMValueRef get_variable(Lowering *lowering, const Variable *variable);
void set_variable(Lowering *lowering, const Variable *variable, LLVMValueRef value);
void return_globals(Lowering *lowering);
void release_at_exit(Lowering *lowering, const Variable *variable);

// Writes the cleanups above `depth`, for a jump out of their scopes, and leaves them in force.
void write_cleanups(Lowering *lowering, int depth);
void leave_scope(Lowering *lowering, int depth);

// ---- debug.c: lines and names for debuggers

void begin_debug_info(Lowering *lowering);
void end_debug_info(Lowering *lowering);

// Comes before `begin_function`. A function that is not described has its symbol and no line.
void describe_function(Lowering *lowering, LLVMValueRef function, const char *name, Span span);
void begin_lines(Lowering *lowering);

// These say which line the next instructions belong to.
void mark_line(Lowering *lowering, const Node *node);
void set_line(Lowering *lowering, unsigned line);

// The builder forgets its line when it is put before an instruction.
void resume_line(Lowering *lowering);

// ---- abi.c: calls into the runtime

void add_attribute(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                   const char *name);
// The first is for a function that changes nothing and gives nothing to own; the second commits.
LLVMValueRef ask_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                   LLVMValueRef *arguments, unsigned count);
LLVMValueRef call_c(Lowering *lowering, LLVMTypeRef result, const char *symbol,
                    LLVMValueRef *arguments, unsigned count);
LLVMValueRef call_intrinsic(Lowering *lowering, const char *name, LLVMValueRef *arguments,
                            unsigned count);
enum { INTEGER_REGISTERS = 6 }; // that carry arguments

// Says that the parameter at `where` points at a copy of a structure on the stack.
void mark_as_copied(Lowering *lowering, LLVMValueRef function, LLVMAttributeIndex where,
                    LLVMTypeRef type);
void add_call_attribute(Lowering *lowering, LLVMValueRef call, const char *name);
void mark_as_pure(Lowering *lowering, LLVMValueRef call);
LLVMValueRef site_of(Lowering *lowering, const Node *node);

// Tells the runtime where an error in the calls that follow is.
void mark_site(Lowering *lowering, const Node *node);

// Stops the run here if its host has asked for that.
void poll_interrupt(Lowering *lowering);

// Ends the block after a call that does not return.
void never_returns(Lowering *lowering, LLVMValueRef call);
void fail_if(Lowering *lowering, LLVMValueRef condition, const Node *node, const char *message);

#define ASK(lowering, result, symbol, ...) ask_c(lowering, result, symbol, VALUES(__VA_ARGS__))
#define CALL(lowering, result, symbol, ...) call_c(lowering, result, symbol, VALUES(__VA_ARGS__))
#define CALL_IN_CONTEXT(lowering, result, symbol, ...)                                             \
    CALL(lowering, result, symbol, (lowering)->frame->context, __VA_ARGS__)

// ---- type.c: how types are laid out

LLVMTypeRef llvm_type(Lowering *lowering, const Type *type);
int64_t size_of(Lowering *lowering, const Type *type);
LLVMValueRef shape_of(Lowering *lowering, const Type *type);
// Where a part is in a record, or in an entry of a map.
int64_t part_offset(Lowering *lowering, const Type *type, int part);
LLVMValueRef access_tag(Lowering *lowering, const Type *element);
const Type *plain_type(const Lowering *lowering, TypeKind kind);

// ---- constant.c

LLVMValueRef constant_global(Lowering *lowering, LLVMValueRef value, const char *name);
LLVMValueRef constant_string(Lowering *lowering, const char *bytes, size_t length);
LLVMValueRef constant_text(Lowering *lowering, Text text);

// The node's value if it is known now, or NULL.
LLVMValueRef constant_of(Lowering *lowering, const Node *node);

// ---- value.c: ownership

Value borrowed(LLVMValueRef llvm, const Type *type);
Value owned(LLVMValueRef llvm, const Type *type);
void release(Lowering *lowering, LLVMValueRef value, const Type *type);
void drop(Lowering *lowering, Value value);
void drop_all(Lowering *lowering, const Value *values, int count);
Value own(Lowering *lowering, Value value);

// Calls urt_list_ACTION or urt_map_ACTION, with the shape that it takes.
LLVMValueRef call_on_block(Lowering *lowering, LLVMTypeRef result, const char *action,
                           LLVMValueRef block, const Type *type);

// An owned value that is fit to stay in a collection.
LLVMValueRef keep(Lowering *lowering, Value value);

// `part` was borrowed from `whole`, which is dropped.
Value outlive(Lowering *lowering, Value part, Value whole);

// ---- expression.c

Value lower_value(Lowering *lowering, const Node *node);

// Gives an i1, where a Logic value is an i8.
LLVMValueRef lower_condition(Lowering *lowering, const Node *node);
LLVMValueRef lower_owned(Lowering *lowering, const Node *node);

// The first `count` operands, from left to right. None is lost to a change by a later one.
Value *lower_operands(Lowering *lowering, const Node *node, int count);
Value logic_value(Lowering *lowering, LLVMValueRef condition);
LLVMValueRef whole_number(Lowering *lowering, LLVMValueRef integer);

// ---- cast.c, builtin.c, compare.c, text.c, pattern.c

Value lower_cast(Lowering *lowering, const Node *node);
LLVMValueRef show_cast(Lowering *lowering, LLVMValueRef value, const Node *cast);
Value lower_builtin(Lowering *lowering, const Node *node);
Value call_builtin_function(Lowering *lowering, const Node *node, const Value *values);
LLVMValueRef count_from(Lowering *lowering, LLVMValueRef number);
LLVMValueRef compare_values(Lowering *lowering, Operator operation, Value left, Value right);
LLVMValueRef lower_compare(Lowering *lowering, const Node *node);
LLVMValueRef lower_contains(Lowering *lowering, const Node *node);
Value lower_join(Lowering *lowering, const Node *node);
Value text_of(Lowering *lowering, Value value, const Node *node);
LLVMValueRef text_length(Lowering *lowering, LLVMValueRef text);
LLVMValueRef lower_like(Lowering *lowering, const Node *node);

// ---- list.c

LLVMValueRef list_count(Lowering *lowering, LLVMValueRef list);
Address element_address(Lowering *lowering, LLVMValueRef list, const Type *element,
                        LLVMValueRef position);
LLVMValueRef load_element(Lowering *lowering, LLVMValueRef list, const Type *element,
                          LLVMValueRef position);

// Turns a position from either end into one from the start, or fails at `index`.
LLVMValueRef checked_position(Lowering *lowering, LLVMValueRef list, LLVMValueRef position,
                              const Node *index);
bool counts_from_end(const Node *position);
LLVMValueRef new_list(Lowering *lowering, const Type *element, LLVMValueRef capacity);

// Takes both over and returns the longer list.
LLVMValueRef push(Lowering *lowering, LLVMValueRef list, Value element, const Node *node);
Value list_of(Lowering *lowering, const Value *elements, int count, const Node *node);
Value lower_index(Lowering *lowering, const Node *node);
Value lower_pop(Lowering *lowering, const Node *node, LLVMValueRef lent);

// The list or map at the address, which afterwards has no other owner.
LLVMValueRef unshared(Lowering *lowering, Address address, const Node *node);

// ---- map.c

Value lower_map(Lowering *lowering, const Node *node);
Value lower_lookup(Lowering *lowering, const Node *node);
Value lower_find(Lowering *lowering, const Node *node);

// Where the value for a NODE_LOOKUP is.
Address value_address(Lowering *lowering, LLVMValueRef map, Value key, const Node *lookup);
extern const Stage entries_stage;

// ---- record.c: records and variants

Address field_address(Lowering *lowering, Address record, int field);
Address member_address(Lowering *lowering, Address variant, const Type *member);
LLVMValueRef load_from(Lowering *lowering, Address address);
void store_to(Lowering *lowering, Address address, LLVMValueRef value);
Value lower_record(Lowering *lowering, const Node *node);
Value lower_field(Lowering *lowering, const Node *node);
LLVMValueRef wrap(Lowering *lowering, Value member, const Type *variant);
LLVMValueRef unwrap(Lowering *lowering, Value variant, const Type *member);
LLVMValueRef holds(Lowering *lowering, LLVMValueRef variant, int member);

// ---- range.c

extern const Stage range_stage;
LLVMValueRef whole_range_element(Lowering *lowering, const Node *node, LLVMValueRef position);
LLVMValueRef count_range(Lowering *lowering, const Node *range);

// Bets that the elements of a range which the list is read from are whole.
void settle_range(Lowering *lowering, const Node *list);

// ---- native.c

LLVMValueRef compute_native(Lowering *lowering, const Node *node, const Value *values);

// The divisor is neither 0 nor -1.
LLVMValueRef remainder_of(Lowering *lowering, LLVMValueRef left, LLVMValueRef right);

// The result of `+`, `-` or `*` on two words. Sets `overflows` to NULL if it cannot.
LLVMValueRef compute_checked(Lowering *lowering, const Node *node, LLVMValueRef left,
                             LLVMValueRef right, LLVMValueRef *overflows);

// ---- entry.c: functions for a host to call

void lower_entries(Lowering *lowering);

// What a call of a function may involve, with all that it calls.
typedef struct {
    bool uses_context; // it may fail, allocate or loop
    bool reads_constants;
    bool recurses;
} Demands;

Demands demands_of(Lowering *lowering, const Function *function);

// The function that computes the constants, which comes before any that reads them.
LLVMValueRef lower_constants(Lowering *lowering);

// ---- foreign.c, export.c: calls to and from C

Value lower_foreign_call(Lowering *lowering, const Node *call);

// Finds every C function now, so that a missing one stops the script before it has done anything.
void bind_foreign_functions(Lowering *lowering);
void lower_export_helpers(Lowering *lowering);

// ---- batch.c

void lower_batch(Lowering *lowering);

// ---- function.c

Value lower_call(Lowering *lowering, const Node *node);
void lower_return(Lowering *lowering, const Node *node);

// The function's code, which will be written. A function value's takes its closure last.
LLVMValueRef code_of(Lowering *lowering, const Function *function);
// A new LLVM function with its signature.
LLVMValueRef declare_code(Lowering *lowering, const Function *function);

// From inline.c: what to call if the call is to be inlined, or NULL.
LLVMValueRef callee_to_inline(Lowering *lowering, const Function *function);
void guard_recursion(Lowering *lowering, const Node *call, bool is_inlined);
void receive_parameter(Lowering *lowering, const Variable *parameter, LLVMValueRef value);

// From closure.c.
Value lower_closure(Lowering *lowering, const Node *node);
Value lower_apply(Lowering *lowering, const Node *node);
void receive_captures(Lowering *lowering, const Function *function, LLVMValueRef closure);

// Calls the function from code that is no script's, with its body inlined. The result is owned.
LLVMValueRef call_inlined(Lowering *lowering, const Function *function,
                          const LLVMValueRef *arguments);

// Writes the functions that have been called, and those that they call.
void lower_functions(Lowering *lowering);

// ---- stream.c, step.c, consume.c: chains

// Any list can be read as a stream. An element is lent until the next is asked for.
void stream_open(Lowering *lowering, const Node *list);
LLVMValueRef stream_next(Lowering *lowering, const Node *list, Flow flow);
void stream_close(Lowering *lowering, const Node *list);

const Stage *stage_of_step(Step step);
LLVMValueRef cursor_of(Lowering *lowering, const Node *node);

// For a stage that reads from a list which it built, and now owns.
void open_stored(Lowering *lowering, const Node *node, LLVMValueRef list);
LLVMValueRef next_stored(Lowering *lowering, const Node *node, Flow flow);
void close_stored(Lowering *lowering, const Node *node);

// For a stage that makes its elements: each is held until the next is wanted.
void hold_nothing(Lowering *lowering, const Node *node);
LLVMValueRef hold(Lowering *lowering, const Node *node, Value element);
void release_held(Lowering *lowering, const Node *node);

// The next position below STATE_LIMIT.
LLVMValueRef next_position(Lowering *lowering, const Node *node, Flow flow);
void close_nothing(Lowering *lowering, const Node *node);

// Returns the state's value, and adds one to it.
LLVMValueRef count_up(Lowering *lowering, const Node *node, State state);

// Sets the node's `this` and `index`. STATE_INDEX counts the elements, from when it was set to 0.
void bind_element(Lowering *lowering, const Node *node, LLVMValueRef element);

// A loop whose body starts at `again`. `end_walk` goes back there, and on at `done`.
Flow begin_walk(Lowering *lowering);
void end_walk(Lowering *lowering, Flow flow);

Value collect(Lowering *lowering, const Node *list);
// The first `wanted` elements of an `order by`.
LLVMValueRef lower_sorted(Lowering *lowering, const Node *step, LLVMValueRef wanted);
Value lower_count(Lowering *lowering, const Node *node);
Value lower_fold(Lowering *lowering, const Node *node);

// ---- prefilter.c

// For a `where` or a loop whose input has just been opened. They do nothing unless that is `lines`.
void prefilter_lines(Lowering *lowering, const Node *filter, const Node *condition);
void prefilter_loop(Lowering *lowering, const Node *loop);

// ---- place.c

void lower_assign(Lowering *lowering, const Node *node);
void lower_update(Lowering *lowering, const Node *node);
void lower_swap(Lowering *lowering, const Node *node);

// Makes the list at a place have no other owner.
void unshare_place(Lowering *lowering, const Node *list);

typedef struct Place Place;

// The arguments of a call. For one that is lent, the value is the address of a slot that holds it.
typedef struct {
    const Node *call;
    Value *values;
    Place **places; // NULL if none is lent
} Arguments;

Arguments lower_arguments(Lowering *lowering, const Node *call);

// After the call: puts back what was lent, and drops the rest.
void finish_arguments(Lowering *lowering, Arguments arguments);

// ---- statement.c, loop.c, script.c, heat.c

void lower_statement(Lowering *lowering, const Node *node);

// Only the statement itself: not the choice of a function for it, or the scope of what it declares.
void lower_in_place(Lowering *lowering, const Node *node);
void lower_loop(Lowering *lowering, const Node *node);

// Gets the next element or tests the condition, then runs the body once.
void lower_iteration(Lowering *lowering, const Node *node, Flow flow);
void lower_jump(Lowering *lowering, const Node *node);

// Writes the statement as an optimised function of its own, and calls that.
void lower_hot_statement(Lowering *lowering, const Node *node);

// Whether the node may run for long enough to repay the optimiser.
bool is_hot(Lowering *lowering, const Node *node);

// ---- guess.c, speculate.c, whole.c: the quick copy of a loop

Guesses guess_fractions(Arena *arena, const Program *program);
bool is_rounding_to_whole(const Node *node);

// Writes the turns of a loop in two copies, or returns false if that would gain nothing.
bool lower_both_copies(Lowering *lowering, const Node *loop);

// Marks a place where the general copy can take over, and where the quick copy may bet again.
void resume_point(Lowering *lowering, const Node *node, Resume where);

// Says that what has been written of this statement must not run twice.
void commit(Lowering *lowering);
void bail_if(Lowering *lowering, LLVMValueRef condition);
bool is_likely_whole(const Lowering *lowering, const Node *node);
bool bets_on(const Lowering *lowering, const Node *node);

// Whether the Number's scale is known to be 0.
bool is_whole(LLVMValueRef number);

// These two bet that a Number is whole, where that is likely and a bet may be made.
Value settle_value(Lowering *lowering, const Node *node, Value value);
void settle_variable(Lowering *lowering, const Variable *variable);

// The result of an operator on whole Numbers, or NULL if it has to be computed in the general way.
LLVMValueRef compute_whole(Lowering *lowering, const Node *node, const Value *values);

// Such as `floor(a / b)`.
bool is_cut_quotient(const Lowering *lowering, const Node *node);
Value lower_cut_quotient(Lowering *lowering, const Node *node);

// ---- hoist.c, select.c: more for the quick copy

// Comes after the loop's list is opened, and goes to `done` if there is nothing left of it.
void hoist_checks(Lowering *lowering, const Node *loop, LLVMBasicBlockRef done);
bool is_proved(const Lowering *lowering, const Node *node, Proof proof);

// These give NULL and false if a branch is better.
LLVMValueRef select_cheaply(Lowering *lowering, LLVMValueRef condition, const Node *one,
                            const Node *other);
bool lower_if_as_select(Lowering *lowering, const Node *node, LLVMValueRef condition);

#endif
