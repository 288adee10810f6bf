// Short expressions that would take hours or gigabytes, were there a hole in the limits.
#include "tests/api/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

SUITE(bound);

#define TREE "type T = Number | List<T>; t: T = n; "
#define SHARED "a = 1..1000 -> n; b = 1..1000 -> a; c = 1..1000 -> b; d = 1..1000 -> c; "

static void use_limited(const char *source, uro_options options) {
    use(uro_compile_expression("n: Integer", source, &options));
    uro_limit_memory(context, 1 << 20);
    cr_assert_eq(uro_limit_time(context, 0.02), URO_OK);
}

static void expect_stop(const char *source, const char *words) {
    use_limited(source, (uro_options){0});
    cr_expect(TRY(uro_integer(1)) == URO_RUN_ERROR && strstr(last_error(), words), "%.70s: %s",
              source, last_error());
}

static long peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
}

Test(bound, work_on_shared_parts) {
    static const char *const sources[] = {
        SHARED "d == d",
        SHARED "[d].contains(d)",
        SHARED "indexof([d], d)",
        SHARED "m = [d => 1]; count m",
        SHARED "count listof(d, 2)",
        TREE "50 { t = [t, t] }; count set([t])",
        TREE "50 { t = [t, t] }; 200 { t = [t] }; t == t",
        TREE "300 { t = [t, t] }; t == t",
        "record N {kids: Map<Number, N>}; t = N([]); 50 { t = N([n => t, 2 => t]) }; t == t",
        "t = repeat('é', 200000 + n); lengthoflongest(listof(t, 30000))",
        "t = repeat('a', 400000 + n); length(commonending(listof(t, 30000)))",
        "t = repeat('a', 200000 + n); listof(t + 'b', 30000).contains(t + 'c')",
        "t = repeat('é', 300000 + n); l = listof(t, 9000); l = l order by this; count l",
        "t = repeat('a', 400000 + n); t glob repeat('*a', 9000) + 'b'",
        "repeat('a', 900 + n) glob repeat('[', 60000)",
        "repeat('a', 500000 + n) matches '^(?:(?=.*+$)a)*+[bc]'",
        "'a' matches '(?i)[' + repeat('ą-\\u{10ffff}', 20000 + n) + ']'",
        "'a' matches '(?xi)[' + repeat('ą-\\\\x{10ffff}', 9000 + n) + ']'",
        "repeat(repeat('a', 21 + n) + '-', 11) matches '(a+)+[bc]'",
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++)
        expect_stop(sources[i], "out of time");
}

Test(bound, many_passes_without_a_loop) {
    char *source = NULL, *text = calloc(1, 64 << 20);
    size_t size;
    FILE *stream = open_memstream(&source, &size);
    for (int i = 0; i < 200; i++)
        (void)fprintf(stream, "indexof(t, '%c%d') + ", 'a' + i % 26, i);
    cr_assert(text && fputs("0", stream) >= 0 && fclose(stream) == 0);
    use(uro_compile_expression("t: Text", source, NULL));
    expect_text(EVALUATE(uro_text("")), "-200");
    cr_assert_eq(uro_limit_time(context, 0.005), URO_OK);
    failed(TRY(uro_text_of_length(text, 64 << 20)), URO_RUN_ERROR, "out of time");
    free(source);
    free(text);
}

Test(bound, an_input_that_holds_one_text_many_times) {
    enum { COUNT = 100000, LENGTH = 1 << 20 };
    static uro_value items[COUNT];
    static char text[LENGTH];
    for (int i = 0; i < COUNT; i++)
        items[i] = uro_text_of_length(memset(text, 0xff, i ? 0 : LENGTH), LENGTH);
    use_expression("l: List<Text>", "lengthoflongest(l)");
    cr_assert_eq(uro_limit_time(context, 0.02), URO_OK);
    failed(TRY(uro_list(items, COUNT)), URO_RUN_ERROR, "out of time");
}

Test(bound, deep_values_are_compared_in_little_memory) {
    use_limited(TREE "u: T = n; 22 { t = [t, t]; u = [u, u] }; 44 { t = [t]; u = [u] }; t == u",
                (uro_options){0});
    uro_limit_time(context, 0);
    uro_prepare(uro_expression(script));
    long before = peak_megabytes();
    expect_text(EVALUATE(uro_integer(1)), "1");
    cr_expect_lt(peak_megabytes() - before, 50);

    use_expression("n: Integer", TREE "u: T = 1; 3000 { t = [0, t, 2]; u = [0, u, 2] }; t == u");
    expect_text(EVALUATE(uro_integer(1)), "1");
    expect_text(EVALUATE(uro_integer(2)), "0");
}

Test(bound, patterns_count_as_memory) {
    use_limited("count (1..(1000 * n) where 'b' matches repeat('(a|c)', 300) + this)",
                (uro_options){0});
    uro_limit_time(context, 0);
    expect_text(EVALUATE(uro_integer(0)), "0");
    expect_text(EVALUATE(uro_integer(1)), "0"); // the earlier ones make way

    static const char *const sources[] = {
        "'b' matches repeat('(?#a)', 150000 + n)",
        "'b' glob repeat('?', 300000 + n)",
        "repeat('a', 600000 + n) matches '^(a|b)*$'",
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        use_limited(sources[i], (uro_options){0});
        uro_limit_time(context, 0);
        failed(TRY(uro_integer(1)), URO_RUN_ERROR, "memory");
        uro_limit_memory(context, 0);
        expect_text(EVALUATE(uro_integer(1)), i == 1 ? "0" : "1");
    }
}

