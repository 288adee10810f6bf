// Fuzzes the line reader against decoding all the input at once and splitting it byte by byte.
//
// An input is four bytes of settings, a part for the prefilter up to a line feed, and the content.
// That is repeated, to cross the reader's buffers, and arrives in reads of the sizes that the
// settings choose: the linker sends `read` here.
#include "runtime/io/lines.h"

#include <errno.h>
#include <unistd.h>
#include <utf8proc.h>

#include "tests/fuzz/fuzz.h"

enum { SETTING_COUNT = 4, NO_DESCRIPTOR = 1 << 30 };

typedef struct {
    const char *encoding;
    Text part; // empty for no prefilter
    Text bytes;
    size_t given, most_read;
    unsigned seed;
    bool keeps_lines;
    Text decoded;
} Subject;

static Subject *current; // `read` has no argument to carry it

ssize_t read_really(int descriptor, void *to, size_t room) __asm__("__real_read");
ssize_t read_in_pieces(int descriptor, void *to, size_t room) __asm__("__wrap_read");

UNGUIDED ssize_t read_in_pieces(int descriptor, void *to, size_t room) {
    if (descriptor != NO_DESCRIPTOR)
        return read_really(descriptor, to, room);
    size_t count = 1 + (size_t)rand_r(&current->seed) % current->most_read;
    size_t rest = current->bytes.length - current->given;
    count = count < room ? count : room;
    count = count < rest ? count : rest;
    memcpy(to, current->bytes.bytes + current->given, count);
    current->given += count;
    return (ssize_t)count;
}

UNGUIDED static char *decode_utf16(Text text, bool is_big, char *to) {
    const uint8_t *at = (const uint8_t *)text.bytes, *end = at + text.length;
    for (; end - at >= 2; at += 2) {
        int32_t code = at[!is_big] << 8 | at[is_big];
        if (code >> 10 == 0x36 && end - at >= 4 && at[2 + !is_big] >> 2 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (at[!is_big] & 3) << 8 | at[is_big]);
        }
        to += utf8proc_encode_char(code, (uint8_t *)to);
    }
    return mempcpy(to, at, (size_t)(end - at));
}

UNGUIDED static char *decode_utf32(Text text, bool is_big, char *to) {
    const uint8_t *at = (const uint8_t *)text.bytes, *end = at + text.length;
    for (; end - at >= 4; at += 4) {
        uint32_t code;
        memcpy(&code, at, sizeof code);
        code = is_big ? __builtin_bswap32(code) : code;
        if (code > 0x10ffff)
            *to++ = '\xff';
        else
            to += utf8proc_encode_char((int32_t)code, (uint8_t *)to);
    }
    if (at < end)
        *to++ = '\xff';
    return to;
}

UNGUIDED static char *decode_with_iconv(Text text, const char *encoding, char *to, size_t room) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    char *from = (char *)text.bytes;
    for (size_t rest = text.length; iconv(converter, &from, &rest, &to, &room) == (size_t)-1;) {
        REQUIRE(errno != E2BIG);
        *to++ = *from++;
        rest--;
        room--;
    }
    iconv_close(converter);
    return to;
}

static bool take_mark(Text *text, Text mark) {
    if (text->length < mark.length || memcmp(text->bytes, mark.bytes, mark.length) != 0)
        return false;
    *text = text_view(text->bytes + mark.length, text->length - mark.length);
    return true;
}

static Text decode(Text text, const char *encoding) {
    encoding = take_mark(&text, TEXT_LITERAL("\xef\xbb\xbf"))   ? "utf-8"
               : take_mark(&text, TEXT_LITERAL("\xff\xfe\0\0")) ? "utf-32le"
               : take_mark(&text, TEXT_LITERAL("\0\0\xfe\xff")) ? "utf-32be"
               : take_mark(&text, TEXT_LITERAL("\xff\xfe"))     ? "utf-16le"
               : take_mark(&text, TEXT_LITERAL("\xfe\xff"))     ? "utf-16be"
                                                                : encoding;
    size_t room = 4 * (size_t)text.length + 4;
    char *bytes = malloc(room), *end;
    REQUIRE(bytes);
    if (strcmp(encoding, "utf-8") == 0)
        end = mempcpy(bytes, text.bytes, text.length);
    else if (strncmp(encoding, "utf-16", 6) == 0)
        end = decode_utf16(text, encoding[6] == 'b', bytes);
    else if (strncmp(encoding, "utf-32", 6) == 0)
        end = decode_utf32(text, encoding[6] == 'b', bytes);
    else
        end = decode_with_iconv(text, encoding, bytes, room);
    end -= end > bytes && end[-1] == '\x1a'; // DOS's end of file
    return text_view(bytes, (size_t)(end - bytes));
}

