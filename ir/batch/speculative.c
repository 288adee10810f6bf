// The speculative loop of a kernel, which has no checks and so can be vectorised.
//
// It computes every row, null or not, and both sides of a choice. A Number is a bare 64-bit
// coefficient whose scale is known here. Instead of testing each operation for overflow, the loop
// gathers the size of its inputs, and the code after it works out a bound for each operation from
// those. If one is too large, the general loop does the block again, so only that raises errors.
// What is the same in every row, such as `30 days before now`, is computed once, by `prepare`.
// A shared test is only looked up: if a row reaches one without an answer, the block is given up.
#include "ir/batch/kernel.h"

#include "frontend/pattern.h"
#include "ir/analysis/branches.h"
#include "ir/analysis/effects.h"
#include "ir/batch/plan.h"
#include "ir/batch/shared_tests.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"

enum { MAX_NODES = 4000 };

// Well below 2^63, so that rounding in the bounds does not matter.
#define SAFE_BOUND 0x1p62

// Every value is held as a Fixed. Only an Integer or a Number has a scale and a bound, which is
// known after the loop and which no row passes.
typedef struct {
    FixedArithmetic arithmetic; // first, so that its function can reach the rest
    Lowering *lowering;
    Rows rows;
    LLVMBuilderRef after; // adds to the code after the loop
    LLVMValueRef is_safe; // there
    LLVMValueRef
        is_reached; // whether the general loop would run, for this row, what is being written
    Fixed *variables;
    bool *is_read; // by variable, outside of shared tests
    ARRAY(const Node *) invariants;
} Writer;

static Fixed lower_cell(Writer *writer, const Node *node);

static bool is_exact(const Type *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_NUMBER;
}

static LLVMValueRef real(Writer *writer, double value) {
    return LLVMConstReal(writer->lowering->real, value);
}

static Fixed refuse(Writer *writer, const Type *type) {
    Lowering *lowering = writer->lowering;
    writer->arithmetic.is_refused = true;
    return (Fixed){LLVMConstNull(is_exact(type) ? lowering->word : llvm_type(lowering, type)), 0,
                   real(writer, 0)};
}

// The `or` of a value in all rows, for the code after the loop.
static LLVMValueRef gather(Writer *writer, LLVMValueRef value) {
    Lowering *lowering = writer->lowering;
    LLVMTypeRef type = LLVMTypeOf(value);
    LLVMValueRef slot = new_slot(lowering, type, "gathered");
    LLVMBasicBlockRef here = current_block(lowering);
    LLVMPositionBuilderBefore(lowering->builder, lowering->frame->entry_end);
    store(lowering, LLVMConstNull(type), slot);
    LLVMPositionBuilderAtEnd(lowering->builder, here);
    store(lowering, LLVMBuildOr(lowering->builder, load(lowering, type, slot), value, ""), slot);
    return LLVMBuildLoad2(writer->after, type, slot, "");
}

static void require(Writer *writer, LLVMValueRef condition) {
    writer->is_safe = LLVMBuildAnd(writer->after, writer->is_safe, condition, "");
}

static Fixed measured(Writer *writer, LLVMValueRef value, int scale) {
    Lowering *lowering = writer->lowering;
    LLVMValueRef size = LLVMBuildXor(lowering->builder, value, sign_of(lowering, value), "");
    LLVMValueRef bound = LLVMBuildUIToFP(writer->after, gather(writer, size), lowering->real, "");
    return (Fixed){value, scale, LLVMBuildFAdd(writer->after, bound, real(writer, 1), "")};
}

static Fixed compute_bounded(FixedArithmetic *arithmetic, Operator operation, Fixed left,
                             Fixed right, const Node *node) {
    static const LLVMOpcode opcodes[][2] = {[OPERATOR_ADD] = {LLVMAdd, LLVMFAdd},
                                            [OPERATOR_SUBTRACT] = {LLVMSub, LLVMFAdd},
                                            [OPERATOR_MULTIPLY] = {LLVMMul, LLVMFMul},
                                            [OPERATOR_DIVIDE] = {LLVMUDiv, LLVMFDiv}};
    (void)node;
    Writer *writer = (Writer *)arithmetic;
    LLVMValueRef bound =
        LLVMBuildBinOp(writer->after, opcodes[operation][1], left.bound, right.bound, "");
    require(writer, LLVMBuildFCmp(writer->after, LLVMRealOLT, bound, real(writer, SAFE_BOUND), ""));
    return (Fixed){.value = LLVMBuildBinOp(writer->lowering->builder, opcodes[operation][0],
                                           left.value, right.value, ""),
                   .bound = bound};
}

