// What keeps a script within bounds: permissions, memory, time and cancellation.
#include "tests/api/support.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

SUITE(limit);

Test(limit, each_power_must_be_allowed) {
    static const struct {
        const char *source;
        unsigned power;
    } uses[] = {{"print 1", URO_ALLOW_OUTPUT},
                {"x = count lines", URO_ALLOW_INPUT},
                {"x = count lines('a')", URO_ALLOW_FILES},
                {"put 1", URO_ALLOW_OUTPUT},
                {"warn 1", URO_ALLOW_OUTPUT},
                {"x = environment('HOME')", URO_ALLOW_ENVIRONMENT},
                {"sleep 1", URO_ALLOW_SLEEP}};
    for (size_t i = 0; i < sizeof uses / sizeof *uses; i++) {
        use_script(uses[i].source, (uro_options){.allow = URO_ALLOW_ALL & ~uses[i].power});
        failed(uro_run_in(context, 0, NULL, NULL), URO_COMPILE_ERROR, "not allowed");
        use_script(uses[i].source, (uro_options){.allow = uses[i].power});
        cr_expect_eq(uro_check(script), URO_OK, "%s", uses[i].source);
    }
}

static int collect(void *data, const char *bytes, size_t length) {
    if (strlen(data) + length >= 10)
        return ENOSPC;
    strncat(data, bytes, length);
    return 0;
}

Test(limit, output_goes_to_the_host) {
    char printed[10] = "";
    use_script("print 'run'\nfunction say(t: Text) { print t }",
               (uro_options){.allow = URO_ALLOW_OUTPUT, .output = collect, .output_data = printed});
    cr_assert_eq(uro_run(script, 0, NULL, NULL), URO_OK);
    cr_expect_eq(CALL("say", uro_text("hi")).type, URO_NONE);
    cr_expect_str_eq(printed, "run\nhi\n");
    failed(TRY_CALL("say", uro_text("too much")), URO_RUN_ERROR, "cannot write");
}

Test(limit, memory) {
    use_expression("n: Integer", "repeat('x', n)");
    uro_limit_memory(context, 1 << 20);
    failed(TRY(uro_integer(2 << 20)), URO_RUN_ERROR, "out of memory");
    for (int i = 0; i < 100; i++) // each result makes way for the next
        cr_assert_eq(EVALUATE(uro_integer(700000)).as.text.length, 700000);

    use_script("l = [1]\nwhile true { l.push(1) }", (uro_options){0});
    uro_limit_memory(context, 1 << 20);
    failed(uro_run_in(context, 0, NULL, NULL), URO_RUN_ERROR, "out of memory");
}

Test(limit, memory_of_earlier_calls_does_not_count) {
    use_script(
        "function small(n: Integer): Number { l = 1..n -> repeat('x', 400); return count l }\n"
        "function big(n: Integer): Text { return repeat('x', n) }",
        (uro_options){0});
    uro_limit_memory(context, 1 << 20);
    expect_text(CALL("small", uro_integer(1500)), "1500");
    cr_expect_eq(CALL("big", uro_integer(700000)).as.text.length, 700000);
}

Test(limit, recursion_counts_as_memory) {
    use_script("function deep(n: Integer): Text { return n = 0 ? 'a' : lower(deep(n - 1)) }",
               (uro_options){0});
    expect_text(CALL("deep", uro_integer(90000)), "a");
    uro_limit_memory(context, 100000);
    failed(TRY_CALL("deep", uro_integer(90000)), URO_RUN_ERROR, "too deep");
    expect_text(CALL("deep", uro_integer(50)), "a");
}

Test(limit, time) {
    static const char *const endless[] = {
        "while n > 0 { }\n0",
        "count (1.. where n > 0 and this < 0 first n)",
        "sleep n * 1000\n0",
        "function f(k: Integer): Integer { return k < 2 ? k : f(k - 1) + f(k - 2) }\nf(n * 80)",
        "repeat('a', n * 1kk) like '%' + repeat('_', 100k) + 'b%' ? 1 : 0",
        "repeat('a', n * 1kk) matches '(a|b)*?[cd]' ? 1 : 0",
        "n > 0 ? count lines : 0",
    };
    int silent[2];
    cr_assert(pipe(silent) == 0 && dup2(silent[0], STDIN_FILENO) == STDIN_FILENO);
    for (size_t i = 0; i < sizeof endless / sizeof *endless; i++) {
        uro_options options = {.allow = URO_ALLOW_SLEEP | URO_ALLOW_INPUT};
        use(uro_compile_expression("n: Integer", endless[i], &options));
        cr_assert_eq(uro_limit_time(context, 0.05), URO_OK);
        failed(TRY(uro_integer(1)), URO_RUN_ERROR, "out of time");
        cr_assert_eq(uro_limit_time(context, 60), URO_OK);
        expect_text(EVALUATE(uro_integer(0)), "0");
    }
    use_script("while true { }", (uro_options){0});
    failed(uro_limit_time(context, -1), URO_USAGE_ERROR, "-1");
    cr_assert_eq(uro_limit_time(context, 0.01), URO_OK);
    for (int round = 0; round < 2; round++)
        failed(uro_run_in(context, 0, NULL, NULL), URO_RUN_ERROR, "out of time");
    use_script("x = 1", (uro_options){.uninterruptible = true});
    failed(uro_limit_time(context, 1), URO_USAGE_ERROR, "uninterruptible");
}

Test(limit, cancelling_nothing_does_nothing) {
    use_expression("n: Integer", "count (1..n where this % 2 = 0)");
    uro_cancel(context);
    expect_text(EVALUATE(uro_integer(10)), "5");
}

Test(limit, signal_handlers_are_left_alone) {
    struct sigaction before[32] = {0}, after = {0};
    for (int number = 1; number < 32; number++)
        sigaction(number, NULL, &before[number]);
    use_expression("n: Integer", "n + 1");
    cr_assert_eq(uro_limit_time(context, 60), URO_OK);
    expect_text(EVALUATE(uro_integer(1)), "2");
    for (int number = 1; number < 32; number++) {
        sigaction(number, NULL, &after);
        cr_expect_eq(after.sa_handler, before[number].sa_handler, "signal %d", number);
    }
}
