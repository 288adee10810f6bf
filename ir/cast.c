// The casts that the checker made explicit. Nothing else in the lowering changes a value's type.
#include "ir/lowering.h"

LLVMValueRef count_from(Lowering *lowering, LLVMValueRef number) {
    return is_whole(number) ? part_of(lowering, number, 0)
                            : ASK(lowering, lowering->word, "urt_number_to_count", number);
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
    case CAST_NARROW:
        return (Value){unwrap(lowering, value, node->type), node->type, value.is_owned};
    case CAST_TO_TEXT:
        return text_of(lowering, value, node);
    case CAST_TO_LIST:
        return list_of(lowering, &value, 1, node);
    default: {
        LLVMValueRef integer =
            LLVMBuildZExtOrBitCast(lowering->builder, value.llvm, lowering->word, "");
        return owned(node->type->kind == TYPE_NUMBER ? whole_number(lowering, integer) : integer,
                     node->type);
    }
    }
}

LLVMValueRef show_cast(Lowering *lowering, LLVMValueRef value, const Node *cast) {
    if (!lowering->options.show_casts)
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
