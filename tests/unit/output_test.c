// Buffered output, failed writes, and the frame of a built program.
#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/io/output.h"
#include "runtime/text/text_functions.h"
#include "tests/unit/support.h"

static void print_and_fail(Context *context) {
    urt_print(context, text_of("a"));
    urt_print(context, (Text){0});
    urt_exit(context, 256);
}

Test(output, an_error_keeps_what_was_printed) {
    cr_expect_str_eq(run_in_context(print_and_fail).output, "a\n\n");
    expect_error(print_and_fail, "from 0 to 255");
}

TEST_IN_CONTEXT(output, is_flushed_before_a_sleep_and_a_warning) {
    context->streams.log = context->streams.output;
    urt_print(context, text_of("a"));
    cr_expect_str_empty(context->streams.output.data);
    urt_sleep(context, (Number){1, 3});
    cr_expect_str_eq(context->streams.output.data, "a\n");
    urt_print(context, text_of("b"));
    urt_warn(context, (Site)2 << 32 | 5, "odd");
    cr_expect_str_eq(context->streams.output.data, "a\nb\ntest.uro:2:5: warning: odd\n");
}

static int count_bytes(void *data, __attribute__((unused)) const char *bytes, size_t length) {
    *(size_t *)data += length;
    return 0;
}

TEST_IN_CONTEXT(output, takes_lines_around_the_size_of_its_buffer) {
    size_t written = 0;
    context->streams.output = (Sink){.write = count_bytes, .data = &written};
    for (int length = 65534; length <= 65537; length++) {
        Text text = urt_text_repeat(context, text_of("x"), length);
        urt_print(context, text);
        text_release(context, text);
    }
    urt_flush(context);
    cr_expect_eq(written, 65535 + 65536 + 65537 + 65538);
}

static int refuse(__attribute__((unused)) void *data, __attribute__((unused)) const char *bytes,
                  __attribute__((unused)) size_t length) {
    return ENOSPC;
}

static void print_to_full_disk(Context *context) {
    context->streams.output.write = refuse;
    urt_print(context, text_of("a"));
}

Test(output, a_failed_write_is_an_error) {
    expect_error(print_to_full_disk, "cannot write the output: No space left");
}

static void print_to_closed_pipe(Context *context) {
    int ends[2];
    cr_assert_eq(pipe(ends), 0);
    close(ends[0]);
    context->streams.output = (Sink){.descriptor = ends[1]};
    for (int turn = 0; turn < 100000; turn++)
        urt_print(context, text_of("y"));
    urt_fail(context, "the run went on");
}

Test(output, a_closed_pipe_ends_the_run_quietly) {
    signal(SIGPIPE, SIG_IGN);
    expect_success(print_to_closed_pipe);
}

static void fail_with_arguments(Context *context) {
    Text joined = urt_texts_join(context, urt_arguments(context), text_of("+"));
    urt_fail_at(context, (Site)3 << 32 | 4, "%.*s at %d", (int)joined.length, joined.bytes,
                (int)context->clock.fixed);
}

Test(output, a_program_reads_its_arguments_and_clock, .init = cr_redirect_stderr) {
    char *arguments[] = {"program", "a", "b", NULL};
    setenv("URO_NOW", "1970-01-01T00:01:05", 1);
    cr_expect_eq(urt_main(3, arguments, fail_with_arguments, "s.uro"), RUN_ERROR);
    setenv("URO_NOW", "soon", 1);
    cr_expect_eq(urt_main(3, arguments, fail_with_arguments, "s.uro"), RUN_WRONG_USAGE);
    cr_expect_stderr_eq_str(
        "s.uro:3:4: error: a+b at 65\n"
        "s.uro: error: URO_NOW must be a time like 2024-03-15T10:20:30, not \"soon\"\n");
}
