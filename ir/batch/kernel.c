// The kernel that computes an expression for a block of rows.
//
// Its general loop passes over null rows and has the expression inlined, with the scale of each
// decimal column as a constant. A row with a Number too wide for that goes to a function of its
// own. speculative.c writes a second loop, which is tried first.
#include "ir/batch/kernel.h"

#include "ir/analysis/effects.h"
#include "ir/batch/plan.h"
#include "ir/batch/shared_tests.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/record.h"
#include "ir/lower/statement.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "runtime/host/entry_point.h"

#include <string.h>

LLVMValueRef block_field(Lowering *lowering, const Rows *rows, size_t offset) {
    return byte_offset(lowering, rows->block, word(lowering, (int64_t)offset));
}

static LLVMValueRef load_pointer(Lowering *lowering, LLVMValueRef base, size_t offset) {
    return load(lowering, lowering->pointer,
                byte_offset(lowering, base, word(lowering, (int64_t)offset)));
}

void begin_kernel_function(Lowering *lowering, Rows *rows, const Inputs *inputs, const char *name,
                           LLVMTypeRef result) {
    LLVMTypeRef parameters[] = {lowering->pointer, lowering->pointer, lowering->pointer};
    LLVMValueRef function = LLVMAddFunction(
        lowering->module, name, LLVMFunctionType(result, parameters, COUNT_OF(parameters), false));
    LLVMSetLinkage(function, LLVMInternalLinkage);
    add_attribute(lowering, function, 3, "noalias");
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noinline");
    begin_function(lowering, &rows->frame, function, true);
    rows->block = LLVMGetParam(function, 1);
    rows->out = LLVMGetParam(function, 2);
    rows->valid = load_pointer(lowering, rows->block, offsetof(BatchBlock, valid));

    const Function *expression = lowering->program->expression;
    LLVMValueRef all = load_pointer(lowering, rows->block, offsetof(BatchBlock, columns));
    rows->column_count = inputs->count;
    int next_parameter = inputs->count;
    rows->columns = NEW_ARRAY(lowering->arena, Column, rows->column_count);
    for (int i = 0; i < rows->column_count; i++) {
        size_t start = (size_t)i * sizeof(BlockColumn);
        rows->columns[i] = (Column){
            .variable = expression->parameters.items[i],
            .format = lowering->options.batch->columns[i],
            .values = load_pointer(lowering, all, start + offsetof(BlockColumn, values)),
            .data = load_pointer(lowering, all, start + offsetof(BlockColumn, data)),
            .present = load_pointer(lowering, all, start + offsetof(BlockColumn, present)),
            .positions = load_pointer(lowering, all, start + offsetof(BlockColumn, positions)),
            .places = load_pointer(lowering, all, start + offsetof(BlockColumn, places)),
            .answers = load_pointer(lowering, all, start + offsetof(BlockColumn, answers)),
            .test_count = inputs->test_counts[i],
        };
        if (inputs->test_counts[i])
            rows->columns[i].answers_parameter = expression->parameters.items[next_parameter++];
    }
}

void begin_rows(Lowering *lowering, Rows *rows) {
    LLVMValueRef count =
        load(lowering, lowering->word, block_field(lowering, rows, offsetof(BatchBlock, count)));
    rows->next = new_merge(lowering, lowering->word, "row");
    rows->done = new_block(lowering, "done");
    arrive(lowering, rows->next, word(lowering, 0));
    rows->row = finish_merge(lowering, rows->next);
    jump_if(lowering, test(lowering, rows->row, LLVMIntSGE, count), rows->done);
}

void end_rows(Lowering *lowering, Rows *rows) {
    arrive(lowering, rows->next, plus(lowering, rows->row, 1));
    start_block(lowering, rows->done);
}

void store_plain(Lowering *lowering, const Rows *rows, LLVMValueRef value, const Type *type) {
    if (type->kind == TYPE_INSTANT)
        value = part_of(lowering, value, 0);
    store(lowering, value,
          row_address(lowering, rows->out, rows->row, type->kind == TYPE_LOGIC ? 1 : 8));
}

