// What the files that write a batch kernel share.
#ifndef URO_IR_BATCH_KERNEL_H
#define URO_IR_BATCH_KERNEL_H

#include "ir/batch/plan.h"
#include "ir/lower/lowering.h"
#include "runtime/host/batch.h"

// An input, with the fields of its BlockColumn.
typedef struct {
    const Variable *variable;
    ColumnFormat format;
    LLVMValueRef values, data, present;
} Column;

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

// ---- batch.c

void begin_kernel_function(Lowering *lowering, Rows *rows, const char *name, LLVMTypeRef result);
LLVMValueRef block_field(Lowering *lowering, const Rows *rows, size_t offset);
void begin_rows(Lowering *lowering, Rows *rows);
void end_rows(Lowering *lowering, Rows *rows);

// Stores a result that is neither a Number nor a Text.
void store_plain(Lowering *lowering, const Rows *rows, LLVMValueRef value, const Type *type);

// ---- batch_column.c

LLVMValueRef row_address(Lowering *lowering, LLVMValueRef base, LLVMValueRef row, int width);
LLVMValueRef is_row_set(Lowering *lowering, LLVMValueRef bytes, LLVMValueRef row);
Cell read_cell(Lowering *lowering, const Rows *rows, const Column *column);

// The Number in any row of a column of decimals or of unsigned integers.
LLVMValueRef read_wide_number(Lowering *lowering, const Rows *rows, const Column *column);

// ---- batch_quick.c, batch_text.c, batch_scale.c

// Sets both to a null pointer if the expression has no quick form.
void lower_quick_kernel(Lowering *lowering, LLVMValueRef *quick, LLVMValueRef *prepare);

// Tests a text without a branch. Gives NULL if the pattern needs a search or has a `_`.
LLVMValueRef match_without_branches(Lowering *lowering, LLVMValueRef text,
                                    const PatternPiece *pieces, int count);

// A `like` whose text is a variable, with the value `text`.
LLVMValueRef match_in_column(Lowering *lowering, LLVMValueRef text, const Node *like);

// The places that hold every result exactly, or else DEFAULT_SCALE.
int infer_scale(const Lowering *lowering);

// The places of a call of `round`, `floor` and the like, or SCALE_UNKNOWN for any other node.
int places_rounded_to(const Node *node);

#endif
