// Taking the next line from a batch whose ends have been found already.
#include "runtime/io/lines.h"

static inline bool next_line(Context *context, LineCursor *cursor, Text *element) {
    LineReader *reader = cursor->reader;
    if (UNLIKELY(reader->next_end == reader->end_count ||
                 cursor->held.bytes != reader->buffer.bytes) &&
        !urt_lines_refill(context, cursor))
        return false;
    *element = take_line(reader);
    return true;
}

bool urt_lines_next(Context *context, Cursor *cursor, Text *element) {
    return next_line(context, (LineCursor *)cursor, element);
}

bool urt_file_lines_next(Context *context, Cursor *cursor, Text *element) {
    return next_line(context, (LineCursor *)cursor, element);
}

bool urt_decoded_lines_next(Context *context, Cursor *cursor, Text *element) {
    return next_line(context, (LineCursor *)cursor, element);
}