static Fixed truth(Writer *writer, LLVMValueRef condition) {
    return (Fixed){.value = logic_value(writer->lowering, condition).llvm};
}

static LLVMValueRef lower_cell_test(Writer *writer, const Node *node) {
    return LLVMBuildIsNotNull(writer->lowering->builder, lower_cell(writer, node).value, "");
}

// For a node that the general loop runs only if the condition holds.
static Fixed lower_cell_if(Writer *writer, LLVMValueRef condition, const Node *node) {
    LLVMValueRef outer = writer->is_reached;
    writer->is_reached = LLVMBuildAnd(writer->lowering->builder, outer, condition, "");
    Fixed value = lower_cell(writer, node);
    writer->is_reached = outer;
    return value;
}

static Fixed recall_answer(Writer *writer, SharedTest shared) {
    Lowering *lowering = writer->lowering;
    LLVMValueRef answers = writer->variables[shared.answers->id].value;
    LLVMValueRef answer = load(lowering, lowering->byte,
                               byte_offset(lowering, answers, word(lowering, shared.position)));
    LLVMValueRef is_missing = LLVMBuildAnd(lowering->builder, writer->is_reached,
                                           LLVMBuildIsNull(lowering->builder, answer, ""), "");
    require(writer, LLVMBuildNot(writer->after, gather(writer, is_missing), ""));
    return truth(writer, test(lowering, answer, LLVMIntEQ,
                              LLVMConstInt(lowering->byte, ANSWER_TRUE, false)));
}

static Value as_value(Writer *writer, Fixed fixed, const Type *type) {
    Lowering *lowering = writer->lowering;
    if (type->kind == TYPE_NUMBER)
        fixed.value = fixed_as_number(lowering, fixed);
    return borrowed(fixed.value, type);
}

static LLVMValueRef invariant_address(Lowering *lowering, const Rows *rows, int position) {
    return block_field(lowering, rows,
                       offsetof(BatchBlock, invariants) + (size_t)position * sizeof(uint64_t));
}

static Fixed from_value(Writer *writer, LLVMValueRef value, const Type *type) {
    return type->kind == TYPE_INTEGER ? measured(writer, value, 0) : (Fixed){.value = value};
}

static Fixed lower_invariant(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    if (writer->invariants.count == MAX_INVARIANTS)
        return refuse(writer, node->type);
    LLVMValueRef address = invariant_address(lowering, &writer->rows, writer->invariants.count);
    APPEND(lowering->arena, writer->invariants, node);
    return from_value(writer, load(lowering, llvm_type(lowering, node->type), address), node->type);
}

static Fixed lower_constant(Writer *writer, const Node *node) {
    if (node->type->kind == TYPE_INTEGER)
        return fixed_constant(writer->lowering, node->whole, 0);
    if (node->type->kind != TYPE_NUMBER)
        return (Fixed){.value = constant_of(writer->lowering, node)};
    return node->number.scale <= NUMBER_MAX_SCALE
               ? fixed_constant(writer->lowering, node->number.coefficient, (int)node->number.scale)
               : refuse(writer, node->type);
}

static Fixed lower_cell_builtin(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Type *type = node->type;
    Fixed sides[2];
    int count = fixed_operand_count(node);
    for (int i = 0; i < count; i++)
        sides[i] = lower_cell(writer, operand(node, i));
    if (count)
        return compute_fixed(&writer->arithmetic, node, sides);
    unsigned flags = node->signature->builtin->flags;
    bool is_native = flags & BUILTIN_NATIVE && type->kind == TYPE_REAL && node->operation;
    if (!is_native && (!(flags & BUILTIN_PURE) || flags & BUILTIN_NATIVE ||
                       type->kind == TYPE_NUMBER || type_owns_memory(type)))
        return refuse(writer, type);
    Value *values = NEW_ARRAY(lowering->arena, Value, node->operands.count);
    for (int i = 0; i < node->operands.count; i++)
        values[i] = as_value(writer, lower_cell(writer, operand(node, i)), operand(node, i)->type);
    LLVMValueRef computed = is_native ? compute_native(lowering, node, values)
                                      : compute_real_function(lowering, node, values);
    return from_value(
        writer, computed ? computed : call_builtin_function(lowering, node, values).llvm, type);
}

