// Reading an input in chunks of whole rows, on several threads if it is a plain file.
//
// Such a file is divided by offsets, and each thread reads the part that it has a ticket for. Where
// a row begins depends on all before it, since a quoted cell may hold line ends. So a thread
// guesses that its first row begins after the last line end before its part, and scans from there.
// Then it waits for its turn, to hear where the chunk before really ended and on which line. Only
// after a wrong guess does it scan again while the others wait.
#ifndef URO_RUNTIME_IO_CHUNKS_H
#define URO_RUNTIME_IO_CHUNKS_H

#include <pthread.h>

#include "runtime/io/prefilter.h"
#include "runtime/text/text.h"

enum { CHUNK_PADDING = PREFILTER_PADDING }; // readable bytes after a chunk, the first of them zero

// The whole rows at the start of some bytes.
typedef struct {
    uint32_t length; // with the end of the last
    int64_t lines;
    int64_t columns; // the characters after the last line end, where a row may end inside a line
} Cut;

typedef struct Chunk Chunk;
struct Chunk {
    // `bytes` begin with a row. If they are the last, they end with a line end, and must all be
    // taken. What is found in them holds for the chunk only if this was the last call.
    Cut (*cut)(Context *context, Chunk *chunk, Text bytes, bool is_last);
    size_t longest_row;

    Text buffer;
    Text rows;            // a part of the buffer
    int64_t line, column; // of the first of them; columns count from 0
    int64_t next_line, next_column;
    int64_t offset; // of them, in a plain file
    bool is_first, is_last;
    bool is_too_long; // there are no rows, as the next is longer than `longest_row`
};

// A plain file, from `start` up to `end`.
typedef struct {
    int descriptor;
    const char *name;
    int64_t start, end;
    bool rows_are_lines; // mostly, so that a guess is worth making
    int64_t chunk_size;

    pthread_mutex_t lock;
    pthread_cond_t change;
    _Atomic int64_t turn; // the ticket that may read and set the next three
    int64_t next_start, next_line, next_column;
    int64_t abandoned; // no turn comes after this one
} DividedFile;

// URO_CHUNK sets it, so that tests can put the edges of chunks everywhere.
int64_t urt_chunk_size(void);

// Needs the first five fields, and the line at `start`. Returns the number of tickets.
int64_t urt_divide_file(DividedFile *file, int64_t line);
// Each ticket must be read or abandoned, by one thread. The chunk may have no rows.
void urt_chunk_read(Context *context, Chunk *chunk, DividedFile *file, int64_t ticket);
void urt_abandon_ticket(DividedFile *file, int64_t ticket);

// Any other input is read in order, by one thread.
typedef struct ChunkStream ChunkStream;
struct ChunkStream {
    // Gives 0 at the end. `room` is at least DECODER_LEAST_ROOM.
    size_t (*read)(Context *context, ChunkStream *stream, char *to, size_t room);
    // Whether a read would have its bytes within this many milliseconds.
    bool (*is_ready)(Context *context, ChunkStream *stream, int milliseconds);
    bool has_ended;
};

// Before the first, the chunk needs its `next_line`. False if the last has been given.
bool urt_chunk_read_next(Context *context, Chunk *chunk, ChunkStream *stream);

void urt_chunk_close(Context *context, Chunk *chunk);

// The length up to the last line end, and the number of line ends. LF, CRLF and CR each are one.
uint32_t urt_whole_lines(Text bytes);
int64_t urt_count_lines(const char *bytes, size_t length);

#endif
