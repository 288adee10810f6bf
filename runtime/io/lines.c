// The work that `lines` does once for a batch: reading, finding line ends and checking the bytes.
#include "runtime/io/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/heap.h"
#include "runtime/core/system.h"
#include "runtime/files/location.h"
#include "runtime/io/output.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum {
    BUFFER_SIZE = 64 * 1024,
    LEAST_READ = 4 * 1024,
    PADDING = PREFILTER_PADDING, // for the zero byte, and for the last stride to run into
    STOP_COST = 4, // one stop of the prefilter takes about as long as testing this many lines
    MOST_CREDIT = 64,
};

// Adds the offsets of the set bits. The first two are written whether they are there or not,
// because a branch on the length of lines is one that no processor can predict.
static inline uint32_t add_ends(uint32_t *ends, uint32_t count, uint32_t base, uint64_t bits) {
    do {
        for (int turn = 0; turn < 2; turn++) {
            ends[count] = base + (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
            count += bits != 0;
            bits &= bits - 1;
        }
    } while (bits);
    return count;
}

static void find_ends(LineReader *reader) {
    const char *bytes = reader->buffer.bytes;
    uint32_t length = reader->buffer.length, count = 0;
    uint32_t at = reader->scanned > reader->position ? reader->scanned : reader->position;
    bool has_returns = memchr(bytes + at, '\r', length - at) != NULL;
    uint64_t follows_return = 0;
    for (; at < length && count < LINES_BATCH; at += STRIDE) {
        uint64_t ends = stride_equal(bytes + at, '\n');
        if (has_returns) {
            uint64_t returns = stride_equal(bytes + at, '\r');
            ends = returns | (ends & ~(returns << 1 | follows_return));
            follows_return = returns >> 63;
        }
        count = add_ends(reader->ends, count, at, ends & stride_first(length - at));
    }
    reader->scanned = at < length ? at : length;
    reader->end_count = count;
}

static const char *advice_for(const LineReader *reader) {
    return reader->is_file ? "name it" : "read it from a file and name it";
}

// UTF-16 often passes for UTF-8, since a zero byte is valid there.
static void check_start(Context *context, LineReader *reader, const char *bytes, size_t length) {
    const char *encoding = urt_guess_wide_encoding(bytes, length);
    if (!encoding)
        return;
    reader->has_warned = true;
    urt_warn(context, context->site,
             "line 1 of %s looks like UTF-%.2s without a byte-order mark, and its bytes pass "
             "through unchanged; if it is, %s: lines(path, \"%s\")",
             reader->decoder.name, encoding + strlen("utf-"), advice_for(reader), encoding);
}

void urt_lines_warn_of_bytes(Context *context, LineReader *reader, int64_t line) {
    reader->has_warned = true;
    urt_warn(context, context->site,
             "line %" PRId64 " of %s is not valid %s, so its bytes pass through unchanged; "
             "if the encoding is another, %s: lines(path, \"windows-1252\")",
             line, reader->decoder.name, reader->decoder.converter ? "in its encoding" : "UTF-8",
             advice_for(reader));
}

// Warns if the batch begins with a line that is not UTF-8. If a later one is not, the batch is cut
// before it, so that the warning comes only if the script reads that far.
static void check_batch(Context *context, LineReader *reader) {
    uint32_t end = reader->ends[reader->end_count - 1];
    size_t valid = reader->position;
    // Noting ASCII in the block means reading all before it, which a prefilter has just avoided.
    if (reader->end_count > 1)
        valid += urt_text_ascii_length(text_slice(reader->buffer, valid, end));
    valid += urt_utf8_valid_length(reader->buffer.bytes + valid, end - valid);
    if (valid == end)
        return;
    uint32_t good_lines = 0;
    while (reader->ends[good_lines] < valid)
        good_lines++;
    if (good_lines == 0) {
        urt_lines_warn_of_bytes(context, reader, reader->lines_before + 1);
        return;
    }
    reader->end_count = good_lines;
    reader->scanned = reader->ends[good_lines - 1] + 1;
}

static size_t room_in(Text buffer) {
    return text_block(buffer)->capacity - PADDING - buffer.length;
}

// Moves the unfinished line to the start of a block with room to spare.
static void make_room(Context *context, LineReader *reader) {
    Text old = reader->buffer, line = text_slice(old, reader->position, old.length);
    if (line.length > TEXT_MAX_LENGTH - PADDING - LEAST_READ)
        urt_fail(context, "line %" PRId64 " of %s is too long: the limit is 2 GB",
                 reader->lines_before + 1, reader->decoder.name);
    int64_t capacity = BUFFER_SIZE;
    while (capacity < 2 * (int64_t)line.length)
        capacity *= 2;
    capacity = capacity + PADDING < TEXT_MAX_LENGTH ? capacity + PADDING : TEXT_MAX_LENGTH;
    bool is_reused = text_block(old)->references == 1 && text_block(old)->capacity == capacity;
    Text buffer = is_reused ? text_slice(old, 0, 0) : urt_text_reserve(context, capacity);
    bytes_copy(text_end(buffer), line.bytes, line.length);
    reader->buffer = text_extend(buffer, line.length);
    reader->scanned = line.length;
    reader->position = 0;
    if (!is_reused)
        text_release(context, old);
}

// DOS programs end a file with Ctrl-Z, which is no part of its text.
static void drop_end_mark(LineReader *reader) {
    if (reader->position == reader->buffer.length || text_end(reader->buffer)[-1] != '\x1a')
        return;
    reader->buffer.length--;
    *text_end(reader->buffer) = '\0';
    if (reader->scanned > reader->buffer.length)
        reader->scanned = reader->buffer.length;
}

// False at the end of the input. A last line that has no end is given one.
static bool read_more(Context *context, LineReader *reader) {
    bool follows_return = reader->buffer.length > 0 && text_end(reader->buffer)[-1] == '\r';
    if (room_in(reader->buffer) < LEAST_READ)
        make_room(context, reader);
    char *to = text_end(reader->buffer);
    size_t room = room_in(reader->buffer);
    bool is_start = !reader->decoder.has_started;
    size_t count =
        urt_decoder_read(context, &reader->decoder, to, room < BUFFER_SIZE ? room : BUFFER_SIZE);
    if (!reader->is_file) // the wait may have been long
        urt_files_forget(context);
    else
        urt_show_reading(context, &reader->reading, reader->reading.done + (int64_t)count);
    if (is_start && !reader->decoder.converter)
        check_start(context, reader, to, count);
    if (count == 0) {
        drop_end_mark(reader);
        if (reader->position == reader->buffer.length)
            return false;
        to = text_end(reader->buffer);
        to[count++] = '\n';
    }
    to[count] = '\0';
    reader->buffer.length += (uint32_t)count;
    reader->position += follows_return && to[0] == '\n';
    return true;
}

// Passes over whole lines that the prefilter refuses, and tells whether it then found one that it
// does not. It stays before lines that are due a warning, and leaves a long line to `find_ends`.
static bool skip_lines(Context *context, LineCursor *cursor) {
    LineReader *reader = cursor->reader;
    for (;;) {
        const char *bytes = reader->buffer.bytes + reader->position;
        uint32_t length = reader->buffer.length - reader->position;
        Skipped skipped = urt_prefilter_skip(&cursor->prefilter, bytes, length);
        if (!skipped.is_ascii && !reader->has_warned &&
            urt_utf8_valid_length(bytes, skipped.length) < skipped.length)
            return false;
        reader->position += skipped.length;
        reader->lines_before += skipped.line_count;
        int64_t credit = (int64_t)cursor->credit + skipped.line_count;
        cursor->credit = credit < MOST_CREDIT ? (int32_t)credit : MOST_CREDIT;
        if (skipped.is_stopped)
            return true;
        if (length - skipped.length > LEAST_READ || !read_more(context, reader))
            return false;
    }
}

// Makes a batch of the next line alone, if its end has been read.
static void find_one_end(LineReader *reader) {
    const char *bytes = reader->buffer.bytes;
    for (uint32_t at = reader->position; at < reader->buffer.length; at += STRIDE) {
        uint64_t ends = stride_equal(bytes + at, '\n') | stride_equal(bytes + at, '\r');
        ends &= stride_first(reader->buffer.length - at);
        if (ends) {
            reader->ends[reader->end_count++] = at + (uint32_t)__builtin_ctzll(ends);
            return;
        }
    }
}

// Where most lines pass the prefilter, it runs out of credit and a whole batch is given as it is.
static void find_wanted_line(Context *context, LineCursor *cursor) {
    LineReader *reader = cursor->reader;
    if (cursor->parts && reader->buffer.length >= PREFILTER_SAMPLE) {
        cursor->prefilter =
            urt_prefilter_choose(cursor->parts, cursor->part_count, reader->buffer.bytes);
        cursor->parts = NULL;
    }
    if (!cursor->prefilter.length || !skip_lines(context, cursor))
        return;
    cursor->credit -= STOP_COST;
    if (cursor->credit >= 0)
        find_one_end(reader);
    else
        cursor->credit = 2 * STOP_COST;
}

static bool next_batch(Context *context, LineCursor *cursor) {
    LineReader *reader = cursor->reader;
    reader->lines_before += reader->end_count;
    reader->next_end = reader->end_count = 0;
    find_wanted_line(context, cursor);
    while (reader->end_count == 0) {
        find_ends(reader);
        if (reader->end_count == 0 && !read_more(context, reader))
            return false;
    }
    if (!reader->has_warned)
        check_batch(context, reader);
    return true;
}

bool urt_lines_refill(Context *context, LineCursor *cursor) {
    LineReader *reader = cursor->reader;
    text_release(context, cursor->held);
    cursor->held = (Text){0};
    context->site = cursor->site;
    if (reader->next_end == reader->end_count && !next_batch(context, cursor))
        return false;
    cursor->held = text_retained(reader->buffer);
    return true;
}

void urt_lines_require(Cursor *cursor, const Text *parts, int64_t count) {
    ((LineCursor *)cursor)->parts = parts;
    ((LineCursor *)cursor)->part_count = (int32_t)count;
}

static void close_resource(Resource *resource) {
    LineReader *reader = (LineReader *)resource;
    urt_decoder_close(&reader->decoder);
    if (reader->is_file && reader->decoder.descriptor >= 0)
        close(reader->decoder.descriptor);
}

void urt_lines_end_at(Context *context, const struct stat *file) {
    for (Resource *resource = context->resources; resource; resource = resource->next) {
        Decoder *decoder =
            resource->close == close_resource ? &((LineReader *)resource)->decoder : NULL;
        struct stat status;
        if (decoder && !decoder->has_limit && fstat(decoder->descriptor, &status) == 0 &&
            status.st_dev == file->st_dev && status.st_ino == file->st_ino) {
            off_t rest = file->st_size - lseek(decoder->descriptor, 0, SEEK_CUR);
            decoder->has_limit = true;
            decoder->limit = rest > 0 ? (size_t)rest : 0;
        }
    }
}

static LineReader *new_reader(Context *context, const char *name) {
    LineReader *reader = urt_allocate(context, sizeof *reader);
    memset(reader, 0, offsetof(LineReader, decoder));
    reader->buffer = urt_text_reserve(context, BUFFER_SIZE + PADDING);
    urt_decoder_open(&reader->decoder, name);
    reader->resource.close = close_resource;
    urt_resource_register(context, &reader->resource);
    return reader;
}

static void free_reader(Context *context, LineReader *reader) {
    urt_resource_close(context, &reader->resource);
    urt_hide_reading(context);
    text_release(context, reader->buffer);
    text_release(context, reader->names);
    urt_free(context, reader, sizeof *reader);
}

void urt_lines_close_input(Context *context) {
    if (context->run.input)
        free_reader(context, context->run.input);
    context->run.input = NULL;
}

void urt_lines_open(Context *context, Cursor *cursor) {
    if (!context->run.input) {
        context->run.input = new_reader(context, "standard input");
        urt_decoder_attach(&context->run.input->decoder, context->streams.input_descriptor);
    }
    *(LineCursor *)cursor = (LineCursor){.reader = context->run.input, .site = context->site};
}

// The path in quotes, with a terminator.
static Text spell_path(Context *context, Text path) {
    if (path.length && memchr(path.bytes, '\0', path.length))
        urt_fail(context, "a path cannot hold the character U+0000");
    Text names = urt_text_append(context, TEXT_LITERAL("\""), path);
    return urt_text_append(context, names, TEXT_LITERAL("\"\0"));
}

void urt_decoded_lines_open(Context *context, Cursor *cursor, Text path, Text encoding) {
    Text names = spell_path(context, path);
    LineReader *reader = new_reader(context, names.bytes);
    reader->names = names;
    reader->is_file = true;
    urt_decoder_set_encoding(context, &reader->decoder, encoding);
    int descriptor = urt_files_open(context, path, flags_for_decoder(context));
    if (descriptor < 0)
        urt_fail(context, "cannot read %s: %s", reader->decoder.name, urt_error_text(errno));
    urt_decoder_attach(&reader->decoder, descriptor);
    reader->reading = urt_begin_reading(reader->decoder.name, descriptor);
    *(LineCursor *)cursor = (LineCursor){.reader = reader, .site = context->site};
}

void urt_file_lines_open(Context *context, Cursor *cursor, Text path) {
    urt_decoded_lines_open(context, cursor, path, TEXT_LITERAL("utf-8"));
}

void urt_lines_close(Context *context, Cursor *cursor) {
    LineCursor *lines = (LineCursor *)cursor;
    text_release(context, lines->held);
    if (lines->reader->is_file)
        free_reader(context, lines->reader);
}

void urt_file_lines_close(Context *context, Cursor *cursor) {
    urt_lines_close(context, cursor);
}

void urt_decoded_lines_close(Context *context, Cursor *cursor) {
    urt_lines_close(context, cursor);
}

// Since every line is kept, they can share the blocks that they were read into. Only those of a
// short input are copied, to let go of a block that is mostly empty.
static List *collect(Context *context, Cursor *cursor) {
    List *list = urt_list_new(context, 0, &urt_text_shape);
    for (Text line; urt_lines_next(context, cursor, &line);) {
        bool is_short = text_pins_block(((LineCursor *)cursor)->reader->buffer);
        list = list_push_text(context, list,
                              is_short ? urt_text_keep(context, line) : text_retained(line));
    }
    urt_lines_close(context, cursor);
    return list;
}

List *urt_lines(Context *context) {
    Cursor cursor;
    urt_lines_open(context, &cursor);
    return collect(context, &cursor);
}

List *urt_decoded_lines(Context *context, Text path, Text encoding) {
    Cursor cursor;
    urt_decoded_lines_open(context, &cursor, path, encoding);
    return collect(context, &cursor);
}

List *urt_file_lines(Context *context, Text path) {
    return urt_decoded_lines(context, path, TEXT_LITERAL("utf-8"));
}
