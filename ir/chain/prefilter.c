// Tells the reader of `lines` which parts a line must hold to pass a filter, so that it can pass
// over the others in bulk. The filter still tests each line that it is given, so the reader is free
// to give too many.
#include "ir/chain/chain.h"

#include "ir/analysis/required_parts.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/constant.h"
#include "ir/lower/expression.h"
#include "ir/lower/frame.h"

void prefilter_lines(Lowering *lowering, const Node *filter) {
    RequiredParts required = find_required_parts(lowering->analysis, filter);
    if (!takes_prefilter(lowering->log, filter, &required))
        return;
    LLVMValueRef parts =
        new_slot(lowering, LLVMArrayType2(lowering->text, required.count), "parts");
    for (int i = 0; i < required.count; i++) {
        RequiredPart part = required.parts[i];
        store(lowering,
              part.node ? lower_value(lowering, part.node).llvm
                        : constant_text(lowering, part.literal),
              byte_offset(lowering, parts, word(lowering, i * (int64_t)sizeof(Text))));
    }
    CALL(lowering, lowering->none, "urt_lines_require", cursor_of(lowering, operand(filter, 0)),
         parts, word(lowering, required.count));
}