UNGUIDED static Text take_next_line(Text *text) {
    size_t end = 0;
    while (end < text->length && text->bytes[end] != '\n' && text->bytes[end] != '\r')
        end++;
    Text line = text_view(text->bytes, end);
    if (end + 1 < text->length && text->bytes[end] == '\r' && text->bytes[end + 1] == '\n')
        end++;
    end += end < text->length;
    *text = text_view(text->bytes + end, text->length - end);
    return line;
}

// Its number, or 0.
UNGUIDED static long first_invalid_line(Text text) {
    for (long number = 1; text.length; number++) {
        Text line = take_next_line(&text);
        int32_t code;
        for (utf8proc_ssize_t at = 0, size; at < line.length; at += size)
            if ((size = utf8proc_iterate((const uint8_t *)line.bytes + at, line.length - at,
                                         &code)) < 0)
                return number;
    }
    return 0;
}

static bool is_wanted(Text line, Text part) {
    return !part.length || memmem(line.bytes, line.length, part.bytes, part.length);
}

UNGUIDED static bool take_wanted_line(Text *text, Text part, Text *line) {
    while (text->length)
        if (is_wanted(*line = take_next_line(text), part))
            return true;
    return false;
}

UNGUIDED static void compare_lines(Context *context) {
    Trial *trial = (Trial *)context;
    Subject *reading = trial->data;
    Cursor cursor;
    context->streams.input_descriptor = NO_DESCRIPTOR;
    urt_lines_open(context, &cursor);
    urt_decoder_set_encoding(context, &context->run.input->decoder,
                             text_view(reading->encoding, strlen(reading->encoding)));
    if (reading->part.length)
        urt_lines_require(&cursor, &reading->part, 1);

    Text rest = reading->decoded, expected = {0}, kept = {0};
    for (Text line; urt_lines_next(context, &cursor, &line);) {
        if (!is_wanted(line, reading->part))
            continue;
        REQUIRE(!reading->keeps_lines || text_equal(kept, expected));
        REQUIRE(take_wanted_line(&rest, reading->part, &expected));
        REQUIRE(text_equal(line, expected));
        text_release(context, kept);
        kept = reading->keeps_lines ? text_retained(line) : (Text){0};
    }
    REQUIRE(!take_wanted_line(&rest, reading->part, &expected));
    text_release(context, kept);
    urt_lines_close(context, &cursor);

    const char *warning = strstr(trial->log, "line ");
    if (strstr(trial->log, "looks like UTF-"))
        REQUIRE(memchr(reading->bytes.bytes, '\0', reading->bytes.length));
    else
        REQUIRE((warning ? strtol(warning + 5, NULL, 10) : 0) ==
                first_invalid_line(reading->decoded));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const encodings[] = {"utf-8",    "utf-8",        "utf-8",     "utf-16le",
                                            "utf-16be", "windows-1252", "shift_jis", "gb18030"};
    static const size_t least_sizes[] = {0, 0, 0, 0, 200, 4500, 4500, 4500};
    if (size < SETTING_COUNT)
        return -1;
    Text content = text_view((const char *)data + SETTING_COUNT, size - SETTING_COUNT);
    Subject reading = {.encoding = encodings[data[0] % 8],
                       .part = take_field(&content, '\n'),
                       .most_read = (size_t)1 << data[1] % 18,
                       .seed = data[3],
                       .keeps_lines = data[3] % 2};
    size_t length = data[2] == UINT8_MAX ? 140000 : least_sizes[data[2] % 8];
    if (length / reading.most_read > 1000)
        reading.most_read = length / 1000;
    size_t copies = content.length ? 1 + length / content.length : 0;
    char *bytes = malloc(copies * content.length + 1);
    REQUIRE(bytes);
    for (size_t copy = 0; copy < copies; copy++)
        memcpy(bytes + copy * content.length, content.bytes, content.length);
    reading.bytes = text_view(bytes, copies * content.length);
    reading.decoded = decode(reading.bytes, reading.encoding);
    current = &reading;
    REQUIRE(run_trial(compare_lines, &reading));
    current = NULL;
    free_copy(reading.decoded);
    free_copy(reading.part);
    free(bytes);
    return 0;
}
