// What compiled code calls most to build and to store texts. A script has many such calls, and LLVM
// would take longer to inline them than they take to run, so these are not in runtime/hot/.
#include "runtime/text/text.h"

Text urt_text_keep(Context *context, Text text) {
    if (text_pins_block(text))
        return urt_text_from_bytes(context, text.bytes, text.length);
    return text_retained(text);
}

static __attribute__((noinline)) Text append_long(Text taken, Text piece) {
    memmove(text_end(taken), piece.bytes, piece.length);
    return text_extend(taken, piece.length);
}

// The other ways are calls at the very end, so the usual one saves no register.
Text urt_text_make_room(Context *context, Text taken, int64_t extra) {
    return text_make_room(context, taken, (size_t)extra);
}

Text urt_text_append(Context *context, Text taken, Text piece) {
    if (UNLIKELY(!text_has_room(taken, piece.length)))
        return urt_text_append_growing(context, taken, piece);
    if (piece.length > 16)
        return append_long(taken, piece);
    bytes_copy(text_end(taken), piece.bytes, piece.length);
    return text_extend(taken, piece.length);
}
