// Calls on a thread of 128 KB, of which the host has used all but the 64 KB that the manual asks
// for.
#include "tests/api/support.h"
#include "tests/api/text.h"

#include <criterion/redirect.h>
#include <pthread.h>
#include <unistd.h>

SUITE(stack);

enum { THREAD_STACK = 128 << 10, NEEDED = 64 << 10 };

// A sanitizer's frames are several times as large.
#ifdef URO_SANITIZE
enum { SCALE = 4 };
#else
enum { SCALE = 1 };
#endif

static void *enter_thread(void *body) {
    pthread_attr_t attributes;
    void *bottom;
    size_t size;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
    size_t room = (size_t)((char *)__builtin_frame_address(0) - (char *)bottom);
    volatile char used[room - (size_t)SCALE * NEEDED];
    used[0] = 1;
    (*(void (**)(void))body)();
    close_script();
    return used[0] ? NULL : body;
}

static void on_small_thread(void (*body)(void)) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (size_t)SCALE * THREAD_STACK);
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, &attributes, enter_thread, (void *)&body), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

#define SMALL_TEST(name)                                                                           \
    static void name(void);                                                                        \
    Test(stack, name) {                                                                            \
        on_small_thread(name);                                                                     \
    }                                                                                              \
    static void name(void)

static void expect_value(const char *expression, const char *text, const char *expected) {
    use(uro_compile_expression("t: Text", expression, &(uro_options){.level = URO_O0}));
    expect_text(EVALUATE(uro_text(text)), expected);
}

// `f` adds 20 to its Real, in twenty records of 8 KB. It cannot fail, so it would need no context.
static void write_large_frames(void) {
    begin("record R0 { a: Real }\n");
    add_numbered("record R$ { a: R@, b: R@ }\n", 10);
    add("function f(x: Real): Real { r0 = R0(x)\n");
    add_numbered("r$ = R$(r@, r@)\n", 10);
    add("s0 = r10\n");
    add_numbered("s$ = s@; s$.b.a.a.a.a.a.a.a.a.a.a += 1\n", 20);
    add("return s20.b.a.a.a.a.a.a.a.a.a.a }\n");
}

SMALL_TEST(large_frames_in_calls) {
    write_large_frames();
    add("f(x)");
    use(uro_compile_expression("x: Real", source, &(uro_options){.level = URO_O0}));
    for (int i = 0; i < 4; i++) // the later ones may take a shorter way
        expect_text(EVALUATE(uro_real(1)), "21");
    double sum;
    int (*native)(uro_context *, double, double *) =
        (int (*)(uro_context *, double, double *))uro_native(uro_expression(script));
    cr_assert_eq(native(context, 2, &sum), URO_OK);
    cr_assert_eq(sum, 22);
}

SMALL_TEST(large_frames_in_runs_sessions_and_batches) {
    write_large_frames();
    add("f(1)");
    use(uro_compile_expression(NULL, source, &(uro_options){.level = URO_O0}));
    struct ArrowSchema schema = {.format = "+s"}, out_schema;
    struct ArrowArray batch = {.length = 1, .n_buffers = 1, .buffers = (const void *[]){NULL}}, out;
    schema.release = (void (*)(struct ArrowSchema *))abort;
    batch.release = (void (*)(struct ArrowArray *))abort;
    cr_assert_eq(uro_project(context, &schema, &batch, NULL, &out_schema, &out), URO_OK);
    cr_assert_eq(*(const double *)out.buffers[1], 21);
    out.release(&out);
    out_schema.release(&out_schema);

    write_large_frames();
    add("if f(real(count arguments)) = 20 { exit 5 }");
    int status;
    use_script(source, (uro_options){0});
    cr_assert_eq(uro_run(script, 0, NULL, &status), URO_OK);
    cr_assert_eq(status, 5);
    uro_session *session = uro_session_new("test", NULL);
    cr_assert_eq(uro_session_run(session, source, &status), URO_OK);
    cr_assert_eq(status, 5);
    uro_session_free(session);
}

SMALL_TEST(a_long_line_of_calls) {
    begin("function f0(t: Text): Text { return t }\n");
    add_numbered("function f$(t: Text): Text { u = f@(t); return u }\n", 1500);
    add("f1500(t)");
    expect_value(source, "a", "a");
}

SMALL_TEST(runaway_recursion_with_frames_of_megabytes) {
    write_large_frames();
    add("function g(r: R10): R10 { s0 = r\n");
    add_numbered("s$ = s@\n", 400);
    add("return g(s400) }\nfunction h(x: Real): Real { r0 = R0(x)\n");
    add_numbered("r$ = R$(r@, r@)\n", 10);
    add("return g(r10).a.a.a.a.a.a.a.a.a.a.a }");
    use_script(source, (uro_options){.level = URO_O0});
    uro_limit_memory(context, 1 << 20);
    failed(TRY_CALL("h", uro_real(1)), URO_RUN_ERROR, "the recursion is too deep");
}

SMALL_TEST(deep_values) {
    use_expression("n: Number", "type T = Number | List<T>; t: T = 7; n { t = [t] }; t");
    uro_value value = EVALUATE(uro_integer(20000));
    cr_assert_eq(uro_to_text(value, NULL, 0), 40001);
    for (int i = 0; i < 20000; i++)
        value = uro_element(value, 0);
    expect_text(value, "7");
    expect_text(EVALUATE(uro_integer(1)), "[7]");

    begin("record R0 { a: Text }\n");
    add_numbered("record R$ { a: List<R@> }\n", 1000);
    add("r0 = R0(t)\n");
    add_numbered("r$ = R$([r@])\n", 1000);
    add("count set([r1000, r1000]) + count split(text(r1000), '[')");
    expect_value(source, "a", "1002");
}

