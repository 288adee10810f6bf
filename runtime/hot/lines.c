// Taking the next line from a batch whose ends have been found already.
#include "runtime/io/lines.h"

static inline bool next_line(Context *context, LineCursor *cursor, Text *element) {
    LineReader *reader = cursor->reader;
    if (UNLIKELY(reader->next_end == reader->end_count ||
                 cursor->held.bytes != reader->buffer.bytes) &&
        !urt_lines_refill(context, cursor))
        return false;
    const char *bytes = reader->buffer.bytes;
    uint32_t start = reader->position, end = reader->ends[reader->next_end++];
    reader->position = end + 1 + (bytes[end] == '\r' && bytes[end + 1] == '\n');
    *element = (Text){bytes + start, end - start, (uint32_t)sizeof(TextBlock) + start};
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
