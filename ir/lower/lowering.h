// The state of the lowering. Each subject has a header of its own.
//
// Variables and the state of loops live in stack slots, which LLVM turns into registers. Reference
// counts are worked out here: an expression gives a Value that says whether it is owned, and
// whoever uses it either keeps it or drops it. A run-time error never returns, and the runtime then
// frees the whole heap, so no code is written to clean up after one.
#ifndef URO_IR_LOWER_LOWERING_H
#define URO_IR_LOWER_LOWERING_H

#include "ir/lower/lower.h"

typedef struct {
    LLVMValueRef llvm;
    const Type *type;
    bool is_owned;
} Value;

typedef enum { EXIT_RETURN, EXIT_BREAK, EXIT_CONTINUE, EXIT_COUNT } Exit;

// What leaving a scope must do: close a stream, or else release a variable or give it back.
typedef struct {
    const Node *stream;
    const Variable *variable;
    LLVMValueRef lender;                 // the address that a `ref` parameter came from
    LLVMBasicBlockRef exits[EXIT_COUNT]; // where it is done for all such jumps, once there is one
} Cleanup;

typedef struct Loop Loop;
struct Loop {
    LLVMBasicBlockRef again;
    LLVMBasicBlockRef done;
    int cleanup_depth;
    Loop *outer;
};

// What an instruction is taken to cost, for a host's bound on the memory for compiling.
enum { INSTRUCTION_BYTES = 256 };

// Which version of a loop is being written. See ir/speculate/versions.c.
typedef enum { VERSION_ONLY, VERSION_GENERAL, VERSION_SPECULATIVE } Version;

typedef struct {
    Version version;
    LLVMBasicBlockRef exit; // where a failed guard goes, or NULL if there may be none now
    bool is_ahead;          // the code may not be meant to run, so an error only deoptimises
    LLVMValueRef is_taken;  // whether it is meant to, where that is known
} Speculation;

// Where a variable or a state is kept. See frame.c.
typedef struct Home Home;

// See ir/tiers/plan.h.
typedef struct Kept Kept;
typedef struct Block Block;

// The LLVM function being written.
typedef struct {
    LLVMValueRef function;
    LLVMValueRef context;

    const Node *statement; // the innermost one being written
    LLVMValueRef depth;    // of calls of the script's functions
    LLVMValueRef globals;
    LLVMValueRef result;         // where a large one goes
    LLVMBasicBlockRef last_exit; // for the returns that share their cleanups
    LLVMValueRef returned;       // the slot with their result
    LLVMValueRef entry_end;      // slots are made before this instruction
    bool is_optimised;
    bool runs_once;         // its variables are globals
    ARRAY(Home *) borrowed; // copied into slots, to be put back at its end
    Loop *loop;
    Speculation speculation;

    // For a script that runs in tiers.
    Block *block;                      // in baseline code
    LLVMValueRef block_start;          // its own, or in a hot loop that of the baseline code
    int spot;                          // the innermost that is being counted
    const struct Departure *departure; // in a hot loop

    unsigned line; // of the source, for debuggers
    LLVMMetadataRef speculative_scope;
} Frame;

// Memory that holds a value.
typedef struct {
    LLVMValueRef pointer;
    LLVMValueRef tag; // NULL where nothing is promised about what else it may be
    const Type *type;
} Address;

// Each is known only to the file that is named beside it in the Lowering.
typedef struct TypeCode TypeCode;
typedef struct Slots Slots;
typedef struct FunctionTable FunctionTable;
typedef struct SpeculatedNode SpeculatedNode;
typedef struct DebugInfo DebugInfo;

typedef struct {
    Unit *unit;
    Arena *arena;
    const Program *program;
    const Analysis *analysis;
    OptimisationLog *log;
    LowerOptions options;

    LLVMContextRef llvm;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMBuilderRef side_builder; // adds to code that has been written; see large.c
    LLVMTypeRef none, bit, byte, half, word, real, complex, pointer, number, text;
    LLVMValueRef count_tag, references_tag, site_tag;

    Frame *frame;
    ARRAY(Cleanup) cleanups;
    LLVMValueRef start; // see `lower_constants`
    LLVMValueRef spot_table;
    int node_count; // of the expressions written so far
    ARRAY(LLVMValueRef) large_loads;
    bool has_large_values;
    bool has_refused_type;
    bool has_hot_code;
    bool is_past_hot_limit; // on statements; see script.c

    TypeCode *types;            // by type; type.h
    Slots *slots;               // frame.c
    FunctionTable *functions;   // function.c
    SpeculatedNode *speculated; // by node; ir/speculate/
    DebugInfo *debug;           // debug.c; NULL without `debug_info`
} Lowering;

// Where a stream sends control instead of giving an element. From `again`, it is asked anew.
typedef struct {
    LLVMBasicBlockRef again;
    LLVMBasicBlockRef done;
} Flow;

// Writes one turn of a loop. Between turns all of its values must be in variables and states.
typedef void Turn(Lowering *lowering, const Node *node, Flow flow);

#endif