SMALL_TEST(a_deep_result_is_freed_by_a_plain_call) {
    begin("function g(t: Text): Text { return t + t }\nfunction f(t: Text): ");
    add_numbered("List<", 250);
    add("Text");
    add_numbered(">", 250);
    add(" { l0 = t + t\n");
    add_numbered("l$ = [l@]\n", 250);
    add("return l250 }");
    use_script(source, (uro_options){.level = URO_O0});
    cr_assert_eq(uro_count(CALL("f", uro_text("a"))), 1);
    expect_text(CALL("g", uro_text("a")), "aa");
}

SMALL_TEST(records_in_records_are_compared) {
    begin("record R0 { a: Real }\n");
    add_numbered("record R$ { a: R@ }\n", 250);
    add("r0 = R0(x)\n");
    add_numbered("r$ = R$(r@)\n", 250);
    add("r250 == r250");
    use(uro_compile_expression("x: Real", source, &(uro_options){.level = URO_O0}));
    expect_text(EVALUATE(uro_real(1)), "1");
}

SMALL_TEST(a_deep_table_is_described) {
    char path[] = "/tmp/uro-stack-XXXXXX.json";
    int file = mkstemps(path, (int)strlen(".json"));
    begin("");
    add_numbered("{\"a\":", 500);
    add("1");
    add_numbered("}", 500);
    cr_assert_eq(write(file, source, source_length), (ssize_t)source_length);
    close(file);
    char *text;
    uro_status status = uro_describe_table(path, NULL, NULL, &text);
    unlink(path);
    cr_assert_eq(status, URO_OK, "%s", text);
    cr_assert_not_null(strstr(text, "a: Text"), "%s", text);
    free(text);
}

SMALL_TEST(deep_inputs) {
    static uro_value levels[201];
    levels[0] = uro_integer(1);
    for (int i = 1; i <= 200; i++)
        levels[i] = uro_list(&levels[i - 1], 1);
    use_script("type T = Number | List<T>; function f(t: T): Number { return length(text([t])) }",
               (uro_options){0});
    expect_text(CALL("f", levels[200]), "403");
    levels[0] = uro_list(&levels[200], 1);
    failed(TRY_CALL("f", levels[200]), URO_USAGE_ERROR, "nested too deeply");
}

SMALL_TEST(patterns) {
    expect_value("'a' matches repeat('(?:b|', 240) + t + repeat(')+', 240)", "a", "1");
    expect_value("repeat(t, 20000) matches '^(a|b)*$'", "ab", "1");
    expect_value("repeat(t, 5000) like repeat('%a', 5000)", "a", "1");
    expect_value("repeat(t, 2000) glob repeat('*a', 2000)", "a", "1");
    expect_value("t glob repeat('{b,', 30) + t + repeat('}', 30)", "a", "1");
}

SMALL_TEST(sorting_and_long_numbers) {
    expect_value("(1..3000 -> repeat(t, 3001 - this) + 'b' order by this -> length(this))[0]", "a",
                 "3001");
    expect_value("length(fixed(1e6000 * length(t), 2))", "a", "6004");
}

SMALL_TEST(undoing) {
    char directory[] = "/tmp/uro-stack-XXXXXX";
    cr_assert(mkdtemp(directory) && chdir(directory) == 0);
    setenv("HOME", directory, true);
    setenv("XDG_DATA_HOME", directory, true);
    setenv("XDG_STATE_HOME", directory, true);
    cr_redirect_stdout();
    use_script("log off; write 'a' to 'one/d/a'; copy 'one' to 'two'; delete 'one'",
               (uro_options){.allow = URO_ALLOW_FILES, .journal = 1});
    cr_assert_eq(uro_run_in(context, 0, NULL, NULL), URO_OK, "%s", last_error());
    cr_assert_eq(uro_list_runs(NULL), URO_OK);
    cr_assert_eq(uro_undo(NULL), URO_OK);
    cr_assert(access("one", F_OK) != 0 && access("two", F_OK) != 0);
    use_script("log off; drop ['uro', 'Trash']", (uro_options){.allow = URO_ALLOW_FILES});
    cr_assert_eq(uro_run_in(context, 0, NULL, NULL), URO_OK, "%s", last_error());
    cr_assert_eq(rmdir(directory), 0);
}

SMALL_TEST(files_and_tables) {
    char directory[] = "/tmp/uro-stack-XXXXXX";
    cr_assert_not_null(mkdtemp(directory));
    cr_redirect_stderr(); // where the commands are logged
    setenv("HOME", directory, true);
    setenv("XDG_DATA_HOME", directory, true);
    use_script(
        "record R { a: Text }\n"
        "deep = 'one' + repeat('/d', 300)\n"
        "create directory deep\n"
        "write '{\"a\":' + repeat('[', 500) + repeat(']', 500) + '}' to deep + '/a.json'\n"
        "copy 'one' to 'two'\n"
        "size = sum(rows('two/one' + repeat('/d', 300) + '/a.json') as R -> length(this.a))\n"
        "drop ['one', 'two']\n"
        "exit size / 10",
        (uro_options){.allow = URO_ALLOW_FILES, .start_directory = directory});
    int status;
    cr_assert_eq(uro_run_in(context, 0, NULL, &status), URO_OK, "%s", last_error());
    cr_assert_eq(status, 100);
    cr_assert_eq(rmdir(directory), 0);
}
