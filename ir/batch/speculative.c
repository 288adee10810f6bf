// The quick loop of a kernel, which has no checks and so can be vectorised.
//
// It computes every row, null or not, and both sides of a choice. A Number is a bare 64-bit
// coefficient whose scale is known here. Instead of testing each operation for overflow, the loop
// gathers the size of its inputs, and the code after it works out a bound for each operation from
// those. If one is too large, the general loop does the block again, so only that raises errors.
// What is the same in every row, such as `30 days before now`, is computed once, by `prepare`.
#include "ir/batch/kernel.h"
#include "runtime/number/number_scale.h"

#include <string.h>

enum { MAX_NODES = 4000 };

// Well below 2^63, so that rounding in the bounds does not matter.
#define SAFE_BOUND 0x1p62

typedef struct {
    LLVMValueRef value;
    // For an Integer or a Number: a double that is known after the loop, and that no row passes.
    LLVMValueRef bound;
    int scale;
} Quick;

typedef struct {
    Lowering *lowering;
    Rows rows;
    LLVMBuilderRef after; // adds to the code after the loop
    LLVMValueRef is_safe; // there
    Quick *variables;
    ARRAY(const Node *) invariants;
    bool is_refused; // the expression has a part with no quick form
} Writer;

static Quick lower_quick(Writer *writer, const Node *node);

static bool is_exact(const Type *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_NUMBER;
}

static LLVMValueRef real(Writer *writer, double value) {
    return LLVMConstReal(writer->lowering->real, value);
}

