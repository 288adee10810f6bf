#include "runtime/io/chunks.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/core/system.h"
#include "runtime/io/decoder.h"

enum {
    CHUNK_SIZE = 128 << 10, // with its index, a chunk stays in a core's own cache
    LEAD = 2 << 10,         // how far before its part a thread looks for a line end
    SPINS = 2000,
    PATIENCE = 100, // in milliseconds, for more of a row that is longer than a chunk
};

int64_t urt_chunk_size(void) {
    const char *setting = getenv("URO_CHUNK");
    long size = setting ? strtol(setting, NULL, 10) : 0;
    return size > 0 && size < CHUNK_SIZE ? size : CHUNK_SIZE;
}

uint32_t urt_whole_lines(Text bytes) {
    uint32_t length = bytes.length;
    while (length && bytes.bytes[length - 1] != '\n' && bytes.bytes[length - 1] != '\r')
        length--;
    return length;
}

int64_t urt_count_lines(const char *bytes, size_t length) {
    int64_t count = 0;
    size_t at = 0;
    for (; at + STRIDE < length; at += STRIDE) {
        uint64_t ends = stride_equal(bytes + at, '\n'), returns = stride_equal(bytes + at, '\r');
        if (returns)
            ends |= returns & ~stride_equal(bytes + at + 1, '\n');
        for (; ends; ends &= ends - 1)
            count++;
    }
    for (; at < length; at++)
        count +=
            bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == length || bytes[at + 1] != '\n'));
    return count;
}

// Makes the buffer `kept`, which may be a part of it, with room for `size` bytes in all. Its block
// is used again unless the script has kept some of it.
static void renew_buffer(Context *context, Chunk *chunk, Text kept, size_t size) {
    Text old = chunk->buffer;
    size += 1 + CHUNK_PADDING;
    bool is_reused = old.offset && text_block(old)->references == 1 &&
                     text_block(old)->capacity >= size &&
                     text_block(old)->capacity <= 2 * size + CHUNK_SIZE;
    Text buffer =
        is_reused ? text_slice(old, 0, 0) : urt_text_reserve(context, (int64_t)size + LEAD);
    bytes_copy(text_end(buffer), kept.bytes, kept.length);
    chunk->buffer = text_extend(buffer, kept.length);
    if (!is_reused)
        text_release(context, old);
}

// DOS programs end a file with Ctrl-Z, which is no part of its text.
static void seal_buffer(Chunk *chunk, bool is_last) {
    Text *buffer = &chunk->buffer;
    if (is_last && buffer->length && text_end(*buffer)[-1] == '\x1a')
        buffer->length--;
    if (is_last && buffer->length && text_end(*buffer)[-1] != '\n') {
        *text_end(*buffer) = '\n';
        buffer->length++;
    }
    memset(text_end(*buffer), 0, CHUNK_PADDING);
    chunk->is_last = is_last;
}

// A CR at the very end may be half of a line end, so it waits for the next chunk.
static Cut cut_from(Context *context, Chunk *chunk, size_t start) {
    size_t end = chunk->buffer.length;
    start = start < end ? start : end;
    end -= end > start && chunk->buffer.bytes[end - 1] == '\r';
    Cut cut = chunk->cut(context, chunk, text_slice(chunk->buffer, start, end), chunk->is_last);
    chunk->rows = text_slice(chunk->buffer, start, start + cut.length);
    return cut;
}

// Moves the line and the column on, to those of the next chunk.
static void begin_at(Chunk *chunk, Cut cut, int64_t *line, int64_t *column) {
    chunk->line = *line;
    chunk->column = *column;
    *line += cut.lines;
    *column = (cut.lines ? 0 : *column) + cut.columns;
}

int64_t urt_divide_file(DividedFile *file, int64_t line) {
    file->chunk_size = urt_chunk_size();
    file->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    file->change = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    file->turn = 0;
    file->next_start = file->start;
    file->next_line = line;
    file->next_column = 0;
    file->abandoned = INT64_MAX;
    return (file->end - file->start + file->chunk_size - 1) / file->chunk_size;
}

static void read_range(Context *context, Chunk *chunk, const DividedFile *file, int64_t from,
                       int64_t to) {
    size_t size = (size_t)(to - from);
    renew_buffer(context, chunk, (Text){0}, size);
    for (Text *buffer = &chunk->buffer; buffer->length < size;) {
        ssize_t count = pread(file->descriptor, text_end(*buffer), size - buffer->length,
                              from + buffer->length);
        if (count == 0)
            urt_fail(context, "cannot read %s: it was cut short meanwhile", file->name);
        if (count < 0 && errno != EINTR)
            urt_fail(context, "cannot read %s: %s", file->name, urt_error_text(errno));
        buffer->length += count > 0 ? (uint32_t)count : 0;
    }
    seal_buffer(chunk, to == file->end);
}

