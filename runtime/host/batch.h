// What the code that runs a batch shares with the kernel compiled for it.
//
// A kernel is given one block of rows at a time. All that Arrow keeps as bits has been spread into
// bytes by then, and every pointer is at the block's first row, so a kernel knows of no offsets.
#ifndef URO_RUNTIME_HOST_BATCH_H
#define URO_RUNTIME_HOST_BATCH_H

#include "runtime/core/context.h"

enum { BLOCK_ROWS = 2048, MAX_INVARIANTS = 32, ARROW_DECIMAL_DIGITS = 38 };

// What is known of a shared test for one value of a dictionary, in a byte.
enum { ANSWER_UNKNOWN = 0, ANSWER_FALSE = 2, ANSWER_TRUE = 3 };

typedef struct {
    const void *values;     // or the offsets or views of texts
    const void *data;       // the bytes of texts, or for views the array of their buffers
    const uint8_t *present; // only for an optional input
    // These are for a dictionary column, whose `values` begin with the dictionary's first. The
    // value at a row's position can be read even if the row is null, unless the input is optional.
    // Only bools are by row, as ever.
    const uint32_t *positions;
    const uint32_t *places; // by row: where in `answers` its value has one for each test
    uint8_t *answers;
} BlockColumn;

typedef struct {
    int64_t count;
    int64_t row;          // the one being computed, for an error to name
    BlockColumn *columns; // by input
    uint8_t *valid;       // 0 for a row to pass over; a result of none clears it too
    uint64_t invariants[MAX_INVARIANTS];
    // The bytes of Text results so far, from malloc. In place of each, a kernel stores its length.
    char *bytes;
    size_t length, capacity;
} BatchBlock;

typedef struct {
    // Computes each valid row, or jumps away with an error.
    void (*general)(Context *context, BatchBlock *block, void *out);
    // Computes all rows without a check, and returns 0 if the block needs `general` after all.
    // NULL if the expression has no such form.
    int64_t (*speculative)(Context *context, BatchBlock *block, void *out);
    // Fills `invariants`, which only `speculative` reads. If it fails, `speculative` cannot be
    // used.
    void (*prepare)(Context *context, BatchBlock *block, void *unused);
    void (*start)(Context *context); // as in an EntryPoint, and so are the flags
    int64_t flags;
    const int64_t *test_counts; // by input: how many tests it has that are shared between rows
} BatchKernel;

// The Number for a 128-bit coefficient. Fails if that has more digits than a Number holds.
Number urt_batch_read_decimal(Context *context, const char *name, uint64_t low, int64_t high,
                              int64_t scale);
// The same for the 256 bits at `cell`.
Number urt_batch_read_decimal256(Context *context, const char *name, const void *cell,
                                 int64_t scale);

// Stores a 128-bit coefficient, rounded half away from zero. The first is the inline part.
void urt_batch_write_decimal(Context *context, Number number, int64_t scale, int64_t *out);
void urt_batch_write_wide(Context *context, Number number, int64_t scale, int64_t *out);

// Adds to the block's bytes, and returns the length of the text. Fails unless it is valid UTF-8.
int64_t urt_batch_write_text(Context *context, BatchBlock *block, Text text);

// For a shared test; see ir/batch/shared_tests.h. `answers` is an address.
bool urt_batch_is_answered(int64_t answers, int64_t test);
bool urt_batch_recall(int64_t answers, int64_t test);
bool urt_batch_remember(int64_t answers, int64_t test, bool answer);

#endif
