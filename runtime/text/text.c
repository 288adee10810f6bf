// The blocks that hold texts: making, growing and freeing them.
#include "runtime/text/text.h"

#include "runtime/core/heap.h"
#include "runtime/text/bookmark.h"

void urt_text_fail_too_long(Context *context) {
    urt_fail(context, "this text would be too long: the limit is %d bytes", TEXT_MAX_LENGTH);
}

// The heap hands out whole grains, so the rest of the last one comes free.
static size_t round_capacity(size_t capacity) {
    capacity = heap_class(capacity ? capacity : 1) * HEAP_GRAIN;
    return capacity < TEXT_MAX_LENGTH ? capacity : TEXT_MAX_LENGTH;
}

static Text start_of(TextBlock *block, uint32_t length) {
    return (Text){(const char *)(block + 1), length, sizeof *block};
}

Text urt_text_reserve(Context *context, int64_t capacity) {
    if (UNLIKELY(capacity > TEXT_MAX_LENGTH))
        urt_text_fail_too_long(context);
    size_t rounded = round_capacity(capacity > 0 ? (size_t)capacity : 0);
    TextBlock *block = urt_allocate(context, sizeof *block + rounded);
    *block = (TextBlock){.references = 1, .capacity = (uint32_t)rounded};
    return start_of(block, 0);
}

void urt_text_free(Context *context, TextBlock *block) {
    urt_free(context, block, sizeof *block + block->capacity);
}

static Text copy_with_room(Context *context, const char *bytes, size_t length, size_t capacity) {
    Text copy = urt_text_reserve(context, (int64_t)capacity);
    bytes_copy(text_end(copy), bytes, length);
    copy.length = (uint32_t)length;
    return copy;
}

Text urt_text_from_bytes(Context *context, const char *bytes, size_t length) {
    return length ? copy_with_room(context, bytes, length, length) : TEXT_LITERAL("");
}

// A copy of a shared text gets only the room asked for, as most never grow again. A text that
// outgrows a block of its own is being built, and doubles.
Text urt_text_grow(Context *context, Text taken, size_t extra) {
    if (extra > TEXT_MAX_LENGTH - (size_t)taken.length)
        urt_text_fail_too_long(context);
    if (bookmarks_of(context)[0].text.bytes && taken.offset) {
        // A block that is full moves. It doubles then, which pays for a new walk.
        if (extra <= text_block(taken)->capacity - text_end_in_block(taken) &&
            urt_text_has_only_bookmarks(context, taken))
            return taken;
        urt_text_drop_bookmarks(context, text_block(taken));
        if (text_has_room(taken, extra))
            return taken;
    }
    size_t capacity = taken.length + extra;
    bool is_sole_owner = taken.offset && text_block(taken)->references == 1;
    if (is_sole_owner && extra < taken.length)
        capacity = 2 * (size_t)taken.length;
    capacity = round_capacity(capacity);
    if (is_sole_owner && taken.offset == sizeof(TextBlock)) {
        TextBlock *block = text_block(taken);
        block = urt_reallocate(context, block, sizeof *block + block->capacity,
                               sizeof *block + capacity);
        block->capacity = (uint32_t)capacity;
        return start_of(block, taken.length);
    }
    Text copy = copy_with_room(context, taken.bytes, taken.length, capacity);
    text_release(context, taken);
    return copy;
}

Text urt_text_append_growing(Context *context, Text taken, Text piece) {
    if (!piece.length)
        return taken;
    // The reference keeps the piece's bytes in place, should they be in the block that grows.
    text_retained(piece);
    taken = text_append_bytes(context, taken, piece.bytes, piece.length);
    text_release(context, piece);
    return taken;
}
