// The options that bound compiling. A bound on time is either far too short or far too long for the
// work, so the speed of the machine decides nothing.
#include "tests/api/support.h"
#include "tests/api/text.h"

#include <malloc.h>
#include <math.h>

SUITE(compile_bound);

enum { MB = 1 << 20 };

// It gives x plus the numbers below `count`, and takes far less to check than to turn into code.
static void write_sum(int count) {
    begin("function f(x: Number): Number { z = x\n");
    add_numbered("if x > -1 { z += @ }\n", count);
    add("return z }\n");
}

static void expect_compile_error(const char *words) {
    const uro_diagnostic *last = uro_diagnostic_at(script, uro_diagnostic_count(script) - 1);
    cr_assert_not_null(last);
    cr_assert_not_null(strstr(last->message, words), "%s", last->message);
}

Test(compile_bound, wide_bounds_change_nothing) {
    use(uro_compile_expression("n: Number", "sum(1..n)",
                               &(uro_options){.compile_seconds = 1000, .compile_memory = 1 << 30}));
    expect_text(EVALUATE(uro_integer(100)), "5050");
}

Test(compile_bound, checking_notices_both) {
    write_sum(2000);
    use_script(source, (uro_options){.compile_seconds = 1e-6});
    cr_assert_eq(uro_check(script), URO_COMPILE_ERROR);
    expect_compile_error("too long to compile: the limit is 1e-06 s");
    use(uro_compile_expression("x: Number", source, &(uro_options){.compile_memory = 100000}));
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "memory to compile: the limit is 100000 bytes");
}

Test(compile_bound, a_time_that_is_none) {
    use(uro_compile_expression(NULL, "1", &(uro_options){.compile_seconds = -1}));
    failed(TRY(uro_none()), URO_USAGE_ERROR, "cannot be -1 seconds");
    use(uro_compile_expression(NULL, "1", &(uro_options){.compile_seconds = NAN}));
    cr_assert_eq(uro_check(script), URO_USAGE_ERROR);
}

Test(compile_bound, later_code_is_bounded_and_earlier_code_stays) {
    write_sum(1000);
    add("function g(x: Number): Number { return x + 1 }");
    use_script(source, (uro_options){.compile_memory = 8 * MB});
    cr_assert_eq(uro_check(script), URO_OK);
    expect_text(CALL("g", uro_integer(1)), "2");
    for (int i = 0; i < 3; i++)
        failed(TRY_CALL("f", uro_integer(1)), URO_COMPILE_ERROR, "too much memory to compile");
    cr_assert_eq(uro_prepare(uro_find_function(script, "f")), URO_COMPILE_ERROR);
    cr_assert_null(uro_native(uro_find_function(script, "f")));
    cr_assert_eq(uro_diagnostic_count(script), 1);
    expect_text(CALL("g", uro_integer(2)), "3");
}

Test(compile_bound, a_run_and_a_batch) {
    write_sum(1000);
    add("f(0)");
    uro_options options = {.compile_memory = 8 * MB};
    use(uro_compile_expression(NULL, source, &options));
    cr_assert_eq(uro_check(script), URO_OK);
    struct ArrowSchema schema = {.format = "+s"}, out_schema;
    struct ArrowArray batch = {.length = 1, .n_buffers = 1, .buffers = (const void *[]){NULL}}, out;
    schema.release = (void (*)(struct ArrowSchema *))abort;
    batch.release = (void (*)(struct ArrowArray *))abort;
    failed(uro_project(context, &schema, &batch, NULL, &out_schema, &out), URO_COMPILE_ERROR,
           "too much memory to compile");
    write_sum(1000);
    add("exit f(count arguments) % 2");
    use_script(source, options);
    cr_assert_eq(uro_check(script), URO_OK);
    failed(uro_run_in(context, 0, NULL, NULL), URO_COMPILE_ERROR, "too much memory to compile");
}

Test(compile_bound, code_is_left_unoptimised_to_keep_it) {
    write_sum(20);
    add("f(x)");
    for (int is_bounded = 0; is_bounded < 2; is_bounded++) {
        uro_options options = {.level = URO_O3, .compile_memory = is_bounded ? 2 * MB : 0};
        use(uro_compile_expression("x: Number", source, &options));
        const char *ir;
        cr_assert_eq(uro_emit(script, URO_LLVM_IR, &ir), URO_OK);
        cr_assert_eq(strstr(ir, "optnone") != NULL, is_bounded);
        cr_assert_eq(strstr(ir, "@uro.f(") != NULL, is_bounded); // or else it is inlined
        expect_text(EVALUATE(uro_integer(1)), "191");
    }
}

Test(compile_bound, a_hot_part_stays_baseline_code) {
    begin("z = 0; 200000 {\n");
    add_numbered("if index > @ { z += 1 }\n", 40);
    add("}\nexit z = 7999180 ? 0 : 9");
    for (int is_bounded = 0; is_bounded < 2; is_bounded++) {
        use_script(source, (uro_options){.compile_memory = is_bounded ? 5 * MB : 0});
        int status;
        cr_assert_eq(uro_run_in(context, 0, NULL, &status), URO_OK, "%s", last_error());
        cr_assert_eq(status, 0);
        cr_assert_eq(uro_tiers(script).compiled_parts, !is_bounded);
    }
}

Test(compile_bound, a_session_goes_on) {
    uro_session *session = uro_session_new("test", &(uro_options){.compile_memory = 2 * MB});
    cr_assert_eq(uro_session_run(session, "kept = 7", NULL), URO_OK);
    // It is passed while the entry is rewritten, lowered or measured.
    for (int count = 200; count < 6000; count += count / 2) {
        write_sum(count);
        add("kept = f(kept)");
        cr_assert_eq(uro_session_run(session, source, NULL), URO_COMPILE_ERROR, "%d", count);
        int status;
        cr_assert_eq(uro_session_run(session, "exit kept", &status), URO_OK, "%d", count);
        cr_assert_eq(status, 7);
    }
    write_sum(2);
    cr_assert_eq(uro_session_run(session, source, NULL), URO_OK);
    uro_session_free(session);
}

static size_t heap_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

Test(compile_bound, nothing_is_left_wherever_it_stops) {
    write_sum(30);
    add("f(x)");
    size_t before = 0;
    for (int round = 0; round < 3; round++) {
        before = heap_in_use();
        for (uint64_t bytes = 1000; bytes < 700000; bytes += 7001) {
            use(uro_compile_expression("x: Number", source,
                                       &(uro_options){.compile_memory = bytes, .debug_info = 1}));
            failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "too much memory to compile");
        }
        close_script();
    }
    cr_assert_leq(heap_in_use(), before + 4096);
}