static Fixed lower_cell_compare(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Type *type = operand(node, 0)->type;
    Fixed left = lower_cell(writer, operand(node, 0));
    Fixed right = lower_cell(writer, operand(node, 1));
    if (is_exact(type)) {
        align_scales(&writer->arithmetic, &left, &right);
        type = plain_type(lowering, TYPE_INTEGER);
    }
    bool differs = node->operation == OPERATOR_NOT_EQUAL;
    if (type->kind == TYPE_TEXT && operand(node, 1)->kind == NODE_CONSTANT &&
        (differs || node->operation == OPERATOR_EQUAL)) {
        LLVMValueRef same = match_without_branches(
            lowering, left.value, exact_pattern(lowering->arena, operand(node, 1)->text));
        if (same)
            return truth(writer, differs ? LLVMBuildNot(lowering->builder, same, "") : same);
    }
    return truth(writer, compare_values(lowering, node->operation, borrowed(left.value, type),
                                        borrowed(right.value, type)));
}

static Fixed lower_cell_like(Writer *writer, const Node *node) {
    LLVMValueRef text = lower_cell(writer, operand(node, 0)).value;
    if (writer->arithmetic.is_refused || operand(node, 0)->kind != NODE_VARIABLE)
        return refuse(writer, node->type);
    return truth(writer, match_in_column(writer->lowering, text, node));
}

// A shared test is cheap, whatever it holds.
static bool is_dear(const Node *node) {
    if (shared_test_of(node).answers)
        return false;
    if (node->kind != NODE_AND && node->kind != NODE_OR && node->kind != NODE_NOT)
        return is_dearer_than_branch(node);
    FOR_EACH (each, node->operands)
        if (is_dear(*each))
            return true;
    return false;
}

static Fixed lower_both(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    bool is_or = node->kind == NODE_OR;
    LLVMValueRef left = lower_cell_test(writer, operand(node, 0));
    LLVMValueRef goes_on = is_or ? LLVMBuildNot(lowering->builder, left, "") : left;
    bool branches = is_dear(operand(node, 1));
    Merge result = {0};
    if (branches) {
        result = new_merge(lowering, lowering->bit, "both");
        offer(lowering, result, bit(lowering, is_or));
        (is_or ? jump_if : jump_unless)(lowering, left, result.block);
    }
    LLVMValueRef right = LLVMBuildIsNotNull(
        lowering->builder, lower_cell_if(writer, goes_on, operand(node, 1)).value, "");
    if (!branches)
        return truth(writer,
                     LLVMBuildBinOp(lowering->builder, is_or ? LLVMOr : LLVMAnd, left, right, ""));
    arrive(lowering, result, right);
    return truth(writer, finish_merge(lowering, result));
}

static Fixed lower_cell_choice(Writer *writer, const Node *node) {
    if (shared_test_of(node).answers)
        return recall_answer(writer, shared_test_of(node));
    LLVMValueRef condition = lower_cell_test(writer, operand(node, 0));
    Fixed one = lower_cell_if(writer, condition, operand(node, 1));
    Fixed other = lower_cell_if(writer, LLVMBuildNot(writer->lowering->builder, condition, ""),
                                operand(node, 2));
    if (is_exact(node->type)) {
        align_scales(&writer->arithmetic, &one, &other);
        one.bound = LLVMBuildFAdd(writer->after, one.bound, other.bound, "");
    }
    one.value = LLVMBuildSelect(writer->lowering->builder, condition, one.value, other.value, "");
    return one;
}