static Quick refuse(Writer *writer, const Type *type) {
    Lowering *lowering = writer->lowering;
    writer->is_refused = true;
    return (Quick){LLVMConstNull(is_exact(type) ? lowering->word : llvm_type(lowering, type)),
                   real(writer, 0), 0};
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

static LLVMValueRef sign_of(Lowering *lowering, LLVMValueRef value) {
    return LLVMBuildAShr(lowering->builder, value, word(lowering, 63), "");
}

static Quick measured(Writer *writer, LLVMValueRef value, int scale) {
    Lowering *lowering = writer->lowering;
    LLVMValueRef size = LLVMBuildXor(lowering->builder, value, sign_of(lowering, value), "");
    LLVMValueRef bound = LLVMBuildUIToFP(writer->after, gather(writer, size), lowering->real, "");
    return (Quick){value, LLVMBuildFAdd(writer->after, bound, real(writer, 1), ""), scale};
}

static Quick constant(Writer *writer, int64_t value, int scale) {
    return (Quick){word(writer->lowering, value), real(writer, (double)magnitude_of(value)), scale};
}

static Quick compute(Writer *writer, LLVMOpcode opcode, Quick left, Quick right) {
    bool multiplies = opcode == LLVMMul;
    LLVMValueRef bound = LLVMBuildBinOp(writer->after, multiplies ? LLVMFMul : LLVMFAdd, left.bound,
                                        right.bound, "");
    require(writer, LLVMBuildFCmp(writer->after, LLVMRealOLT, bound, real(writer, SAFE_BOUND), ""));
    int scale = multiplies ? left.scale + right.scale : left.scale;
    writer->is_refused |= scale > NUMBER_MAX_SCALE;
    return (Quick){LLVMBuildBinOp(writer->lowering->builder, opcode, left.value, right.value, ""),
                   bound, writer->is_refused ? 0 : scale};
}

// Rounds half away from zero if places are lost.
static Quick with_scale(Writer *writer, Quick number, int scale) {
    LLVMBuilderRef builder = writer->lowering->builder;
    int zeros = scale - number.scale;
    writer->is_refused |= scale > NUMBER_MAX_SCALE;
    if (!zeros || writer->is_refused)
        return number;
    if (zeros > 0)
        return compute(writer, LLVMMul, number, constant(writer, small_powers[zeros], zeros));
    Quick unit = constant(writer, small_powers[-zeros], 0);
    LLVMValueRef sign = sign_of(writer->lowering, number.value);
    number.value = LLVMBuildSub(builder, LLVMBuildXor(builder, number.value, sign, ""), sign, "");
    number = compute(writer, LLVMAdd, number, constant(writer, small_powers[-zeros] / 2, 0));
    LLVMValueRef kept = LLVMBuildUDiv(builder, number.value, unit.value, "");
    return (Quick){LLVMBuildSub(builder, LLVMBuildXor(builder, kept, sign, ""), sign, ""),
                   LLVMBuildFDiv(writer->after, number.bound, unit.bound, ""), scale};
}

static void align(Writer *writer, Quick *left, Quick *right) {
    int scale = left->scale > right->scale ? left->scale : right->scale;
    *left = with_scale(writer, *left, scale);
    *right = with_scale(writer, *right, scale);
}

static Quick truth(Writer *writer, LLVMValueRef condition) {
    return (Quick){.value = logic_value(writer->lowering, condition).llvm};
}

static LLVMValueRef lower_quick_test(Writer *writer, const Node *node) {
    return LLVMBuildIsNotNull(writer->lowering->builder, lower_quick(writer, node).value, "");
}

static Value as_value(Writer *writer, Quick quick, const Type *type) {
    Lowering *lowering = writer->lowering;
    if (type->kind == TYPE_NUMBER)
        quick.value = pair(lowering, lowering->number, quick.value, word(lowering, quick.scale));
    return borrowed(quick.value, type);
}

// The clock stands still during a batch.
static bool is_invariant(const Node *node) {
    if (node->kind == NODE_VARIABLE)
        return node->variable->is_constant && node->variable->is_top_level;
    if (refers_to_function(node) || node->kind == NODE_APPLY || node->effects & EFFECT_VARIABLES)
        return false;
    if (node->kind == NODE_BUILTIN && node->signature->builtin->flags & BUILTIN_EFFECT &&
        strncmp(node->signature->builtin->symbol, "urt_time_", strlen("urt_time_")) != 0)
        return false;
    FOR_EACH (each, node->operands)
        if (!is_invariant(*each))
            return false;
    return node->kind == NODE_CONSTANT || node->kind == NODE_BUILTIN || node->kind == NODE_CAST;
}

static LLVMValueRef invariant_address(Lowering *lowering, const Rows *rows, int position) {
    return block_field(lowering, rows,
                       offsetof(BatchBlock, invariants) + (size_t)position * sizeof(uint64_t));
}

static Quick from_value(Writer *writer, LLVMValueRef value, const Type *type) {
    return type->kind == TYPE_INTEGER ? measured(writer, value, 0) : (Quick){.value = value};
}

static Quick lower_invariant(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    if (writer->invariants.count == MAX_INVARIANTS)
        return refuse(writer, node->type);
    LLVMValueRef address = invariant_address(lowering, &writer->rows, writer->invariants.count);
    APPEND(lowering->arena, writer->invariants, node);
    return from_value(writer, load(lowering, llvm_type(lowering, node->type), address), node->type);
}

static Quick lower_constant(Writer *writer, const Node *node) {
    if (node->type->kind == TYPE_INTEGER)
        return constant(writer, node->whole, 0);
    if (node->type->kind != TYPE_NUMBER)
        return (Quick){.value = constant_of(writer->lowering, node)};
    return node->number.scale <= NUMBER_MAX_SCALE
               ? constant(writer, node->number.coefficient, (int)node->number.scale)
               : refuse(writer, node->type);
}

static Quick lower_arithmetic(Writer *writer, const Node *node) {
    Quick left = lower_quick(writer, operand(node, 0));
    if (node->operands.count == 1)
        return compute(writer, LLVMSub, constant(writer, 0, left.scale), left);
    Quick right = lower_quick(writer, operand(node, 1));
    if (node->operation == OPERATOR_MULTIPLY)
        return compute(writer, LLVMMul, left, right);
    align(writer, &left, &right);
    return compute(writer, node->operation == OPERATOR_ADD ? LLVMAdd : LLVMSub, left, right);
}

static Quick lower_quick_builtin(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Type *type = node->type;
    if (is_exact(type) && node->operation >= OPERATOR_ADD && node->operation <= OPERATOR_MULTIPLY &&
        operand(node, 0)->type == type)
        return lower_arithmetic(writer, node);
    if (calls_symbol(node, "urt_number_round") && places_rounded_to(node) != SCALE_UNKNOWN)
        return with_scale(writer, lower_quick(writer, operand(node, 0)), places_rounded_to(node));
    unsigned flags = node->signature->builtin->flags;
    bool is_native = flags & BUILTIN_NATIVE && type->kind == TYPE_REAL && node->operation;
    if (!is_native && (!(flags & BUILTIN_PURE) || flags & BUILTIN_NATIVE ||
                       type->kind == TYPE_NUMBER || type_owns_memory(type)))
        return refuse(writer, type);
    Value *values = NEW_ARRAY(lowering->arena, Value, node->operands.count);
    for (int i = 0; i < node->operands.count; i++)
        values[i] = as_value(writer, lower_quick(writer, operand(node, i)), operand(node, i)->type);
    return from_value(writer,
                      is_native ? compute_native(lowering, node, values)
                                : call_builtin_function(lowering, node, values).llvm,
                      type);
}

static Quick lower_quick_compare(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Type *type = operand(node, 0)->type;
    Quick left = lower_quick(writer, operand(node, 0));
    Quick right = lower_quick(writer, operand(node, 1));
    if (is_exact(type)) {
        align(writer, &left, &right);
        type = plain_type(lowering, TYPE_INTEGER);
    }
    bool differs = node->operation == OPERATOR_NOT_EQUAL;
    if (type->kind == TYPE_TEXT && operand(node, 1)->kind == NODE_CONSTANT &&
        (differs || node->operation == OPERATOR_EQUAL)) {
        PatternPiece whole = {PIECE_LITERAL, operand(node, 1)->text};
        LLVMValueRef same = match_without_branches(lowering, left.value, &whole, 1);
        if (same)
            return truth(writer, differs ? LLVMBuildNot(lowering->builder, same, "") : same);
    }
    return truth(writer, compare_values(lowering, node->operation, borrowed(left.value, type),
                                        borrowed(right.value, type)));
}

static Quick lower_quick_like(Writer *writer, const Node *node) {
    LLVMValueRef text = lower_quick(writer, operand(node, 0)).value;
    if (writer->is_refused || operand(node, 0)->kind != NODE_VARIABLE)
        return refuse(writer, node->type);
    return truth(writer, match_in_column(writer->lowering, text, node));
}

// Whether computing the node may cost more than a mispredicted branch.
static bool is_dear(const Node *node) {
    int runs = 0;
    if (node->kind == NODE_LIKE)
        FOR_EACH (piece, node->pattern->pieces)
            runs += piece->kind == PIECE_RUN;
    FOR_EACH (each, node->operands)
        if (is_dear(*each) || (node->kind == NODE_BUILTIN && (*each)->type->kind == TYPE_TEXT))
            return true;
    return runs > 1;
}

static Quick lower_both(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    bool is_or = node->kind == NODE_OR;
    LLVMValueRef left = lower_quick_test(writer, operand(node, 0));
    if (!is_dear(operand(node, 1)))
        return truth(writer, LLVMBuildBinOp(lowering->builder, is_or ? LLVMOr : LLVMAnd, left,
                                            lower_quick_test(writer, operand(node, 1)), ""));
    Merge result = new_merge(lowering, lowering->bit, "both");
    offer(lowering, result, bit(lowering, is_or));
    (is_or ? jump_if : jump_unless)(lowering, left, result.block);
    arrive(lowering, result, lower_quick_test(writer, operand(node, 1)));
    return truth(writer, finish_merge(lowering, result));
}

static Quick lower_quick_choice(Writer *writer, const Node *node) {
    LLVMValueRef condition = lower_quick_test(writer, operand(node, 0));
    Quick one = lower_quick(writer, operand(node, 1));
    Quick other = lower_quick(writer, operand(node, 2));
    if (is_exact(node->type)) {
        align(writer, &one, &other);
        one.bound = LLVMBuildFAdd(writer->after, one.bound, other.bound, "");
    }
    one.value = LLVMBuildSelect(writer->lowering->builder, condition, one.value, other.value, "");
    return one;
}

static Quick lower_quick_cast(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    if (node->cast != CAST_WIDEN && node->cast != CAST_FROM_COUNT)
        return refuse(writer, node->type);
    Quick value = lower_quick(writer, operand(node, 0));
    if (operand(node, 0)->type->kind != TYPE_LOGIC)
        return value.bound ? value : measured(writer, value.value, 0);
    return (Quick){LLVMBuildZExt(lowering->builder, value.value, lowering->word, ""),
                   real(writer, 1), 0};
}

// `lower_like` finds its text in the variable's slot.
static void bind(Writer *writer, const Variable *variable, Quick value) {
    writer->variables[variable->id] = value;
    if (variable->type->kind == TYPE_TEXT)
        set_variable(writer->lowering, variable, value.value);
}

static bool has_quick_form(const Type *type) {
    return !is_composite(type) && type_storage(type) != STORAGE_NONE &&
           type->kind != TYPE_BOUNDED && type->kind != TYPE_RATIONAL &&
           type->kind != TYPE_COMPLEX && type->kind != TYPE_BYTES;
}

static Quick lower_quick(Writer *writer, const Node *node) {
    Storage storage = type_storage(node->type);
    if (!has_quick_form(node->type) || node->effects & EFFECT_VARIABLES)
        return refuse(writer, node->type);
    if (node->kind == NODE_CONSTANT)
        return lower_constant(writer, node);
    if ((storage == STORAGE_BYTE || storage == STORAGE_WORD || storage == STORAGE_DOUBLE) &&
        is_invariant(node))
        return lower_invariant(writer, node);
    switch (node->kind) {
    case NODE_VARIABLE:
        return writer->variables[node->variable->id].value ? writer->variables[node->variable->id]
                                                           : refuse(writer, node->type);
    case NODE_CAST:
        return lower_quick_cast(writer, node);
    case NODE_BUILTIN:
        return lower_quick_builtin(writer, node);
    case NODE_NOT:
        return truth(writer, LLVMBuildNot(writer->lowering->builder,
                                          lower_quick_test(writer, operand(node, 0)), ""));
    case NODE_AND:
    case NODE_OR:
        return lower_both(writer, node);
    case NODE_CHOICE:
        return lower_quick_choice(writer, node);
    case NODE_COMPARE:
        return lower_quick_compare(writer, node);
    case NODE_LIKE:
        return lower_quick_like(writer, node);
    case NODE_LET:
        bind(writer, node->variable, lower_quick(writer, operand(node, 0)));
        return lower_quick(writer, operand(node, 1));
    default:
        return refuse(writer, node->type);
    }
}

static void read_inputs(Writer *writer) {
    Lowering *lowering = writer->lowering;
    for (int i = 0; i < writer->rows.column_count; i++) {
        const Column *column = &writer->rows.columns[i];
        const Type *type = column->variable->type;
        int scale = column->format.scale;
        if (column->format.kind == COLUMN_UNUSED || is_composite(type) || scale < 0 ||
            scale > NUMBER_MAX_SCALE)
            continue;
        Cell cell = read_cell(lowering, &writer->rows, column);
        require(writer, LLVMBuildNot(writer->after, gather(writer, cell.is_odd), ""));
        bind(writer, column->variable,
             type->kind == TYPE_NUMBER ? measured(writer, part_of(lowering, cell.value, 0), scale)
                                       : from_value(writer, cell.value, type));
    }
}

static void store_quick(Writer *writer, const Node *node) {
    Lowering *lowering = writer->lowering;
    const Rows *rows = &writer->rows;
    Quick result = lower_quick(writer, node);
    if (node->type->kind != TYPE_NUMBER) {
        store_plain(lowering, rows, result.value, node->type);
        return;
    }
    LLVMValueRef low = with_scale(writer, result, lowering->options.batch->scale).value;
    LLVMValueRef address = row_address(lowering, rows->out, rows->row, 16);
    store(lowering, low, address);
    store(lowering, sign_of(lowering, low), byte_offset(lowering, address, word(lowering, 8)));
}

// A body has a quick form if it only declares variables and then returns.
static void lower_quick_statement(Writer *writer, const Node *node) {
    if (node->kind == NODE_BLOCK) {
        for (int i = 0; i < node->operands.count; i++) {
            writer->is_refused |= i > 0 && operand(node, i - 1)->kind != NODE_DECLARE;
            lower_quick_statement(writer, operand(node, i));
        }
    } else if (node->kind == NODE_DECLARE) {
        bind(writer, node->variable, lower_quick(writer, operand(node, 0)));
    } else if (node->kind == NODE_RETURN) {
        store_quick(writer, operand(node, 0));
    } else {
        writer->is_refused = true;
    }
}

static LLVMValueRef lower_prepare(const Writer *writer) {
    Lowering *lowering = writer->lowering;
    Rows rows;
    begin_kernel_function(lowering, &rows, "batch.prepare", lowering->none);
    for (int i = 0; i < writer->invariants.count; i++)
        store(lowering, lower_value(lowering, writer->invariants.items[i]).llvm,
              invariant_address(lowering, &rows, i));
    LLVMBuildRetVoid(lowering->builder);
    end_function(lowering, NULL);
    return rows.frame.function;
}

void lower_quick_kernel(Lowering *lowering, LLVMValueRef *quick, LLVMValueRef *prepare) {
    const Program *program = lowering->program;
    *quick = *prepare = LLVMConstNull(lowering->pointer);
    if (program->node_count > MAX_NODES || type_owns_memory(program->expression->result->type))
        return;
    Writer writer = {
        .lowering = lowering,
        .is_safe = bit(lowering, true),
        .variables = NEW_ARRAY(lowering->arena, Quick, program->variable_count),
    };
    begin_kernel_function(lowering, &writer.rows, "batch.quick", lowering->word);
    begin_rows(lowering, &writer.rows);
    writer.after = LLVMCreateBuilderInContext(lowering->llvm);
    LLVMPositionBuilderAtEnd(writer.after, writer.rows.done);
    read_inputs(&writer);
    lower_quick_statement(&writer, program->expression->body);
    LLVMDisposeBuilder(writer.after);
    end_rows(lowering, &writer.rows);
    LLVMBuildRet(lowering->builder,
                 LLVMBuildZExt(lowering->builder, writer.is_safe, lowering->word, ""));
    end_function(lowering, NULL);
    if (writer.is_refused)
        return; // nothing refers to the function, so LLVM drops it
    *quick = writer.rows.frame.function;
    if (writer.invariants.count)
        *prepare = lower_prepare(&writer);
}
