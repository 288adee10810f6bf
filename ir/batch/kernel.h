// What the files that write a batch kernel share.
#ifndef URO_IR_BATCH_KERNEL_H
#define URO_IR_BATCH_KERNEL_H

#include "ir/batch/plan.h"
#include "ir/lower/builder.h"
#include "runtime/host/batch.h"

// An input, with the fields of its BlockColumn.
typedef struct {
    const Variable *variable;
    ColumnFormat format;
    LLVMValueRef values, data, present, positions, places, answers;
    int64_t test_count;
    const Variable *answers_parameter; // NULL if it has no shared tests
} Column;

// The expression's parameters that have a column. Any others are for the answers of shared tests.
typedef struct {
    int count;
    int64_t *test_counts;
} Inputs;

// A function of a kernel that is being written.
typedef struct {
    Frame frame;
    LLVMValueRef block, out, valid;
    Column *columns;
    int column_count;
    LLVMValueRef row;
    Merge next;
    LLVMBasicBlockRef done;
} Rows;

// One value of a column. It is safe to compute with even if the row holds garbage.
typedef struct {
    LLVMValueRef value;
    LLVMValueRef is_odd; // the true value is not this one, as it is too large
} Cell;

// ---- kernel.c

void lower_batch(Lowering *lowering);

void begin_kernel_function(Lowering *lowering, Rows *rows, const Inputs *inputs, const char *name,
                           LLVMTypeRef result);
LLVMValueRef block_field(Lowering *lowering, const Rows *rows, size_t offset);
void begin_rows(Lowering *lowering, Rows *rows);
void end_rows(Lowering *lowering, Rows *rows);

// Stores a result that is neither a Number nor a Text.
void store_plain(Lowering *lowering, const Rows *rows, LLVMValueRef value, const Type *type);

// ---- column.c

LLVMValueRef row_address(Lowering *lowering, LLVMValueRef base, LLVMValueRef row, int width);
LLVMValueRef is_row_set(Lowering *lowering, LLVMValueRef bytes, LLVMValueRef row);
Cell read_cell(Lowering *lowering, const Rows *rows, const Column *column);

// Where the answers of the column's shared tests are, for the row's value.
LLVMValueRef answers_address(Lowering *lowering, const Rows *rows, const Column *column);

// The Number in any row of a column of decimals or of unsigned integers.
LLVMValueRef read_wide_number(Lowering *lowering, const Rows *rows, const Column *column);

// ---- speculative.c, text.c

// Sets both to a null pointer if the expression has no speculative form.
void lower_speculative_kernel(Lowering *lowering, const Inputs *inputs, LLVMValueRef *speculative,
                              LLVMValueRef *prepare);

// Tests a text without a branch. Gives NULL if the pattern needs a search or has a `_`.
LLVMValueRef match_without_branches(Lowering *lowering, LLVMValueRef text, const Pattern *pattern);

// A `like` whose text is a variable, with the value `text`.
LLVMValueRef match_in_column(Lowering *lowering, LLVMValueRef text, const Node *like);

#endif
