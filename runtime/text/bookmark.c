// Finds a text's bookmark. A text that grows or shrinks in a loop is another in each turn, so it
// inherits that of the text before it, which is corrected for the bytes that differ.
#include "runtime/text/bookmark.h"

#include <stdlib.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

static bool is_in_block(const Bookmark *mark, const TextBlock *block) {
    return mark->text.offset && text_block(mark->text) == block;
}

void urt_text_drop_bookmarks(Context *context, const TextBlock *block) {
    Bookmark *marks = bookmarks_of(context);
    int kept = 0;
    for (int index = 0; index < BOOKMARK_COUNT; index++) {
        Bookmark mark = marks[index];
        marks[index].text = (Text){0};
        if (!block || is_in_block(&mark, block))
            text_release(context, mark.text);
        else
            marks[kept++] = mark;
    }
}

bool urt_text_has_only_bookmarks(Context *context, Text text) {
    const Bookmark *marks = bookmarks_of(context);
    int64_t others = text_block(text)->references - 1;
    for (int index = 0; index < BOOKMARK_COUNT; index++)
        others -= is_in_block(&marks[index], text_block(text)) &&
                  text_end(marks[index].text) <= text_end(text);
    return others == 0;
}

static Bookmark new_bookmark(Text text) {
    int64_t ascii = (int64_t)urt_text_ascii_length(text);
    return (Bookmark){
        text, ascii, ascii == text.length ? ascii : -1, {{ascii, ascii}, {ascii, ascii}}};
}

// Both are boundaries.
static int64_t count_between(Text text, int64_t from, int64_t to) {
    int64_t count = 0;
    for (; from < to; count++) {
        notice_time_at((uint64_t)count);
        from += text_character(text, (size_t)from).size;
    }
    return count;
}

// The bytes at the shorter text's end may be a part of a character in the longer one. Up to a
// boundary of that, both have the same characters.
static void move_end(Bookmark *mark, Text text) {
    Text old = mark->text;
    bool grows = text.length > old.length;
    int64_t same = grows ? urt_text_character_start(text, old.length)
                         : urt_text_character_start(old, text.length);
    if (mark->count >= 0)
        mark->count +=
            count_between(text, same, text.length) - count_between(old, same, old.length);
    if (mark->ascii >= same)
        mark->ascii =
            same + (int64_t)urt_utf8_ascii_length(text.bytes + same, text.length - (size_t)same);
    for (TextPlace *place = mark->places; place < mark->places + PLACE_COUNT; place++)
        if (place->byte > same)
            *place = (TextPlace){place->position - count_between(old, same, place->byte), same};
}

static void move_start(Bookmark *mark, int64_t bytes) {
    int64_t characters = count_between(mark->text, 0, bytes);
    if (mark->count >= 0)
        mark->count -= characters;
    mark->ascii = mark->ascii > bytes ? mark->ascii - bytes : 0;
    for (TextPlace *place = mark->places; place < mark->places + PLACE_COUNT; place++)
        *place = place->byte > bytes
                     ? (TextPlace){place->position - characters, place->byte - bytes}
                     : (TextPlace){0};
}

// How many bytes the bookmark's text has more or less at one end, or -1 if it cannot pass on.
static int64_t distance_to(const Bookmark *mark, Text text) {
    Text old = mark->text;
    int64_t change = (int64_t)old.length - text.length;
    if (!old.bytes || !old.offset != !text.offset)
        return -1;
    if (old.bytes == text.bytes)
        return llabs(change);
    bool is_rest =
        change > 0 && text_end(old) == text_end(text) && text_is_boundary(old, (size_t)change);
    return is_rest ? change : -1;
}

static Bookmark *move_to_front(Bookmark *marks, int index) {
    Bookmark mark = marks[index];
    for (; index > 0; index--)
        marks[index] = marks[index - 1];
    marks[0] = mark;
    return marks;
}

// The nearest one, so that a text and a part of it, which are used in turn, each keep their own.
static Bookmark *inherited(Bookmark *marks, Text text) {
    int nearest = -1;
    int64_t least = text.length / 2;
    for (int index = 0; index < BOOKMARK_COUNT; index++) {
        int64_t distance = distance_to(&marks[index], text);
        if (distance >= 0 && distance < least) {
            nearest = index;
            least = distance;
        }
    }
    if (nearest < 0)
        return NULL;
    Bookmark *mark = move_to_front(marks, nearest);
    if (mark->text.bytes == text.bytes)
        move_end(mark, text);
    else
        move_start(mark, least);
    mark->text = text; // in the same block, so the reference stands
    return mark;
}

Bookmark *urt_text_bookmark(Context *context, Text text, Bookmark *spare) {
    Bookmark *marks = bookmarks_of(context);
    if (text.length > SHORT_TEXT) {
        for (int index = 0; index < BOOKMARK_COUNT; index++)
            if (marks[index].text.bytes == text.bytes && marks[index].text.length == text.length)
                return index ? move_to_front(marks, index) : marks;
        Bookmark *mark = inherited(marks, text);
        if (mark)
            return mark;
    }
    *spare = new_bookmark(text);
    if (text.length <= SHORT_TEXT || text_is_known_ascii(text))
        return spare;
    text_retained(text);
    text_release(context, marks[BOOKMARK_COUNT - 1].text);
    marks[BOOKMARK_COUNT - 1] = *spare;
    return move_to_front(marks, BOOKMARK_COUNT - 1);
}
