// `lines`: line ends, encodings, memory, and input that arrives in pieces.
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/io/lines.h"
#include "runtime/io/output.h"
#include "runtime/text/text_functions.h"
#include "tests/unit/support.h"

#define T TEXT_LITERAL

// The path of a file in memory that holds the bytes, valid until the next call.
static Text file_of(Text bytes) {
    static char path[32];
    int descriptor = memfd_create("lines", 0);
    cr_assert_eq(write(descriptor, bytes.bytes, bytes.length), bytes.length);
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    return text_of(path);
}

static void expect_lines(Context *context, Text bytes, const char *encoding, const char *expected) {
    List *list = urt_decoded_lines(context, file_of(bytes), text_of(encoding));
    list = list_push_text(context, list, T(""));
    expect_text(context, urt_texts_join(context, list, T("|")), expected);
    list_release(context, list, &urt_text_shape);
}

TEST_IN_CONTEXT(lines, ends_marks_and_encodings) {
    expect_lines(context, T(""), "utf-8", "");
    expect_lines(context, T("a\r\n\nb\r\rc"), "UTF8", "a||b||c|");
    expect_lines(context, T("\xef\xbb\xbfż\r"), "utf-8", "ż|");
    expect_lines(context, T("\xef\xbb\xbfż"), "windows-1252", "ż|");
    expect_lines(context, T("\xef\xbb"), "utf-8", "\xef\xbb|");
    expect_lines(context, T("\xff\xfez\0\r\0\n\0\x3d\xd8\0\xde"), "utf-8", "z|😀|");
    expect_lines(context, T("\xfe\xff\x01\x7c\xd8\x0a\0z"), "utf-8", "ż\xed\xa0\x8az|");
    expect_lines(context, T("\x80\xe9\x81"), "Windows-1252", "€é\x81|");
    expect_lines(context, T("\xe9"), "latin-1", "é|");
}

static Text random_line(Context *context, uint64_t *seed) {
    uint64_t kind = next_random(seed) % 20000;
    int64_t length = kind == 0 ? 200000 : 1 + (int64_t)(next_random(seed) % (kind % 4 ? 3 : 90));
    return urt_text_repeat(context, kind % 7 ? T("x") : T("ż"), length);
}

TEST_IN_CONTEXT(lines, survive_every_buffer_boundary) {
    enum { COUNT = 100000 };
    const char *ends[] = {"\n", "\r\n", "\r"};
    uint64_t seed = 6, end_seed = 7;
    Text all = T("");
    for (int index = 0; index < COUNT; index++) {
        Text line = random_line(context, &seed);
        all = urt_text_append(context, all, line);
        all = text_append_string(context, all, ends[next_random(&end_seed) % 3]);
        text_release(context, line);
    }
    Cursor cursor;
    urt_file_lines_open(context, &cursor, file_of(all));
    int count = 0;
    seed = 6;
    for (Text line; urt_file_lines_next(context, &cursor, &line); count++) {
        Text expected = random_line(context, &seed);
        if (!text_equal(line, expected) || urt_text_length(line) != urt_text_length(expected))
            cr_assert_fail("line %d", count);
        text_release(context, expected);
    }
    cr_expect_eq(count, COUNT);
    urt_file_lines_close(context, &cursor);
    text_release(context, all);
}

TEST_IN_CONTEXT(lines, take_constant_memory_even_if_one_is_held) {
    Text all = urt_text_repeat(context, T("\xff\xfe"), 1);
    for (int index = 0; index < 300000; index++)
        all = urt_text_append(context, all, T("\x3d\xd8\0\xde\n\0"));
    Text path = file_of(all), previous = T("😀");
    text_release(context, all);
    context->heap.limit = 300000;
    Cursor cursor;
    urt_file_lines_open(context, &cursor, path);
    int count = 0;
    for (Text line; urt_file_lines_next(context, &cursor, &line);) {
        count += text_equal(line, previous);
        text_release(context, previous);
        previous = text_retained(line);
    }
    urt_file_lines_close(context, &cursor);
    cr_expect_eq(count, 300000);
    expect_text(context, previous, "😀");
}

static void expect_next(Context *context, Cursor *cursor, const char *expected) {
    Text line;
    cr_assert(urt_lines_next(context, cursor, &line));
    expect_text(context, text_retained(line), expected);
}

TEST_IN_CONTEXT(lines, come_as_they_arrive_and_a_second_cursor_goes_on) {
    int ends[2];
    cr_assert_eq(pipe(ends), 0);
    context->streams.input_descriptor = ends[0];
    Cursor cursor;
    urt_lines_open(context, &cursor);
    urt_print(context, T("prompt"));
    dprintf(ends[1], "a\r");
    expect_next(context, &cursor, "a");
    cr_expect_str_eq(context->streams.output.data, "prompt\n");
    dprintf(ends[1], "\nb\nc\n");
    expect_next(context, &cursor, "b");
    urt_lines_close(context, &cursor);
    urt_lines_open(context, &cursor);
    expect_next(context, &cursor, "c");
    urt_lines_close(context, &cursor);
}

TEST_IN_CONTEXT(lines, a_lent_line_outlives_an_inner_cursor) {
    Text all = urt_text_repeat(context, T("x\n"), 100000);
    context->streams.input_descriptor = memfd_create("lines", 0);
    dprintf(context->streams.input_descriptor, "first\n%.*s", (int)all.length, all.bytes);
    lseek(context->streams.input_descriptor, 0, SEEK_SET);
    Cursor outer, inner;
    Text first, line;
    urt_lines_open(context, &outer);
    cr_assert(urt_lines_next(context, &outer, &first));
    urt_lines_open(context, &inner);
    while (urt_lines_next(context, &inner, &line))
        continue;
    urt_lines_close(context, &inner);
    expect_text(context, text_retained(first), "first");
    cr_expect_not(urt_lines_next(context, &outer, &line));
    urt_lines_close(context, &outer);
    text_release(context, all);
}

TEST_IN_CONTEXT(lines, warn_once_on_reaching_a_bad_line) {
    const char *log = context->streams.log.data;
    Cursor cursor;
    urt_file_lines_open(context, &cursor, file_of(T("ż\r\nb\r\n\xe9\n\xff\n")));
    expect_next(context, &cursor, "ż");
    expect_next(context, &cursor, "b");
    cr_expect_str_empty(log);
    expect_next(context, &cursor, "\xe9");
    expect_next(context, &cursor, "\xff");
    cr_expect(strstr(log, "warning: line 3 of") && strstr(log, "lines(path, \"windows-1252\")"));
    cr_expect_eq(strchr(log, '\n'), strrchr(log, '\n'));
    urt_file_lines_close(context, &cursor);
}

static void read_nothing(Context *context) {
    urt_file_lines(context, T(""));
}

static void read_directory(Context *context) {
    urt_file_lines(context, T("."));
}

static void read_unknown_encoding(Context *context) {
    urt_decoded_lines(context, file_of(T("a")), T("klingon"));
}

Test(lines, errors_say_why) {
    expect_error(read_nothing, "cannot read \"\": No such file");
    expect_error(read_directory, "cannot read \".\": Is a directory");
    expect_error(read_unknown_encoding, "unknown encoding \"klingon\"");
}
