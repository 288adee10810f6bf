// The optimisations by name, which of them are switched off, and where each was done or not.
#ifndef URO_IR_ANALYSIS_LOG_H
#define URO_IR_ANALYSIS_LOG_H

#include "frontend/typed.h"

// In the order in which `uro explain` lists them. docs/optimisations.md describes each.
typedef enum {
    OPTIMISATION_HOT_CODE,
    OPTIMISATION_FOLD,
    OPTIMISATION_INLINE,
    OPTIMISATION_UNROLL_RECURSION,
    OPTIMISATION_PATTERN,
    OPTIMISATION_PIECE,
    OPTIMISATION_VIEW,
    OPTIMISATION_REUSE,
    OPTIMISATION_MOVE,
    OPTIMISATION_ONE_LOOKUP,
    OPTIMISATION_STREAM,
    OPTIMISATION_THREADS,
    OPTIMISATION_TOP_K,
    OPTIMISATION_LEAP,
    OPTIMISATION_PREFILTER,
    OPTIMISATION_SPECULATE,
    OPTIMISATION_RANGE_CHECKS,
    OPTIMISATION_UNSHARE,
    OPTIMISATION_IF_CONVERSION,
    OPTIMISATION_QUOTIENT,
    OPTIMISATION_POWER,
    OPTIMISATION_VALUE_RANGES,
    OPTIMISATION_VECTOR_BATCH,
    OPTIMISATION_COUNT,
} Optimisation;

extern const char *const optimisation_names[OPTIMISATION_COUNT];

// A bit for each Optimisation.
typedef unsigned Optimisations;

static inline bool has_optimisation(Optimisations set, Optimisation optimisation) {
    return set >> optimisation & 1;
}

// Reads names between commas, where `all` stands for every one. Returns NULL, or else a copy of the
// first name that it does not know.
const char *read_optimisations(Arena *arena, const char *names, Optimisations *set);

typedef struct {
    Optimisation optimisation;
    Span span;
    bool is_done;
    const char *text;
    unsigned line;      // of the source that the text quotes, or 0
    const char *symbol; // for OPTIMISATION_HOT_CODE: the LLVM function that the code went into
} Remark;

typedef struct {
    Unit *unit;
    Optimisations off;
    bool keeps_remarks;
    ARRAY(Remark) remarks;
} OptimisationLog;

static inline bool is_switched_on(const OptimisationLog *log, Optimisation optimisation) {
    return !has_optimisation(log->off, optimisation);
}

// To be asked once it is known that the optimisation can be done at the node. Notes that it was
// done, with these words, or else that it is switched off. A `@` in them quotes the node's source.
bool apply(OptimisationLog *log, Optimisation optimisation, const Node *node, const char *words);

// Notes what stands in the way, in words as for `apply`. Returns false.
bool refrain(OptimisationLog *log, Optimisation optimisation, const Node *node, const char *words);

// Notes that the node's code went into this LLVM function, to be optimised.
void note_hot_code(OptimisationLog *log, const Node *node, const char *symbol);

// The words, followed by another node's source and its line.
const char *naming(OptimisationLog *log, const char *words, const Node *other);

// The start of the span's first line.
const char *quote_source(Unit *unit, Span span);

#endif