static void store_result(Lowering *lowering, const Rows *rows, Value result,
                         LLVMBasicBlockRef next) {
    const Type *type = optional_member(result.type);
    LLVMValueRef value = result.llvm;
    if (type != result.type) {
        LLVMValueRef is_there = holds(lowering, value, member_of(result.type, type));
        store(lowering, logic_value(lowering, is_there).llvm,
              row_address(lowering, rows->valid, rows->row, 1));
        jump_unless(lowering, is_there, next);
        value = unwrap(lowering, result, type);
    }
    if (type->kind == TYPE_NUMBER) {
        CALL_IN_CONTEXT(lowering, lowering->none, "urt_batch_write_decimal", value,
                        word(lowering, lowering->options.batch->scale),
                        row_address(lowering, rows->out, rows->row, 16));
    } else if (type->kind == TYPE_TEXT) {
        store(lowering,
              CALL_IN_CONTEXT(lowering, lowering->word, "urt_batch_write_text", rows->block, value),
              row_address(lowering, rows->out, rows->row, 8));
        release(lowering, value, type);
    } else {
        store_plain(lowering, rows, value, type);
    }
    jump(lowering, next);
}

static void refuse_if(Lowering *lowering, LLVMValueRef is_odd, const Column *column) {
    const Variable *input = column->variable;
    const char *message =
        arena_format(lowering->arena, "the value in column `%s` %s %s", input->name->text,
                     column->format.kind == COLUMN_INTERVAL ? "has months, which are no fixed"
                                                            : "is outside the range of",
                     optional_member(input->type)->name);
    LLVMBasicBlockRef usual = begin_rare(lowering, is_odd, "outside");
    never_returns(lowering,
                  CALL_IN_CONTEXT(lowering, lowering->none, "urt_fail_with", word(lowering, 0),
                                  constant_string(lowering, message, strlen(message))));
    start_block(lowering, usual);
}

static bool may_be_wide(const Column *column) {
    return optional_member(column->variable->type)->kind == TYPE_NUMBER &&
           (column->format.kind == COLUMN_DECIMAL ||
            (column->format.kind == COLUMN_UNSIGNED && column->format.width == 8));
}

// A wide Number goes to the block `wide`, or is read here if that is NULL.
static LLVMValueRef read_present(Lowering *lowering, const Rows *rows, const Column *column,
                                 LLVMBasicBlockRef wide) {
    if (may_be_wide(column) && !wide)
        return read_wide_number(lowering, rows, column);
    Cell cell = read_cell(lowering, rows, column);
    if (may_be_wide(column))
        mark_rare(lowering, jump_if(lowering, cell.is_odd, wide));
    else if (cell.is_odd != bit(lowering, false))
        refuse_if(lowering, cell.is_odd, column);
    return cell.value;
}

static LLVMValueRef read_input(Lowering *lowering, const Rows *rows, const Column *column,
                               LLVMBasicBlockRef wide) {
    const Type *type = column->variable->type;
    bool is_null = column->format.kind == COLUMN_NULL, is_optional = optional_member(type) != type;
    if (column->format.kind == COLUMN_UNUSED || (is_null && !is_optional))
        return LLVMConstNull(llvm_type(lowering, type));
    if (!is_optional)
        return read_present(lowering, rows, column, wide);
    LLVMValueRef none = wrap(lowering, borrowed(NULL, plain_type(lowering, TYPE_NONE)), type);
    if (is_null)
        return none;
    Merge input = new_merge(lowering, llvm_type(lowering, type), "optional");
    offer(lowering, input, none);
    jump_unless(lowering, is_row_set(lowering, column->present, rows->row), input.block);
    Value member = borrowed(read_present(lowering, rows, column, wide), optional_member(type));
    arrive(lowering, input, wrap(lowering, member, type));
    return finish_merge(lowering, input);
}

static void lower_row(Lowering *lowering, const Rows *rows, LLVMBasicBlockRef wide,
                      LLVMBasicBlockRef next) {
    const Function *expression = lowering->program->expression;
    Value *inputs = NEW_ARRAY(lowering->arena, Value, expression->parameters.count);
    Value *answers = inputs + rows->column_count;
    for (int i = 0; i < rows->column_count; i++) {
        const Column *column = &rows->columns[i];
        inputs[i] = borrowed(read_input(lowering, rows, column, wide), column->variable->type);
        if (column->test_count)
            *answers++ = borrowed(LLVMBuildPtrToInt(lowering->builder,
                                                    answers_address(lowering, rows, column),
                                                    lowering->word, ""),
                                  column->answers_parameter->type);
    }
    LLVMValueRef result = call_inlined(lowering, expression, inputs);
    store_result(lowering, rows, owned(result, expression->result->type), next);
}

