// UTF-8 is read straight into the caller's buffer. Any other encoding goes through `raw` and iconv.
#include "runtime/io/decoder.h"

#include <errno.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/core/ascii.h"
#include "runtime/core/fork.h"
#include "runtime/core/system.h"
#include "runtime/io/output.h"
#include "runtime/text/text.h"

enum { MAX_NAME_LENGTH = 63 };

void urt_decoder_open(Decoder *decoder, const char *name) {
    memset(decoder, 0, offsetof(Decoder, raw));
    decoder->descriptor = -1;
    decoder->name = name;
}

void urt_decoder_attach(Decoder *decoder, int descriptor) {
    struct stat status;
    decoder->descriptor = descriptor;
    decoder->may_wait = fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode);
}

void urt_decoder_close(Decoder *decoder) {
    if (!decoder->converter)
        return;
    urt_lock_process();
    iconv_close(decoder->converter);
    urt_unlock_process();
    decoder->converter = NULL;
}

// The name in lower case and without punctuation. False if it has a character that no name has,
// such as the slashes of iconv's options.
static bool simplify_name(Text name, char *simple) {
    for (size_t at = 0; at < name.length; at++) {
        char byte = ascii_lower(name.bytes[at]);
        if ((byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9'))
            *simple++ = byte;
        else if (byte != '-' && byte != '_' && byte != '.')
            return false;
    }
    return true;
}

static bool open_converter(Decoder *decoder, const char *name) {
    urt_lock_process();
    iconv_t converter = iconv_open("UTF-8", name);
    urt_unlock_process();
    decoder->converter = (intptr_t)converter == -1 ? NULL : converter;
    return decoder->converter != NULL;
}

// Leaves the converter in its first state.
static bool reads_as_letter(iconv_t converter, size_t size, bool is_big_endian) {
    char unit[4] = {0}, letters[DECODER_LEAST_ROOM], *from = unit, *end = letters;
    size_t room = sizeof letters;
    unit[is_big_endian ? size - 1 : 0] = 'A';
    iconv(converter, &from, &size, &end, &room);
    iconv(converter, NULL, NULL, &end, &room);
    return !size && end == letters + 1 && *letters == 'A';
}

// The wide encodings have dozens of names, so the converter is asked which unit it takes for an
// `A`.
static void find_unit(Decoder *decoder) {
    for (decoder->unit_size = 4; decoder->unit_size > 1; decoder->unit_size /= 2) {
        decoder->is_big_endian = reads_as_letter(decoder->converter, decoder->unit_size, true);
        if (decoder->is_big_endian ||
            reads_as_letter(decoder->converter, decoder->unit_size, false))
            return;
    }
}

void urt_decoder_set_encoding(Context *context, Decoder *decoder, Text encoding) {
    char written[MAX_NAME_LENGTH + 1] = "", simple[MAX_NAME_LENGTH + 1] = "";
    bool is_name = encoding.length <= MAX_NAME_LENGTH && simplify_name(encoding, simple) && *simple;
    bytes_copy(written, encoding.bytes, is_name ? encoding.length : 0);
    urt_decoder_close(decoder);
    if (!is_name || (strcmp(simple, "utf8") != 0 && !open_converter(decoder, written) &&
                     !open_converter(decoder, simple)))
        urt_fail(context,
                 "unknown encoding \"%.*s\"; some known ones are \"utf-8\", \"utf-16\", "
                 "\"windows-1252\" and \"iso-8859-2\"",
                 (int)encoding.length, encoding.length ? encoding.bytes : "");
    if (decoder->converter)
        find_unit(decoder);
}

// A blocked `read` would not notice an interrupt.
static void wait_for_input(Context *context, int descriptor) {
    enum { MILLISECONDS = 20 };
    struct pollfd input = {.fd = descriptor, .events = POLLIN};
    for (int ready; (ready = poll(&input, 1, MILLISECONDS)) == 0 || (ready < 0 && errno == EINTR);)
        check_interrupt(context);
}

Text *urt_sampled_start(const Context *context, int descriptor) {
    SampledPipe *pipes = context->streams.pipes;
    for (int i = 0; i < context->streams.pipe_count; i++)
        if (pipes[i].descriptor == descriptor && pipes[i].start.length)
            return &pipes[i].start;
    return NULL;
}

size_t urt_decoder_fetch(Context *context, Decoder *decoder, char *to, size_t room) {
    Text *start = urt_sampled_start(context, decoder->descriptor);
    if (start) {
        size_t count = start->length < room ? start->length : room;
        memcpy(to, start->bytes, count);
        *start = text_slice(*start, count, start->length);
        return count;
    }
    if (decoder->may_wait)
        urt_flush(context);
    for (;;) {
        check_interrupt(context);
        if (decoder->may_wait && context->can_be_interrupted)
            wait_for_input(context, decoder->descriptor);
        ssize_t count = read(decoder->descriptor, to,
                             decoder->has_limit && decoder->limit < room ? decoder->limit : room);
        if (count >= 0) {
            decoder->limit -= decoder->has_limit ? (size_t)count : 0;
            return (size_t)count;
        }
        if (errno == EAGAIN)
            wait_for_input(context, decoder->descriptor);
        else if (errno != EINTR)
            urt_fail(context, "cannot read %s: %s", decoder->name, urt_error_text(errno));
    }
}

static size_t read_some(Context *context, Decoder *decoder, char *to, size_t room) {
    if (decoder->has_ended)
        return 0;
    size_t count = decoder->fetch ? decoder->fetch(context, decoder->source, to, room)
                                  : urt_decoder_fetch(context, decoder, to, room);
    decoder->has_ended = count == 0;
    return count;
}

static bool read_raw(Context *context, Decoder *decoder) {
    size_t rest = decoder->raw_to - decoder->raw_from;
    memmove(decoder->raw, decoder->raw + decoder->raw_from, rest);
    decoder->raw_from = 0;
    decoder->raw_to =
        rest + read_some(context, decoder, decoder->raw + rest, DECODER_RAW_SIZE - rest);
    return decoder->raw_to > rest;
}

// Reads on only while what has come so far could still be the mark.
static bool begins_with(Context *context, Decoder *decoder, Text mark) {
    for (size_t at = 0; at < mark.length; at++)
        if ((at == decoder->raw_to && !read_raw(context, decoder)) ||
            decoder->raw[at] != mark.bytes[at])
            return false;
    return true;
}

static void read_mark(Context *context, Decoder *decoder) {
    // A mark comes before any that it begins with.
    const struct {
        Text mark, encoding;
    } marks[] = {
        {TEXT_LITERAL("\xef\xbb\xbf"), TEXT_LITERAL("utf-8")},
        {TEXT_LITERAL("\xff\xfe\0\0"), TEXT_LITERAL("utf-32le")},
        {TEXT_LITERAL("\0\0\xfe\xff"), TEXT_LITERAL("utf-32be")},
        {TEXT_LITERAL("\xff\xfe"), TEXT_LITERAL("utf-16le")},
        {TEXT_LITERAL("\xfe\xff"), TEXT_LITERAL("utf-16be")},
    };
    decoder->has_started = true;
    for (size_t index = 0; index < sizeof marks / sizeof *marks; index++) {
        if (begins_with(context, decoder, marks[index].mark)) {
            decoder->raw_from = marks[index].mark.length;
            urt_decoder_set_encoding(context, decoder, marks[index].encoding);
            return;
        }
    }
}

// Passes on one unit that cannot be converted. The bytes of a wide one could pass for letters or a
// line end. So half of a UTF-16 pair becomes the three bytes that UTF-8 would give it if it were
// allowed, and any other unit of four bytes, whole or cut off, a byte that UTF-8 never has.
static size_t pass_through(Decoder *decoder, char *to) {
    const unsigned char *raw = (const unsigned char *)decoder->raw + decoder->raw_from;
    size_t rest = decoder->raw_to - decoder->raw_from;
    size_t size = rest < decoder->unit_size ? rest : decoder->unit_size;
    decoder->raw_from += size;
    uint32_t unit = 0;
    for (size_t at = 0; at < size; at++)
        unit = unit << 8 | raw[decoder->is_big_endian ? at : size - 1 - at];
    if (size < decoder->unit_size || unit < 0xd800 || unit > 0xdfff) {
        *to = (char)(size == 1 && decoder->unit_size < 4 ? unit : 0xff);
        return 1;
    }
    to[0] = (char)(0xe0 | unit >> 12);
    to[1] = (char)(0x80 | (unit >> 6 & 0x3f));
    to[2] = (char)(0x80 | (unit & 0x3f));
    return 3;
}

static size_t convert(Context *context, Decoder *decoder, char *to, size_t room) {
    for (;;) {
        char *from = decoder->raw + decoder->raw_from, *end = to;
        size_t rest = decoder->raw_to - decoder->raw_from;
        bool is_invalid =
            iconv(decoder->converter, &from, &rest, &end, &room) == (size_t)-1 && errno == EILSEQ;
        decoder->raw_from = decoder->raw_to - rest;
        if (end > to)
            return (size_t)(end - to);
        if (!is_invalid && read_raw(context, decoder))
            continue;
        // Some converters hold a letter back, in case an accent follows.
        if (decoder->has_ended && !rest) {
            iconv(decoder->converter, NULL, NULL, &end, &room);
            return (size_t)(end - to);
        }
        if (rest)
            return pass_through(decoder, to);
    }
}

size_t urt_decoder_read(Context *context, Decoder *decoder, char *to, size_t room) {
    if (!decoder->has_started)
        read_mark(context, decoder);
    if (decoder->converter)
        return convert(context, decoder, to, room);
    size_t rest = decoder->raw_to - decoder->raw_from;
    if (!rest)
        return read_some(context, decoder, to, room);
    size_t count = rest < room ? rest : room;
    memcpy(to, decoder->raw + decoder->raw_from, count);
    decoder->raw_from += count;
    return count;
}

// Text in these encodings has zero bytes in its spaces, digits and line ends, always at the same
// place in a unit. Other data with zero bytes, such as a list of names, has them anywhere.
const char *urt_guess_wide_encoding(const char *bytes, size_t length) {
    enum { SAMPLE = 512 };
    length = (length < SAMPLE ? length : SAMPLE) / 2 * 2;
    size_t zeros[4] = {0}, line_ends = 0;
    for (size_t at = 0; at < length; at++) {
        zeros[at % 4] += bytes[at] == 0;
        line_ends += bytes[at] == '\n' && bytes[at ^ 1] == 0;
    }
    size_t even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3], units = length / 4;
    if (4 * zeros[3] >= 3 * units && zeros[2] > units / 2 && zeros[0] < units / 2)
        return "utf-32le";
    if (4 * zeros[0] >= 3 * units && zeros[1] > units / 2 && zeros[3] < units / 2)
        return "utf-32be";
    if (!line_ends && (even + odd < 2 || even + odd <= units))
        return NULL;
    return odd > 8 * even ? "utf-16le" : even > 8 * odd ? "utf-16be" : NULL;
}