static void expect_start(const char *source, ptrdiff_t length, const char *start) {
    use_limited(source, (uro_options){0});
    uro_limit_time(context, 0);
    uro_value value = EVALUATE(uro_integer(0));
    long before = peak_megabytes();
    char text[16];
    cr_expect_eq(uro_to_text(value, text, sizeof text), length, "%s", source);
    cr_expect_str_eq(text, start);
    cr_expect_eq(uro_to_text(value, NULL, 0), length, "%s", source);
    cr_expect_lt(peak_megabytes() - before, 50);
}

Test(bound, the_start_of_a_long_text) {
    // Each element takes two more bytes, for a separator or for the brackets.
    expect_start("listof(repeat('a', 100000), 10000 + n)", 10000L * 100002, "[aaaaaaaaaaaaaa");
    expect_start("listof(repeat('a', 100000), 30000 + n)", -1, "");
    // A level doubles the length, and adds 4.
    expect_start(TREE "28 { t = [t, t] }; t", 5 * (1L << 28) - 4, "[[[[[[[[[[[[[[[");
    expect_start(TREE "2 { t = [t, t] }; t", 16, "[[0, 0], [0, 0]");
    expect_start(TREE "60 { t = [t, t] }; t", -1, "");
    expect_start("listof(bytes([n, 10, 39, 97]), 9)", 9L * 14, "[b'\\x00\\n\\'a', ");
    expect_start("record P {x: Integer?, y: Map<Text, Set<Integer>>}; P(none, ['k' => set([n])])",
                 strlen("P(x = none, y = [k => [0]])"), "P(x = none, y =");
}

static char directory[] = "/tmp/uro-bound-XXXXXX";

static void enter_directory(void) {
    cr_assert(mkdtemp(directory) && chdir(directory) == 0);
}

Test(bound, a_fifo_without_a_writer) {
    enter_directory();
    cr_assert_eq(mkfifo("pipe", 0600), 0);
    static const char *const sources[] = {"count lines('pipe') + n",
                                          "record R {a: Text}; count (rows('pipe') as R)"};
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        use_limited(sources[i], (uro_options){.allow = URO_ALLOW_FILES});
        failed(TRY(uro_integer(0)), URO_RUN_ERROR, "out of time");
    }
    FILE *writer = popen("sleep 0.1; printf 'a\\nb\\nc\\n' > pipe", "r"); // NOLINT(cert-env33-c)
    uro_limit_time(context, 60);
    uro_limit_memory(context, 0);
    expect_text(EVALUATE(uro_integer(0)), "2");
    cr_assert(writer && pclose(writer) == 0 && unlink("pipe") == 0 && rmdir(directory) == 0);
}

Test(bound, the_window_of_an_archive_counts_as_memory) {
    // By RFC 8878: the magic number, no flags, a window of 2^27 bytes, and a last raw block of 4.
    static const char frame[] = "\x28\xb5\x2f\xfd\x00\x88\x21\x00\x00"
                                "a\nb\n";
    enter_directory();
    FILE *file = fopen("t.csv.zst", "w");
    cr_assert(file && fwrite(frame, sizeof frame - 1, 1, file) == 1 && fclose(file) == 0);
    use(uro_compile_expression("n: Integer", "count rows('t.csv.zst') + n",
                               &(uro_options){.allow = URO_ALLOW_FILES}));
    expect_text(EVALUATE(uro_integer(0)), "1");
    uro_limit_memory(context, 64 << 20);
    failed(TRY(uro_integer(0)), URO_RUN_ERROR, "out of memory");
    uro_limit_memory(context, 160 << 20);
    expect_text(EVALUATE(uro_integer(0)), "1");
    cr_assert(unlink("t.csv.zst") == 0 && rmdir(directory) == 0);
}

static uro_status use_another(uro_context *caller, const uro_value *arguments, size_t count,
                              uro_value *value, void *other) {
    (void)arguments, (void)count;
    static char spaces[1 << 16];
    uro_cancel(caller);
    uro_value text = uro_text_of_length(memset(spaces, ' ', sizeof spaces), sizeof spaces);
    uro_status status = uro_evaluate(other, &text, value);
    result = *value;
    return status;
}

Test(bound, an_interrupt_never_jumps_over_the_host) {
    uro_script *inner = uro_compile_expression("t: Text", "year(t) + 7", NULL);
    uro_script *plain = uro_compile_expression("t: Text", "year(t)", NULL);
    for (int i = 0; i < 2; i++) {
        uro_context *other = uro_context_new(i ? inner : plain);
        uro_callback callback = {"other(): Number", use_another, other};
        use(uro_compile_expression("", "x = other(); while true { }; x",
                                   &(uro_options){.callbacks = &callback, .callback_count = 1}));
        result = uro_none();
        failed(uro_evaluate(context, NULL, NULL), URO_RUN_ERROR, "cancelled");
        expect_text(result, i ? "7" : "0");
        uro_context_free(other);
    }
    uro_free(inner);
    uro_free(plain);
}

Test(bound, a_slow_constant_pattern_is_left_to_the_run) {
    enum { RANGES = 20000 };
    static char source[RANGES * sizeof "a-\\x{10ffff}"];
    char *end = stpcpy(source, "'a' matches \"(?i)[");
    for (int i = 0; i < RANGES; i++)
        end = stpcpy(end, "a-\\x{10ffff}");
    stpcpy(end, "]\"");
    use_limited(source, (uro_options){.compile_seconds = 30});
    failed(TRY(uro_integer(1)), URO_RUN_ERROR, "too many wide ranges");
}
