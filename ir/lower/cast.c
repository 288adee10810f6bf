// The casts that the checker made explicit. Nothing else in the lowering changes a value's type.
#include "ir/lower/expression.h"

#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/constant.h"
#include "ir/lower/fixed.h"
#include "ir/lower/frame.h"
#include "ir/lower/large.h"
#include "ir/lower/record.h"
#include "ir/lower/text.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"
#include "runtime/collections/optional.h"
#include "runtime/number/number.h"

#include <string.h>

LLVMValueRef count_from(Lowering *lowering, LLVMValueRef number) {
    return is_whole(number) ? part_of(lowering, number, 0)
                            : ASK(lowering, lowering->word, "urt_number_to_count", number);
}

static LLVMValueRef widen(Lowering *lowering, Value value, const Type *type) {
    if (type_storage(value.type) == type_storage(type))
        return value.llvm;
    if (type->kind == TYPE_COMPLEX)
        return pair(lowering, lowering->complex, value.llvm, LLVMConstNull(lowering->real));
    LLVMValueRef integer =
        LLVMBuildZExtOrBitCast(lowering->builder, value.llvm, lowering->word, "");
    if (type->kind == TYPE_INTEGER)
        return integer;
    // A Number has the scale 0, and a Rational the denominator 1.
    return pair(lowering, lowering->number, integer, word(lowering, type->kind == TYPE_RATIONAL));
}

static const char *describe_bounds(Arena *arena, const Type *type) {
    const Bounds *bounds = type->bounds;
    char from[NUMBER_TEXT_MAX], to[NUMBER_TEXT_MAX], step[NUMBER_TEXT_MAX];
    urt_number_write(bounds->from, from);
    urt_number_write(bounds->to, to);
    urt_number_write(bounds->step, step);
    bool has_step = strcmp(step, "1") != 0;
    return arena_format(arena, "%s, which is %s..%s%s%s", type->name, from,
                        bounds->is_endless ? "" : to, has_step ? " step " : "",
                        has_step ? step : "");
}

static void check_bounds(Lowering *lowering, const Node *cast, LLVMValueRef number) {
    set_variable(lowering, cast->variable, number);
    LLVMValueRef is_outside =
        LLVMBuildNot(lowering->builder, lower_condition(lowering, operand(cast, 1)), "");
    LLVMBasicBlockRef inside = begin_rare(lowering, is_outside, "outside");
    const char *type = describe_bounds(lowering->arena, cast->type);
    never_returns(lowering, ASK(lowering, lowering->none, "urt_fail_outside_type",
                                lowering->frame->context, site_of(lowering, cast), number,
                                constant_string(lowering, type, strlen(type))));
    start_block(lowering, inside);
}

static LLVMValueRef origin_of(Lowering *lowering, LLVMValueRef cell) {
    return part_of(lowering, part_of(lowering, cell, 1), 0);
}

static void require_present(Lowering *lowering, const Node *cast, LLVMValueRef cell) {
    if (lowering->frame->speculation.is_ahead) {
        deoptimise_if(lowering, holds(lowering, cell, OPTIONAL_MISSING));
        return;
    }
    LLVMBasicBlockRef present =
        begin_rare(lowering, holds(lowering, cell, OPTIONAL_MISSING), "missing");
    never_returns(lowering,
                  ASK(lowering, lowering->none, "urt_fail_missing", lowering->frame->context,
                      site_of(lowering, cast), origin_of(lowering, cell)));
    start_block(lowering, present);
}

static LLVMValueRef missing_like(Lowering *lowering, LLVMValueRef cell, const Type *type) {
    LLVMValueRef none = wrap(lowering, borrowed(NULL, part_type(type, OPTIONAL_MISSING)), type);
    LLVMValueRef words = part_of(lowering, none, 1);
    return with_part(lowering, none, with_part(lowering, words, origin_of(lowering, cell), 0), 1);
}

static Value convert(Lowering *lowering, const Node *node) {
    if (is_stream(node))
        return collect(lowering, node);
    Value value = lower_value(lowering, operand(node, 0));
    switch (node->cast) {
    case CAST_TO_COUNT:
        return owned(count_from(lowering, value.llvm), node->type);
    case CAST_TO_WHOLE:
        if (is_whole(value.llvm))
            return owned(part_of(lowering, value.llvm, 0), node->type);
        return owned(ASK(lowering, lowering->word, "urt_number_to_integer",
                         lowering->frame->context, site_of(lowering, node), value.llvm),
                     node->type);
    case CAST_WRAP:
        return (Value){wrap(lowering, value, node->type), node->type, value.is_owned};
    case CAST_TO_CELL:
        return (Value){value.llvm, node->type, value.is_owned};
    case CAST_MISSING:
        return owned(missing_like(lowering, value.llvm, node->type), node->type);
    case CAST_NEEDED:
        require_present(lowering, node, value.llvm);
        return (Value){unwrap(lowering, value, node->type), node->type, value.is_owned};
    case CAST_NARROW:
        return (Value){unwrap(lowering, value, node->type), node->type, value.is_owned};
    case CAST_TO_TEXT:
        return text_of(lowering, value, node);
    case CAST_TO_LIST:
        return list_of(lowering, &value, 1, node);
    case CAST_TO_BOUNDED:
        check_bounds(lowering, node, value.llvm);
        return owned(value.llvm, node->type);
    default:
        return owned(widen(lowering, value, node->type), node->type);
    }
}

LLVMValueRef show_cast(Lowering *lowering, LLVMValueRef value, const Node *cast) {
    if (!lowering->options.show_casts || is_large(LLVMTypeOf(value)))
        return value;
    // `freeze` changes no value here, and is never folded away while the IR is built.
    const char *from = cast->cast == CAST_FROM_COUNT ? kinds[TYPE_COUNT].word
                                                     : kinds[operand(cast, 0)->type->kind].word;
    const char *to = kinds[cast->cast == CAST_TO_COUNT ? TYPE_COUNT : cast->type->kind].word;
    return LLVMBuildFreeze(lowering->builder, value,
                           arena_format(lowering->arena, "cast.%s_to_%s", from, to));
}

Value lower_cast(Lowering *lowering, const Node *node) {
    Value value = convert(lowering, node);
    value.llvm = show_cast(lowering, value.llvm, node);
    return value;
}
