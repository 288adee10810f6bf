// Outside ASCII a position in a text is found by walking. So that a loop over the positions stays
// linear, the Context keeps a Bookmark in each of the last few long texts. A bookmark holds a
// reference, so the bytes cannot change under it. It does not keep its text from growing in place,
// and it passes to a text that has been made of its own by appending, or by cutting an end off.
#ifndef URO_RUNTIME_TEXT_BOOKMARK_H
#define URO_RUNTIME_TEXT_BOOKMARK_H

#include "runtime/core/context.h"

typedef struct {
    int64_t position; // of the character that begins at `byte`
    int64_t byte;
} TextPlace;

// A window, or a walk from both ends, needs two.
enum { PLACE_COUNT = 2 };

// The places last reached in a long text.
typedef struct __attribute__((may_alias)) {
    Text text;                     // a reference, or all zeros
    int64_t ascii;                 // how many bytes from the start are ASCII
    int64_t count;                 // of characters, or -1 until they have been counted
    TextPlace places[PLACE_COUNT]; // the most recent first
} Bookmark;

enum { BOOKMARK_COUNT = 4 };

// A text of up to this many bytes is walked from its start, and takes no bookmark from a long one.
enum { SHORT_TEXT = 48 };

ASSERT_FITS_ROOM(Bookmark[BOOKMARK_COUNT], run.bookmarks);

// The most recently used comes first.
static inline Bookmark *bookmarks_of(Context *context) {
    return (Bookmark *)&context->run.bookmarks;
}

// The text's bookmark, which is `spare` if it is not worth keeping.
Bookmark *urt_text_bookmark(Context *context, Text text, Bookmark *spare);

// Whether all other owners of the text's block are bookmarks that appending to it leaves true.
bool urt_text_has_only_bookmarks(Context *context, Text text);

// Drops the bookmarks in one block, or all of them for NULL.
void urt_text_drop_bookmarks(Context *context, const TextBlock *block);

#endif