static LLVMValueRef lower_wide_row(Lowering *lowering, const Inputs *inputs) {
    Rows rows;
    begin_kernel_function(lowering, &rows, inputs, "batch.wide", lowering->none);
    rows.frame.is_optimised = false; // so the expression is called, and not inlined again
    rows.row =
        load(lowering, lowering->word, block_field(lowering, &rows, offsetof(BatchBlock, row)));
    LLVMBasicBlockRef next = new_block(lowering, "next");
    lower_row(lowering, &rows, NULL, next);
    start_block(lowering, next);
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, NULL);
    return rows.frame.function;
}

static LLVMValueRef lower_general_kernel(Lowering *lowering, const Inputs *inputs) {
    LLVMValueRef wide_row = lower_wide_row(lowering, inputs);
    Rows rows;
    begin_kernel_function(lowering, &rows, inputs, "batch.general", lowering->none);
    begin_rows(lowering, &rows);
    LLVMBasicBlockRef next = new_block(lowering, "next");
    LLVMBasicBlockRef wide = new_block(lowering, "wide");
    jump_unless(lowering, is_row_set(lowering, rows.valid, rows.row), next);
    store(lowering, rows.row, block_field(lowering, &rows, offsetof(BatchBlock, row)));
    poll_interrupt(lowering);
    lower_row(lowering, &rows, wide, next);
    start_block(lowering, wide);
    LLVMBuildCall2(lowering->builder, LLVMGlobalGetValueType(wide_row), wide_row,
                   VALUES(rows.frame.context, rows.block, rows.out), "");
    fall_into(lowering, next);
    end_rows(lowering, &rows);
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, NULL);
    return rows.frame.function;
}

// Which tests can be shared depends on the columns, so the kernel has a program of its own.
static Inputs take_inputs(Lowering *lowering) {
    int count = lowering->program->expression->parameters.count;
    Inputs inputs = {count, NEW_ARRAY(lowering->arena, int64_t, count)};
    const Program *program =
        is_switched_on(lowering->log, OPTIMISATION_VECTOR_BATCH)
            ? share_tests(lowering->analysis, lowering->options.batch->columns, inputs.test_counts)
            : NULL;
    if (program) {
        lowering->program = program;
        lowering->analysis = analyse(lowering->arena, program);
        lowering->speculated = NEW_ARRAY(lowering->arena, SpeculatedNode, program->node_count);
        start_slots(lowering);
    }
    return inputs;
}

static LLVMValueRef list_test_counts(Lowering *lowering, const Inputs *inputs) {
    LLVMValueRef *counts = NEW_ARRAY(lowering->arena, LLVMValueRef, inputs->count);
    for (int i = 0; i < inputs->count; i++)
        counts[i] = word(lowering, inputs->test_counts[i]);
    return constant_global(
        lowering, LLVMConstArray2(lowering->word, counts, (uint64_t)inputs->count), "batch.tests");
}

void lower_batch(Lowering *lowering) {
    const BatchPlan *plan = lowering->options.batch;
    Inputs inputs = take_inputs(lowering);
    Demands needs = demands_of(lowering->analysis, lowering->program->expression,
                               lowering->options.is_interruptible);
    LLVMValueRef start =
        needs.reads_constants ? lower_constants(lowering) : LLVMConstNull(lowering->pointer);
    LLVMValueRef speculative, prepare;
    lower_speculative_kernel(lowering, &inputs, &speculative, &prepare);
    LLVMValueRef fields[] = {lower_general_kernel(lowering, &inputs),
                             speculative,
                             prepare,
                             start,
                             word(lowering, needs.recurses ? ENTRY_POINT_RECURSES : 0),
                             list_test_counts(lowering, &inputs)};
    _Static_assert(sizeof fields == sizeof(BatchKernel), "a word for each field");
    LLVMValueRef kernel = LLVMConstStructInContext(lowering->llvm, fields, COUNT_OF(fields), false);
    LLVMSetLinkage(constant_global(lowering, kernel, plan->symbol), LLVMExternalLinkage);
    lower_functions(lowering);
}