static bool wait_for_turn(DividedFile *file, int64_t ticket) {
    for (int spin = 0; spin < SPINS && file->turn != ticket; spin++)
        _mm_pause();
    pthread_mutex_lock(&file->lock);
    while (file->turn != ticket && ticket <= file->abandoned)
        pthread_cond_wait(&file->change, &file->lock);
    pthread_mutex_unlock(&file->lock);
    return file->turn == ticket;
}

static void pass_turn_on(DividedFile *file) {
    pthread_mutex_lock(&file->lock);
    file->turn++;
    pthread_cond_broadcast(&file->change);
    pthread_mutex_unlock(&file->lock);
}

void urt_abandon_ticket(DividedFile *file, int64_t ticket) {
    pthread_mutex_lock(&file->lock);
    if (ticket < file->abandoned)
        file->abandoned = ticket;
    pthread_cond_broadcast(&file->change);
    pthread_mutex_unlock(&file->lock);
}

// A row that does not end in the part is read to its end, and the tickets after get less or none.
static Cut read_long_row(Context *context, Chunk *chunk, const DividedFile *file, int64_t to) {
    int64_t start = file->next_start, most = (int64_t)chunk->longest_row;
    Cut cut = {0};
    while (!cut.length && to < file->end && to - start < most) {
        check_interrupt(context);
        to = start + (2 * (to - start) < most ? 2 * (to - start) : most);
        to = to < file->end ? to : file->end;
        read_range(context, chunk, file, start, to);
        cut = cut_from(context, chunk, 0);
    }
    chunk->is_too_long = !cut.length && to < file->end;
    return cut;
}

void urt_chunk_read(Context *context, Chunk *chunk, DividedFile *file, int64_t ticket) {
    int64_t part = file->start + ticket * file->chunk_size;
    int64_t from = part - LEAD > file->start ? part - LEAD : file->start;
    int64_t to = part + file->chunk_size < file->end ? part + file->chunk_size : file->end;
    read_range(context, chunk, file, from, to);
    Text lead = text_slice(chunk->buffer, 0, (size_t)(part - from));
    lead.length -= lead.length && text_end(lead)[-1] == '\r';
    int64_t guess = file->rows_are_lines ? from + urt_whole_lines(lead) : -1;
    Cut cut = guess < 0 ? (Cut){0} : cut_from(context, chunk, (size_t)(guess - from));

    if (!wait_for_turn(file, ticket))
        urt_fail(context, "an earlier part of %s could not be read", file->name);
    int64_t start = file->next_start;
    if (start < from) {
        read_range(context, chunk, file, start, to);
        from = start;
    }
    if (start != guess)
        cut = cut_from(context, chunk, (size_t)(start - from));
    chunk->is_too_long = false;
    if (!cut.length && start < to)
        cut = read_long_row(context, chunk, file, to);
    chunk->offset = start;
    chunk->is_first = start == file->start;
    chunk->is_last &= start < file->end;
    begin_at(chunk, cut, &file->next_line, &file->next_column);
    file->next_start = chunk->is_last || chunk->is_too_long ? INT64_MAX / 2 : start + cut.length;
    pass_turn_on(file);
}

// Reads what has come, and waits only if `must_grow`.
static void fill(Context *context, Chunk *chunk, ChunkStream *stream, size_t size, bool must_grow) {
    int patience = chunk->buffer.length > CHUNK_SIZE ? PATIENCE : 0;
    while (!stream->has_ended && chunk->buffer.length < size &&
           (must_grow || stream->is_ready(context, stream, patience))) {
        size_t room = size - chunk->buffer.length + DECODER_LEAST_ROOM;
        size_t count = stream->read(context, stream, text_end(chunk->buffer), room);
        chunk->buffer.length += (uint32_t)count;
        stream->has_ended = count == 0;
        must_grow = false;
    }
    seal_buffer(chunk, stream->has_ended);
}

bool urt_chunk_read_next(Context *context, Chunk *chunk, ChunkStream *stream) {
    if (chunk->is_last)
        return false;
    chunk->offset += chunk->rows.length;
    size_t least = (size_t)urt_chunk_size();
    Cut cut = {0};
    for (bool must_grow = false; !cut.length && !chunk->is_last; must_grow = true) {
        Text rest = text_slice(chunk->buffer, chunk->rows.length, chunk->buffer.length);
        if (must_grow && rest.length >= chunk->longest_row) {
            chunk->is_too_long = chunk->is_last = true;
            break;
        }
        size_t size = rest.length + (must_grow && rest.length > least ? rest.length : least);
        size = size < chunk->longest_row || size < rest.length ? size : chunk->longest_row;
        renew_buffer(context, chunk, rest,
                     (size > rest.length ? size : rest.length) + DECODER_LEAST_ROOM);
        fill(context, chunk, stream, size, must_grow);
        cut = cut_from(context, chunk, 0);
    }
    chunk->is_first = chunk->offset == 0;
    begin_at(chunk, cut, &chunk->next_line, &chunk->next_column);
    return true;
}

void urt_chunk_close(Context *context, Chunk *chunk) {
    text_release(context, chunk->buffer);
    chunk->buffer = chunk->rows = (Text){0};
}