static Fixed lower_cell_cast(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    if (node->cast != CAST_WIDEN && node->cast != CAST_FROM_COUNT)
        return refuse(writer, node->type);
    Fixed value = lower_cell(writer, operand(node, 0));
    if (operand(node, 0)->type->kind != TYPE_LOGIC)
        return value.bound ? value : measured(writer, value.value, 0);
    return (Fixed){LLVMBuildZExt(lowering->builder, value.value, lowering->word, ""), 0,
                   real(writer, 1)};
}

// `lower_like` finds its text in the variable's slot.
static void bind(Writer *writer, const Variable *variable, Fixed value) {
    writer->variables[variable->id] = value;
    if (variable->type->kind == TYPE_TEXT)
        set_variable(writer->lowering, variable, value.value);
}

static bool has_speculative_form(const Type *type) {
    return !is_composite(type) && type_storage(type) != STORAGE_NONE &&
           type->kind != TYPE_BOUNDED && type->kind != TYPE_RATIONAL &&
           type->kind != TYPE_COMPLEX && type->kind != TYPE_BYTES;
}

static Fixed lower_cell(Writer *writer, const Node *node) {
    Storage storage = type_storage(node->type);
    if (!has_speculative_form(node->type) || changes_variables(writer->lowering->analysis, node))
        return refuse(writer, node->type);
    if (node->kind == NODE_CONSTANT)
        return lower_constant(writer, node);
    if ((storage == STORAGE_BYTE || storage == STORAGE_WORD || storage == STORAGE_DOUBLE) &&
        is_row_invariant(writer->lowering->analysis, node))
        return lower_invariant(writer, node);
    switch (node->kind) {
    case NODE_VARIABLE:
        writer->is_read[node->variable->id] = true;
        return writer->variables[node->variable->id].value ? writer->variables[node->variable->id]
                                                           : refuse(writer, node->type);
    case NODE_CAST:
        return lower_cell_cast(writer, node);
    case NODE_BUILTIN:
        return lower_cell_builtin(writer, node);
    case NODE_NOT:
        return truth(writer, LLVMBuildNot(writer->lowering->builder,
                                          lower_cell_test(writer, operand(node, 0)), ""));
    case NODE_AND:
    case NODE_OR:
        return lower_both(writer, node);
    case NODE_CHOICE:
        return lower_cell_choice(writer, node);
    case NODE_COMPARE:
        return lower_cell_compare(writer, node);
    case NODE_LIKE:
        return lower_cell_like(writer, node);
    case NODE_LET:
        bind(writer, node->variable, lower_cell(writer, operand(node, 0)));
        return lower_cell(writer, operand(node, 1));
    default:
        return refuse(writer, node->type);
    }
}

static bool is_text_of_dictionary(const Column *column) {
    return column->format.is_dictionary &&
           optional_member(column->variable->type)->kind == TYPE_TEXT;
}

// Returns for each input whether its value is odd, or NULL if the loop cannot read it.
static LLVMValueRef *read_inputs(Writer *writer) {
    Lowering *lowering = writer->lowering;
    LLVMValueRef *are_odd = NEW_ARRAY(lowering->arena, LLVMValueRef, writer->rows.column_count);
    for (int i = 0; i < writer->rows.column_count; i++) {
        const Column *column = &writer->rows.columns[i];
        const Type *type = column->variable->type;
        int scale = column->format.scale;
        if (column->test_count)
            writer->variables[column->answers_parameter->id].value =
                answers_address(lowering, &writer->rows, column);
        if (column->format.kind == COLUMN_UNUSED || column->format.kind == COLUMN_NULL ||
            (is_composite(type) && is_text_of_dictionary(column)))
            continue;
        if (is_composite(type) || scale < 0 || scale > NUMBER_MAX_SCALE) {
            // A value that cannot be read is an error, even if its row reaches no test.
            writer->arithmetic.is_refused |= column->test_count > 0;
            continue;
        }
        Cell cell = read_cell(lowering, &writer->rows, column);
        are_odd[i] = cell.is_odd;
        if (!is_text_of_dictionary(column))
            require(writer, LLVMBuildNot(writer->after, gather(writer, cell.is_odd), ""));
        bind(writer, column->variable,
             type->kind == TYPE_NUMBER ? measured(writer, part_of(lowering, cell.value, 0), scale)
                                       : from_value(writer, cell.value, type));
    }
    return are_odd;
}

