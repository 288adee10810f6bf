// Reads one row of an Arrow column as a value of its input's type, without a branch.
#include "ir/batch/kernel.h"

#include "ir/batch/plan.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/type.h"
#include "runtime/time/time.h"

#include <string.h>

LLVMValueRef row_address(Lowering *lowering, LLVMValueRef base, LLVMValueRef row, int width) {
    LLVMTypeRef element = LLVMArrayType2(lowering->byte, (uint64_t)width);
    return LLVMBuildInBoundsGEP2(lowering->builder, element, base, &row, 1, "");
}

LLVMValueRef is_row_set(Lowering *lowering, LLVMValueRef bytes, LLVMValueRef row) {
    LLVMValueRef flag = load(lowering, lowering->byte, row_address(lowering, bytes, row, 1));
    return LLVMBuildIsNotNull(lowering->builder, flag, "");
}

// Arrow only recommends that buffers be aligned.
static LLVMValueRef load_at(Lowering *lowering, LLVMTypeRef type, LLVMValueRef cell, int offset) {
    LLVMValueRef value = load(lowering, type, byte_offset(lowering, cell, word(lowering, offset)));
    LLVMSetAlignment(value, 1);
    return value;
}

static LLVMValueRef load_word(Lowering *lowering, LLVMValueRef cell, int offset, int width,
                              bool is_signed) {
    LLVMTypeRef type = LLVMIntTypeInContext(lowering->llvm, 8 * (unsigned)width);
    return LLVMBuildIntCast2(lowering->builder, load_at(lowering, type, cell, offset),
                             lowering->word, is_signed, "");
}

static LLVMValueRef load_position(Lowering *lowering, LLVMValueRef positions, const Rows *rows) {
    return load_word(lowering, row_address(lowering, positions, rows->row, 4), 0, 4, false);
}

static LLVMValueRef cell_address(Lowering *lowering, const Rows *rows, const Column *column) {
    bool is_indirect = column->format.is_dictionary && column->format.kind != COLUMN_BOOL;
    return row_address(lowering, column->values,
                       is_indirect ? load_position(lowering, column->positions, rows) : rows->row,
                       column->format.width);
}

LLVMValueRef answers_address(Lowering *lowering, const Rows *rows, const Column *column) {
    return row_address(lowering, column->answers, load_position(lowering, column->places, rows),
                       (int)column->test_count);
}

static LLVMValueRef choose(Lowering *lowering, LLVMValueRef condition, LLVMValueRef one,
                           LLVMValueRef other) {
    return LLVMBuildSelect(lowering->builder, condition, one, other, "");
}

static Cell read_integer(Lowering *lowering, LLVMValueRef cell, ColumnFormat format,
                         TypeKind kind) {
    bool is_signed = format.kind != COLUMN_UNSIGNED;
    LLVMValueRef value = load_word(lowering, cell, 0, format.width, is_signed);
    if (kind == TYPE_REAL)
        return (Cell){LLVMBuildCast(lowering->builder, is_signed ? LLVMSIToFP : LLVMUIToFP, value,
                                    lowering->real, ""),
                      bit(lowering, false)};
    return (Cell){kind == TYPE_NUMBER ? whole_number(lowering, value) : value,
                  is_signed ? bit(lowering, false)
                            : test(lowering, value, LLVMIntSLT, word(lowering, 0))};
}

static void load_halves(Lowering *lowering, LLVMValueRef cell, ColumnFormat format,
                        LLVMValueRef halves[2]) {
    bool is_signed = format.kind == COLUMN_DECIMAL;
    halves[0] = load_word(lowering, cell, 0, format.width < 8 ? format.width : 8, is_signed);
    if (format.width > 8)
        halves[1] = load_word(lowering, cell, 8, 8, true);
    else
        halves[1] = is_signed ? sign_of(lowering, halves[0]) : word(lowering, 0);
}

