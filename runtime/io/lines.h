// `lines`. A reader fills a counted block, finds a batch of line ends in it at once, and lends the
// lines as slices. The block is filled again unless the script has kept a line of it, so memory
// stays constant. Standard input has one reader for the whole run, which its cursors share.
#ifndef URO_RUNTIME_IO_LINES_H
#define URO_RUNTIME_IO_LINES_H

#include <sys/stat.h>

#include "runtime/io/decoder.h"
#include "runtime/io/prefilter.h"
#include "runtime/io/progress.h"

enum { LINES_BATCH = 1024 };

// Offsets are from the start of `buffer`.
struct LineReader {
    Resource resource;
    Text buffer;       // what has been read, followed by a zero byte
    uint32_t position; // where the next line starts
    uint32_t scanned;  // the line ends before this have been found
    uint32_t next_end, end_count;
    uint32_t ends[LINES_BATCH + STRIDE]; // for CRLF, the offset of the CR
    int64_t lines_before;                // this batch
    bool has_warned;
    bool is_file;
    Reading reading; // of a file
    Text names;      // holds the decoder's name for a file
    Decoder decoder;
};

typedef struct __attribute__((may_alias)) {
    LineReader *reader;
    // A reference to the block of the line on loan, as another cursor may move the reader on.
    Text held;
    Site site;
    const Text *parts; // see `urt_lines_require`; NULL once a prefilter has been chosen from them
    int32_t part_count;
    int32_t credit; // in lines: what skipping has saved of late, less what it has cost
    Prefilter prefilter;
} LineCursor;

_Static_assert(sizeof(LineCursor) <= sizeof(Cursor), "it lives in a Cursor");

// The reader must have a line end to give.
static inline Text take_line(LineReader *reader) {
    const char *bytes = reader->buffer.bytes;
    uint32_t start = reader->position, end = reader->ends[reader->next_end++];
    reader->position = end + 1 + (bytes[end] == '\r' && bytes[end + 1] == '\n');
    return (Text){bytes + start, end - start, (uint32_t)sizeof(TextBlock) + start};
}

// Makes sure that the reader has a line end to give and the cursor holds its block. False at the
// end of the input.
bool urt_lines_refill(Context *context, LineCursor *cursor);
// Lets an open cursor leave out lines that lack any of the parts, which it borrows until it closes.
void urt_lines_require(Cursor *cursor, const Text *parts, int64_t count);
// The script is about to append to this file. Whatever reads it now stops at its present end, so a
// loop over its lines does not go on for ever.
void urt_lines_end_at(Context *context, const struct stat *file);
// Warns that the line with this number is not valid in its encoding.
void urt_lines_warn_of_bytes(Context *context, LineReader *reader, int64_t line);
// Frees the reader of standard input, if there is one.
void urt_lines_close_input(Context *context);

List *urt_lines(Context *context);
void urt_lines_open(Context *context, Cursor *cursor);
bool urt_lines_next(Context *context, Cursor *cursor, Text *element);
void urt_lines_close(Context *context, Cursor *cursor);

List *urt_file_lines(Context *context, Text path);
void urt_file_lines_open(Context *context, Cursor *cursor, Text path);
bool urt_file_lines_next(Context *context, Cursor *cursor, Text *element);
void urt_file_lines_close(Context *context, Cursor *cursor);

List *urt_decoded_lines(Context *context, Text path, Text encoding);
void urt_decoded_lines_open(Context *context, Cursor *cursor, Text path, Text encoding);
bool urt_decoded_lines_next(Context *context, Cursor *cursor, Text *element);
void urt_decoded_lines_close(Context *context, Cursor *cursor);

#endif
