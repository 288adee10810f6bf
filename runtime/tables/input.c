// Three layers: the descriptor, an archive and a decoder. The first bytes of each of the lower two
// are looked at to choose the next, and then given to it again.
#include "runtime/tables/input.h"

#include <errno.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/core/watchdog.h"
#include "runtime/files/location.h"
#include "runtime/tables/state.h"
#include "runtime/text/utf8.h"

// A slow pipe, such as that of `tail -f`, gives a shorter sample. Both are in milliseconds.
enum { LONGEST_PAUSE = 500, LONGEST_SAMPLING = 3000 };

static bool has_bytes(Context *context, const Input *input, int milliseconds) {
    return !input->decoder.may_wait || input->packed.length ||
           urt_sampled_start(context, input->decoder.descriptor) ||
           poll(&(struct pollfd){.fd = input->decoder.descriptor, .events = POLLIN}, 1,
                milliseconds) != 0;
}

static size_t fetch_from_descriptor(Context *context, Input *input, char *to, size_t room) {
    TablesState *tables = tables_of(context);
    if (tables->shown && !has_bytes(context, input, LONGEST_PAUSE))
        tables->show_held_rows(context, tables->shown);
    size_t count = urt_decoder_fetch(context, &input->decoder, to, room);
    if (input->record && input->decoder.may_wait)
        *input->record = text_append_bytes(context, *input->record, to, count);
    if (!input->record)
        urt_show_reading(context, &input->reading, input->reading.done + (int64_t)count);
    return count;
}

static size_t take_from(Text *ahead, char *to, size_t room) {
    size_t count = ahead->length < room ? ahead->length : room;
    bytes_copy(to, ahead->bytes, count);
    *ahead = text_slice(*ahead, count, ahead->length);
    return count;
}

static size_t fetch_packed(Context *context, void *source, char *to, size_t room) {
    Input *input = source;
    return input->packed.length ? take_from(&input->packed, to, room)
                                : fetch_from_descriptor(context, input, to, room);
}

static size_t fetch_unpacked(Context *context, Input *input, char *to, size_t room) {
    return input->archive ? urt_archive_read(context, input->archive, to, room)
                          : fetch_packed(context, input, to, room);
}

static size_t fetch_undecoded(Context *context, void *source, char *to, size_t room) {
    Input *input = source;
    if (input->undecoded.length)
        return take_from(&input->undecoded, to, room);
    return input->is_drained ? 0 : fetch_unpacked(context, input, to, room);
}

static size_t fetch_decoded(Context *context, Input *input, char *to, size_t room) {
    return urt_decoder_read(context, &input->decoder, to, room);
}

static size_t read_stream(Context *context, ChunkStream *stream, char *to, size_t room) {
    return fetch_decoded(context, (Input *)stream, to, room);
}

static bool is_stream_ready(Context *context, ChunkStream *stream, int milliseconds) {
    return has_bytes(context, (Input *)stream, milliseconds);
}

// A header and a row, or one JSON object.
static bool has_a_row(Text bytes) {
    const char *end = bytes.length ? memchr(bytes.bytes, '\n', bytes.length) : NULL;
    return end &&
           (*bytes.bytes == '{' || memchr(end + 1, '\n', (size_t)(text_end(bytes) - end - 1)));
}

typedef size_t Layer(Context *context, Input *input, char *to, size_t room);

// Returns whether the input has ended.
static bool read_up_to(Context *context, Input *input, Layer *layer, Text *bytes, size_t size) {
    enum { FIRST_ROOM = 16 << 10, MILLION = 1000000 };
    int64_t deadline = urt_steady_nanoseconds() + (int64_t)LONGEST_SAMPLING * MILLION;
    size_t count = 1;
    while (count && bytes->length < size) {
        bool is_slow =
            input->decoder.may_wait && !input->undecoded.length && bytes->length &&
            (urt_steady_nanoseconds() > deadline || !has_bytes(context, input, LONGEST_PAUSE));
        if (is_slow && has_a_row(*bytes))
            break;
        size_t room = size - bytes->length, step = FIRST_ROOM + 3 * (size_t)bytes->length;
        room = room < step ? room : step;
        room = layer == fetch_decoded && room < DECODER_LEAST_ROOM ? DECODER_LEAST_ROOM : room;
        *bytes = text_make_room(context, *bytes, room + 1 + CHUNK_PADDING);
        count = layer(context, input, text_end(*bytes), room);
        *bytes = text_extend(*bytes, count);
    }
    *bytes = text_make_room(context, *bytes, 1 + CHUNK_PADDING);
    memset(text_end(*bytes), 0, 1 + CHUNK_PADDING);
    return count == 0;
}