static Cell read_decimal(Lowering *lowering, LLVMValueRef cell, ColumnFormat format) {
    if (format.scale < 0 || format.scale > NUMBER_MAX_SCALE)
        return (Cell){LLVMConstNull(lowering->number), bit(lowering, true)};
    LLVMValueRef halves[2];
    load_halves(lowering, cell, format, halves);
    LLVMValueRef sign = sign_of(lowering, halves[0]);
    LLVMValueRef is_odd = test(lowering, halves[1], LLVMIntNE, sign);
    for (int offset = 16; offset < format.width; offset += 8) {
        LLVMValueRef upper = load_word(lowering, cell, offset, 8, true);
        is_odd = LLVMBuildOr(lowering->builder, is_odd, test(lowering, upper, LLVMIntNE, sign), "");
    }
    return (Cell){pair(lowering, lowering->number, halves[0], word(lowering, format.scale)),
                  is_odd};
}

LLVMValueRef read_wide_number(Lowering *lowering, const Rows *rows, const Column *column) {
    LLVMValueRef cell = cell_address(lowering, rows, column);
    const char *text = column->variable->name->text;
    LLVMValueRef name = constant_string(lowering, text, strlen(text));
    LLVMValueRef scale = word(lowering, column->format.scale);
    if (column->format.width > 16)
        return CALL_IN_CONTEXT(lowering, lowering->number, "urt_batch_read_decimal256", name, cell,
                               scale);
    LLVMValueRef halves[2];
    load_halves(lowering, cell, column->format, halves);
    return CALL_IN_CONTEXT(lowering, lowering->number, "urt_batch_read_decimal", name, halves[0],
                           halves[1], scale);
}

static Cell text_cell(Lowering *lowering, LLVMValueRef bytes, LLVMValueRef length) {
    LLVMValueRef most = word(lowering, INT32_MAX);
    return (Cell){
        pair(lowering, lowering->text, bytes, LLVMBuildAnd(lowering->builder, length, most, "")),
        test(lowering, length, LLVMIntUGT, most)};
}

static Cell read_text(Lowering *lowering, LLVMValueRef cell, const Column *column) {
    int width = column->format.width;
    LLVMValueRef start = load_word(lowering, cell, 0, width, true);
    LLVMValueRef end = load_word(lowering, cell, width, width, true);
    return text_cell(lowering, byte_offset(lowering, column->data, start),
                     LLVMBuildSub(lowering->builder, end, start, ""));
}

// A view is a length and then either the bytes, or four of them, a buffer's number and an offset.
// That of a null row may point anywhere, so it is read as empty.
static Cell read_view(Lowering *lowering, LLVMValueRef cell, const Rows *rows,
                      const Column *column) {
    enum { MAX_INLINE = 12 };
    LLVMValueRef zero = word(lowering, 0);
    LLVMValueRef length = choose(lowering, is_row_set(lowering, rows->valid, rows->row),
                                 load_word(lowering, cell, 0, 4, false), zero);
    LLVMValueRef is_inline = test(lowering, length, LLVMIntULE, word(lowering, MAX_INLINE));
    LLVMValueRef number = choose(lowering, is_inline, zero, load_word(lowering, cell, 8, 4, false));
    LLVMValueRef buffer =
        load(lowering, lowering->pointer, row_address(lowering, column->data, number, 8));
    LLVMValueRef offset =
        choose(lowering, is_inline, word(lowering, 4), load_word(lowering, cell, 12, 4, false));
    return text_cell(
        lowering, byte_offset(lowering, choose(lowering, is_inline, cell, buffer), offset), length);
}