// A dictionary's texts need not be touched if only shared tests read them.
static void check_texts_read(Writer *writer, const LLVMValueRef *are_odd) {
    for (int i = 0; i < writer->rows.column_count; i++) {
        const Column *column = &writer->rows.columns[i];
        if (are_odd[i] && is_text_of_dictionary(column) && writer->is_read[column->variable->id])
            require(writer, LLVMBuildNot(writer->after, gather(writer, are_odd[i]), ""));
    }
}

static void store_result(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Rows *rows = &writer->rows;
    Fixed result = lower_cell(writer, node);
    if (node->type->kind != TYPE_NUMBER) {
        store_plain(lowering, rows, result.value, node->type);
        return;
    }
    LLVMValueRef low =
        with_scale(&writer->arithmetic, result, lowering->options.batch->scale).value;
    LLVMValueRef address = row_address(lowering, rows->out, rows->row, 16);
    store(lowering, low, address);
    store(lowering, sign_of(lowering, low), byte_offset(lowering, address, word(lowering, 8)));
}

// A body has a speculative form if it only declares variables and then returns.
static void lower_cell_statement(Writer *writer, const Node *node) {
    if (node->kind == NODE_BLOCK) {
        for (int i = 0; i < node->operands.count; i++) {
            writer->arithmetic.is_refused |= i > 0 && operand(node, i - 1)->kind != NODE_DECLARE;
            lower_cell_statement(writer, operand(node, i));
        }
    } else if (node->kind == NODE_DECLARE) {
        bind(writer, node->variable, lower_cell(writer, operand(node, 0)));
    } else if (node->kind == NODE_RETURN) {
        store_result(writer, operand(node, 0));
    } else {
        writer->arithmetic.is_refused = true;
    }
}

static LLVMValueRef lower_prepare(const Writer *writer, const Inputs *inputs) {
    Lowering *lowering = writer->lowering;
    Rows rows;
    begin_kernel_function(lowering, &rows, inputs, "batch.prepare", lowering->none);
    for (int i = 0; i < writer->invariants.count; i++)
        store(lowering, lower_value(lowering, writer->invariants.items[i]).llvm,
              invariant_address(lowering, &rows, i));
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, NULL);
    return rows.frame.function;
}

void lower_speculative_kernel(Lowering *lowering, const Inputs *inputs, LLVMValueRef *speculative,
                              LLVMValueRef *prepare) {
    const Program *program = lowering->program;
    *speculative = *prepare = LLVMConstNull(lowering->pointer);
    if (program->node_count > MAX_NODES || type_owns_memory(program->expression->result->type) ||
        !is_switched_on(lowering->log, OPTIMISATION_VECTOR_BATCH))
        return;
    Writer writer = {
        .arithmetic = {lowering, compute_bounded, false},
        .lowering = lowering,
        .is_safe = bit(lowering, true),
        .variables = NEW_ARRAY(lowering->arena, Fixed, program->variable_count),
        .is_read = NEW_ARRAY(lowering->arena, bool, program->variable_count),
    };
    begin_kernel_function(lowering, &writer.rows, inputs, "batch.speculative", lowering->word);
    begin_rows(lowering, &writer.rows);
    writer.after = LLVMCreateBuilderInContext(lowering->llvm);
    LLVMPositionBuilderAtEnd(writer.after, writer.rows.done);
    writer.is_reached = is_row_set(lowering, writer.rows.valid, writer.rows.row);
    const LLVMValueRef *are_odd = read_inputs(&writer);
    lower_cell_statement(&writer, program->expression->body);
    check_texts_read(&writer, are_odd);
    LLVMDisposeBuilder(writer.after);
    end_rows(lowering, &writer.rows);
    LLVMBuildRet(lowering->builder,
                 LLVMBuildZExt(lowering->builder, writer.is_safe, lowering->word, ""));
    end_function(lowering, NULL);
    if (writer.arithmetic.is_refused)
        return; // nothing refers to the function, so LLVM drops it
    apply(lowering->log, OPTIMISATION_VECTOR_BATCH, program->expression->body,
          "the rows are computed without checks");
    *speculative = writer.rows.frame.function;
    if (writer.invariants.count)
        *prepare = lower_prepare(&writer, inputs);
}