static bool begins_with(Text bytes, Text start) {
    return bytes.length >= start.length && memcmp(bytes.bytes, start.bytes, start.length) == 0;
}

static void refuse_other_formats(Context *context, const Input *input, Text start) {
    const struct {
        Text magic;
        const char *what;
    } formats[] = {
        {TEXT_LITERAL("PK\3\4"), "a zip archive or a workbook: unpack it, or save it as CSV"},
        {TEXT_LITERAL("\xd0\xcf\x11\xe0"), "an Excel workbook: save it as CSV"},
        {TEXT_LITERAL("PAR1\x15"), "a Parquet file: export it as CSV"},
        {TEXT_LITERAL("SQLite format 3\0"), "an SQLite database: export a table as CSV"},
        {TEXT_LITERAL("\xfd\x37zXZ\0"), "packed with xz: unpack it first, or use gzip or zstd"},
        {TEXT_LITERAL("BZh91AY"), "packed with bzip2: unpack it first, or use gzip or zstd"},
        {TEXT_LITERAL("\x1f\x8b"), "packed twice: unpack it first"},
        {TEXT_LITERAL("%PDF-"), "a PDF document, and no table"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (begins_with(start, formats[i].magic))
            urt_fail(context, "%s is %s", input->name.bytes, formats[i].what);
    enum { TAR_MAGIC_AT = 257 };
    if (start.length > TAR_MAGIC_AT && !start.bytes[TAR_MAGIC_AT - 1] &&
        begins_with(text_slice(start, TAR_MAGIC_AT, start.length), TEXT_LITERAL("ustar")))
        urt_fail(context, "%s is a tar archive: unpack it first", input->name.bytes);
}

// Bytes that are mostly no UTF-8 are most likely in the code page of Western Windows.
static const char *guess_encoding(Input *input, Text bytes) {
    const char *wide = urt_guess_wide_encoding(bytes.bytes, bytes.length);
    // One zero byte alone has strayed in.
    if (wide && memchr(bytes.bytes, '\0', bytes.length) != memrchr(bytes.bytes, '\0', bytes.length))
        return wide;
    enum { ENOUGH = 1000 };
    int strays = 0, sound = 0;
    for (size_t at = 0; strays + sound < ENOUGH;) {
        at += urt_utf8_ascii_length(bytes.bytes + at, bytes.length - at);
        if (at == bytes.length)
            break;
        Character character = text_character(bytes, at);
        bool may_be_cut = !input->stream.has_ended && bytes.length - at < UTF8_MAX_SIZE;
        strays += character.code >= UTF8_STRAY && !may_be_cut;
        sound += character.code < UTF8_STRAY;
        at += character.size;
    }
    input->has_guessed_encoding = strays > sound;
    return input->has_guessed_encoding ? "windows-1252" : NULL;
}

static void decode_sample(Context *context, Input *input, Text encoding) {
    Text bytes = input->sample, mark = TEXT_LITERAL("\xef\xbb\xbf");
    bool has_wide_mark = begins_with(bytes, TEXT_LITERAL("\xff\xfe")) ||
                         begins_with(bytes, TEXT_LITERAL("\xfe\xff")) ||
                         begins_with(bytes, TEXT_LITERAL("\0\0\xfe\xff"));
    const char *guess = encoding.length || has_wide_mark || begins_with(bytes, mark)
                            ? NULL
                            : guess_encoding(input, bytes);
    if (guess || encoding.length)
        urt_decoder_set_encoding(context, &input->decoder,
                                 guess ? text_view(guess, strlen(guess)) : encoding);
    if (begins_with(bytes, mark)) {
        urt_decoder_close(&input->decoder);
        input->sample = text_slice(bytes, mark.length, bytes.length);
        input->start += mark.length;
    }
    if (!has_wide_mark && !input->decoder.converter) {
        input->decoder.has_started = true;
        return;
    }
    input->is_plain = false;
    input->undecoded = bytes;
    input->sample = TEXT_LITERAL("");
    input->stream.has_ended =
        read_up_to(context, input, fetch_decoded, &input->sample, SAMPLE_SIZE);
}

static void close_resource(Resource *resource) {
    Input *input = (Input *)((char *)resource - offsetof(Input, resource));
    urt_decoder_close(&input->decoder);
    if (input->owns_descriptor)
        close(input->decoder.descriptor);
}

static int find_descriptor(Context *context, Input *input, const Text *path) {
    const Streams *streams = &context->streams;
    for (int i = 0; path && path->length && i < streams->pipe_count; i++)
        if (text_equal(streams->pipes[i].path, *path))
            return streams->pipes[i].descriptor;
    int descriptor = path ? urt_files_open(context, *path, flags_for_decoder(context))
                          : streams->input_descriptor;
    input->owns_descriptor = path && descriptor >= 0;
    return descriptor;
}

static void open_descriptor(Context *context, Input *input, const Text *path) {
    int descriptor = find_descriptor(context, input, path);
    if (descriptor < 0)
        urt_fail(context, "cannot read %s: %s", input->name.bytes, urt_path_error(errno));
    urt_decoder_attach(&input->decoder, descriptor);
    input->reading = urt_begin_reading(input->name.bytes, descriptor);
    input->is_plain = !input->decoder.may_wait;
    input->start = input->is_plain ? lseek(descriptor, 0, SEEK_CUR) : 0;
    input->end = input->reading.size;
    // What the script adds to the file meanwhile is not read, so a loop over it comes to an end.
    input->decoder.has_limit = input->end > 0;
    input->decoder.limit = input->end > input->start ? (size_t)(input->end - input->start) : 0;
}

void urt_input_open(Context *context, Input *input, const Text *path, Text encoding) {
    input->stream = (ChunkStream){read_stream, is_stream_ready, false};
    input->name = TEXT_LITERAL("standard input");
    if (path)
        input->name = urt_text_append(context, urt_text_append(context, TEXT_LITERAL("\""), *path),
                                      TEXT_LITERAL("\"\0"));
    urt_decoder_open(&input->decoder, input->name.bytes);
    input->decoder.fetch = fetch_undecoded;
    input->decoder.source = input;
    input->resource.close = close_resource;
    urt_resource_register(context, &input->resource);
    open_descriptor(context, input, path);

    Text magic = TEXT_LITERAL("");
    bool has_ended =
        read_up_to(context, input, fetch_from_descriptor, &magic, ARCHIVE_MAGIC_LENGTH);
    input->packed = magic;
    input->archive = urt_archive_open(context, magic, input->name.bytes, fetch_packed, input);
    input->is_plain &= !input->archive && input->end > 0;
    input->sample = TEXT_LITERAL("");
    input->stream.has_ended = read_up_to(context, input, fetch_unpacked, &input->sample,
                                         has_ended && !input->archive ? magic.length : SAMPLE_SIZE);
    input->stream.has_ended |= has_ended && !input->archive;
    input->is_drained = input->stream.has_ended;
    refuse_other_formats(context, input, input->sample);
    decode_sample(context, input, encoding);
}

void urt_input_extend_sample(Context *context, Input *input) {
    if (!input->stream.has_ended)
        input->stream.has_ended = read_up_to(context, input, fetch_decoded, &input->sample,
                                             2 * (size_t)input->sample.length + 1);
}

void urt_input_close(Context *context, Input *input) {
    if (input->archive)
        urt_archive_close(context, input->archive);
    urt_resource_close(context, &input->resource);
    Text held[] = {input->name, input->sample, input->packed, input->undecoded};
    for (size_t i = 0; i < sizeof held / sizeof *held; i++)
        text_release(context, held[i]);
}