// A time is rounded down, so that it stays in its second. A duration is cut toward zero.
static Cell read_ticks(Lowering *lowering, LLVMValueRef cell, ColumnFormat format, TypeKind kind) {
    LLVMBuilderRef builder = lowering->builder;
    bool is_time = format.kind == COLUMN_TIME;
    LLVMValueRef value = load_word(lowering, cell, 0, format.width, true);
    LLVMValueRef divisor = word(lowering, format.divisor);
    if (format.divisor > 1 && is_time) {
        LLVMValueRef sign = sign_of(lowering, value);
        value = LLVMBuildUDiv(builder, LLVMBuildXor(builder, value, sign, ""), divisor, "");
        value = LLVMBuildXor(builder, value, sign, "");
    } else {
        value = LLVMBuildSDiv(builder, value, divisor, "");
    }
    int64_t least = (is_time ? TIME_FIRST : -INT64_MAX) / format.multiplier;
    int64_t most = (is_time ? TIME_LAST : INT64_MAX) / format.multiplier;
    LLVMValueRef is_odd =
        LLVMBuildOr(builder, test(lowering, value, LLVMIntSLT, word(lowering, least)),
                    test(lowering, value, LLVMIntSGT, word(lowering, most)), "");
    value = LLVMBuildMul(builder, choose(lowering, is_odd, word(lowering, 0), value),
                         word(lowering, format.multiplier), "");
    if (kind == TYPE_INSTANT)
        value = pair(lowering, llvm_type(lowering, plain_type(lowering, kind)), value,
                     word(lowering, 0));
    return (Cell){value, is_odd};
}

// A day is 24 hours, and a month has no length. The parts may differ in sign, and it is their sum
// that is cut toward zero.
static Cell read_interval(Lowering *lowering, LLVMValueRef cell, ColumnFormat format) {
    enum { DAY_MILLISECONDS = 86400000 };
    LLVMBuilderRef builder = lowering->builder;
    LLVMValueRef zero = word(lowering, 0);
    bool has_months = format.width != INTERVAL_DAY_TIME;
    LLVMValueRef months = has_months ? load_word(lowering, cell, 0, 4, true) : zero;
    LLVMValueRef is_odd = test(lowering, months, LLVMIntNE, zero);
    if (format.width == INTERVAL_MONTHS)
        return (Cell){zero, is_odd};
    int half = format.width / 2;
    LLVMValueRef days = load_word(lowering, cell, half - 4, 4, true);
    LLVMValueRef ticks = load_word(lowering, cell, half, half, true);
    LLVMValueRef divisor = word(lowering, format.divisor);
    LLVMValueRef total =
        LLVMBuildAdd(builder, LLVMBuildMul(builder, days, word(lowering, DAY_MILLISECONDS), ""),
                     LLVMBuildSDiv(builder, ticks, divisor, ""), "");
    LLVMValueRef rest = LLVMBuildSRem(builder, ticks, divisor, "");
    LLVMValueRef is_over = LLVMBuildAnd(builder, test(lowering, total, LLVMIntSGT, zero),
                                        test(lowering, rest, LLVMIntSLT, zero), "");
    LLVMValueRef is_under = LLVMBuildAnd(builder, test(lowering, total, LLVMIntSLT, zero),
                                         test(lowering, rest, LLVMIntSGT, zero), "");
    return (Cell){choose(lowering, is_over, plus(lowering, total, -1),
                         choose(lowering, is_under, plus(lowering, total, 1), total)),
                  is_odd};
}

Cell read_cell(Lowering *lowering, const Rows *rows, const Column *column) {
    ColumnFormat format = column->format;
    TypeKind kind = optional_member(column->variable->type)->kind;
    LLVMValueRef cell = cell_address(lowering, rows, column);
    switch (format.kind) {
    case COLUMN_BOOL:
        return (Cell){load(lowering, lowering->byte, cell), bit(lowering, false)};
    case COLUMN_FLOAT: {
        LLVMTypeRef type =
            format.width == 4 ? LLVMFloatTypeInContext(lowering->llvm) : lowering->real;
        return (Cell){LLVMBuildFPCast(lowering->builder, load_at(lowering, type, cell, 0),
                                      lowering->real, ""),
                      bit(lowering, false)};
    }
    case COLUMN_DECIMAL:
        return read_decimal(lowering, cell, format);
    case COLUMN_TEXT:
        return read_text(lowering, cell, column);
    case COLUMN_TEXT_VIEW:
        return read_view(lowering, cell, rows, column);
    case COLUMN_TIME:
    case COLUMN_DURATION:
        return read_ticks(lowering, cell, format, kind);
    case COLUMN_INTERVAL:
        return kind == TYPE_DURATION ? read_interval(lowering, cell, format)
                                     : read_integer(lowering, cell, format, kind);
    default:
        return read_integer(lowering, cell, format, kind);
    }
}
