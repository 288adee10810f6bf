// Dictionary columns, and the tests that are computed once for each of their values.
#include "tests/api/batch_support.h"

#include <sys/mman.h>

#define COUNTRIES DICTIONARY(3, "u", NULL, VALUES(int32_t, 0, 2, 4, 6), "PLDEPT")
#define ONE_CODED(...) .columns = {CODED("x", __VA_ARGS__)}

Test(batch_dictionary, reads_indices_of_every_width) {
    enum { LENGTH = 70000 };
    static int32_t values[LENGTH];
    for (int i = 0; i < LENGTH; i++)
        values[i] = i * 3;
    const struct {
        const char *format;
        const void *indices;
        const char *expected; // for the first two
        bool has_stray;       // as a third
    } cases[] = {
        {"c", VALUES(int8_t, 127, 1, -1), "l 381 3", true},
        {"C", VALUES(uint8_t, 255, 1), "l 765 3", false},
        {"s", VALUES(int16_t, 32767, 1, -32768), "l 98301 3", true},
        {"S", VALUES(uint16_t, 65535, 1), "l 196605 3", false},
        {"i", VALUES(int32_t, 69999, 1, -1), "l 209997 3", true},
        {"I", VALUES(uint32_t, 69999, 1, 70000), "l 209997 3", true},
        {"l", VALUES(int64_t, 69999, 1, INT64_MIN), "l 209997 3", true},
        {"L", VALUES(uint64_t, 69999, 1, UINT64_C(1) << 32), "l 209997 3", true},
    };
    uro_script *script = uro_compile_expression("x: Integer", "x", NULL);
    uro_context *context = uro_context_new(script);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Job job = {.context = context,
                   .length = 2,
                   ONE_CODED(DICTIONARY(LENGTH, "i", NULL, values), cases[i].format, NULL,
                             cases[i].indices)};
        expect(run(job), cases[i].expected);
        job.length = 3;
        if (cases[i].has_stray)
            expect_error(run(job), URO_RUN_ERROR, 2,
                         "row 2: the index in column `x` is outside its dictionary");
    }
    uro_context_free(context);
    uro_free(script);
}

Test(batch_dictionary, reads_values_of_every_kind) {
    const int8_t *indices = VALUES(int8_t, 1, 0, 1);
#define OF(type, source, ...)                                                                      \
    RUN("x: " type, source, 3, ONE_CODED(DICTIONARY(2, __VA_ARGS__), "c", NULL, indices))
    expect(OF("Logic", "x", "b", NULL, BITS(2)), "b 1 0 1");
    expect(OF("Logic?", "x otherwise true", "b", BITS(2), BITS(0)), "b 0 1 0");
    expect(OF("Real", "x * 2", "f", NULL, VALUES(float, 1.5F, -2)), "g -4 3 -4");
    expect(OF("Number", "x + 1", "d:38,2", NULL, VALUES(Wide, 150, (Wide)1 << 70)),
           "d:38,2 1180591620717411303524 250 1180591620717411303524");
    expect(OF("Number", "x > 2", "d:40,2,256", NULL, VALUES(Wide, 150, 0, (Wide)1 << 70, 0)),
           "b 1 0 1");
    expect(OF("Time", "x", "tdD", NULL, VALUES(int32_t, 1, 2)), "tss: 172800 86400 172800");
    expect(OF("Instant", "x", "tsm:UTC", NULL, VALUES(int64_t, 1000, 2000)), "tss:UTC 2 1 2");
    expect(OF("Duration", "x", "tiD", NULL, VALUES(int32_t, 0, 5, 1, 0)),
           "tDm 86400000 5 86400000");
    expect(OF("Text", "x + '!'", "U", NULL, VALUES(int64_t, 0, 1, 3), "abc"), "u bc! a! bc!");
    expect(OF("Text?", "x otherwise '-'", "n", NULL), "u - - -");
}

Test(batch_dictionary, honours_all_offsets_and_validities) {
    // The views are: one that is passed over, a long text, garbage under a null, and a short text.
    const int32_t *views = VALUES(int32_t, 1, 'z', 0, 0, 13, 'l' | 'o' << 8 | 'n' << 16 | 'g' << 24,
                                  0, 0, 99, 0, 12345, -1, 2, 'h' | 'i' << 8, 0, 0);
    Column values = {.format = "vu",
                     .buffers = {BITS(0x0b), views, "long and more", VALUES(int64_t, 13)},
                     .offset = 1,
                     .length = 3};
    // The rows are indices 3 to 8. The third of them is null, and so is the struct's last row.
    Job job = {
        .inputs = "x: Text",
        .source = "x",
        .length = 6,
        .offset = 1,
        .validity = BITS(0x3f),
        ONE_CODED(&values, "c", BITS(0xdf, 0xff), VALUES(int8_t, 9, 9, 9, 2, 0, -1, 1, 2, 9))};
    job.columns[0].offset = 2;
    expect(run(job), "u hi long and more null null hi null");
    job.source = "x like 'h%'";
    expect(run(job), "b 1 0 null null 1 null");
    job.inputs = "x: Text?";
    job.source = "(x otherwise 'hi') = 'hi'";
    expect(run(job), "b 1 0 1 1 1 null");
    job.filters = true;
    job.source = "x is none";
    expect(run(job), "l 2 3");
}

Test(batch_dictionary, may_be_empty) {
    const int8_t *indices = VALUES(int8_t, 0, -1);
    for (const char *const *format = (const char *[]){"u", "vu", "g", NULL}; *format; format++) {
        Column *empty = DICTIONARY(0, *format, NULL);
        expect(RUN("x: Text, y: Text", "x = y", 2,
                   .columns = {CODED("x", empty, "c", BITS(0), indices),
                               CODED("y", COUNTRIES, "c", NULL, indices)}),
               "b null null");
        expect_error(RUN("x: Text", "x = ''", 2, ONE_CODED(empty, "c", BITS(1), indices)),
                     URO_RUN_ERROR, 0, "outside its dictionary");
    }
}

Test(batch_dictionary, a_stray_index_is_an_error_in_the_order_of_rows) {
    Job job = {.inputs = "x: Text, n: Integer",
               .source = "div(1, n) > 0 and x = 'PL'",
               .length = 4,
               .columns = {CODED("x", DICTIONARY(2, "u", BITS(2), VALUES(int32_t, 0, 0, 2), "PL"),
                                 "c", NULL, VALUES(int8_t, 1, 1, 2, 1)),
                           COLUMN("n", "c", NULL, VALUES(int8_t, 1, 1, 1, 0))},
               .options.first_row = 100};
    expect_error(run(job), URO_RUN_ERROR, 102, "outside its dictionary");
    job.columns[1].buffers[0] = BITS(3);
    expect(run(job), "b 1 1 null null");
    job.columns[1] = (Column)COLUMN("n", "c", NULL, VALUES(int8_t, 1, 0, 1, 1));
    expect_error(run(job), URO_RUN_ERROR, 101, "division by zero");
}

Test(batch_dictionary, refuses_what_does_not_suit) {
    const int8_t *zero = VALUES(int8_t, 0, 0, 0, 0);
    expect_error(RUN("x: Integer", "x", 1, ONE_CODED(COUNTRIES, "c", NULL, zero)), URO_USAGE_ERROR,
                 -1, "`x` has a dictionary of the Arrow format \"u\", which is read as Text");
    expect_error(RUN("x: Text", "x", 1, ONE_CODED(COUNTRIES, "f", NULL, zero)), URO_USAGE_ERROR, -1,
                 "no integers");
    expect_error(RUN("x: Text", "x", 1, ONE_CODED(DICTIONARY(1, "z", NULL, zero), "c", NULL, zero)),
                 URO_USAGE_ERROR, -1, "not supported");
    expect_error(RUN("x: Text", "x", 1, ONE_CODED(DICTIONARY(1, "u", NULL), "c", NULL, zero)),
                 URO_USAGE_ERROR, -1, "lacks a buffer");
}

Test(batch_dictionary, each_chunk_has_answers_of_its_own) {
    uro_script *script = uro_compile_expression("x: Text", "x = 'PL'", NULL);
    uro_context *context = uro_context_new(script);
    Job job = {
        .context = context, .length = 2, ONE_CODED(COUNTRIES, "c", NULL, VALUES(int8_t, 0, 1))};
    expect(run(job), "b 1 0");
    job.columns[0].dictionary->buffers[2] = "DEPLPT";
    expect(run(job), "b 0 1");
    job.columns[0] = (Column)COLUMN("x", "u", NULL, VALUES(int32_t, 0, 2, 4), "PLPL");
    expect(run(job), "b 1 1");
    uro_context_free(context);
    uro_free(script);
}

Test(batch_dictionary, a_test_runs_only_for_rows_that_reach_it) {
    Job job = {.inputs = "x: Integer, n: Integer",
               .source = "n > 0 and div(6, x) = 2",
               .length = 4,
               .columns = {CODED("x", DICTIONARY(4, "l", NULL, VALUES(int64_t, 0, 3, 0, 1)), "c",
                                 NULL, VALUES(int8_t, 1, 2, 3, 2)),
                           COLUMN("n", "c", BITS(7), VALUES(int8_t, 1, 0, 1, 1))}};
    expect(run(job), "b 1 0 0 null");
    job.columns[1].buffers[0] = NULL;
    expect_error(run(job), URO_RUN_ERROR, 3, "row 3: division by zero");
    job.source =
        "function ends(k: Integer): Logic { while k = 0 {}; return true }\nn > 0 ? ends(x) : false";
    job.length = 3;
    job.seconds = 60;
    expect(run(job), "b 1 0 1");
}

static char spoilable[] = "PLDE";

// Swaps the two values at its first call.
static uro_status spoil(uro_context *context, const uro_value *arguments, size_t count,
                        uro_value *result, void *calls) {
    (void)context, (void)arguments, (void)count;
    if (++*(int *)calls == 1)
        memcpy(spoilable, (char[]){'D', 'E', 'P', 'L'}, 4);
    *result = uro_logic(true);
    return URO_OK;
}

// The values are swapped under the kernel once two rows have been computed. So a later row has the
// first row's result only if it does not compute the test again.
static void expect_after_swap(const char *source, const char *without, const char *expected,
                              int expected_calls) {
    int calls = 0;
    memcpy(spoilable, (char[]){'P', 'L', 'D', 'E'}, 4);
    expect(RUN("x: Text, n: Integer", source, 4,
               .columns = {CODED("x", DICTIONARY(2, "u", NULL, VALUES(int32_t, 0, 2, 4), spoilable),
                                 "c", NULL, VALUES(int8_t, 0, 1, 0, 1)),
                           COLUMN("n", "c", NULL, VALUES(int8_t, 0, 1, 2, 3))},
               .compiling = {.callbacks = &(uro_callback){"spoil(x: Text): Logic", spoil, &calls},
                             .callback_count = 1,
                             .without = without}),
           expected);
    cr_expect_eq(calls, expected_calls, "%d calls for %s", calls, source);
}

Test(batch_dictionary, a_test_is_computed_once_for_each_value) {
    const char *const tests[][2] = {
        {"", "x == 'PL'"},
        {"", "x like 'P%'"},
        {"", "x matches '^P.$'"},
        {"", "lower(x) in ['pl', 'fr']"},
        {"", "x between 'M' and 'Q'"},
        {"", "count (['PL', 'FR'] where this = x) > 0"},
        {"const wanted = upper('pl') + text(now.year)", "startswith(wanted, x)"},
        {"same = x", "same = 'PL'"},
        {"function is_home(c: Text): Logic { n = 0; 3 { n += 1 }; return c = 'PL' }", "is_home(x)"},
    };
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        char source[256];
        (void)snprintf(source, sizeof source, "%s\n(n >= 0 and %s) or (n = 1 and not spoil(''))",
                       tests[i][0], tests[i][1]);
        expect_after_swap(source, NULL, "b 1 0 1 0", 1);
        if (i == 0)
            expect_after_swap(source, "vector-batch", "b 1 0 0 1", 1);
    }
}

Test(batch_dictionary, a_rule_may_have_more_tests_than_are_shared) {
    static char source[16384] = "hits: Integer = 0\n";
    for (int k = 0; k < 300; k++)
        (void)snprintf(strchr(source, 0), 50, "if x > %d { hits += 1 }\n", k);
    (void)snprintf(strchr(source, 0), 50, "hits");
    expect(RUN("x: Integer", source, 4,
               ONE_CODED(DICTIONARY(2, "s", NULL, VALUES(int16_t, 290, 7)), "c", NULL,
                         VALUES(int8_t, 0, 1, 1, 0)),
               .compiling.level = URO_O0),
           "l 290 7 7 290");
}

Test(batch_dictionary, a_test_that_can_differ_is_not_shared) {
    expect_after_swap("spoil(x) and x = 'DE'", NULL, "b 1 0 1 0", 4);
    Job job = {.inputs = "x: Text, n: Integer",
               .length = 3,
               .columns = {CODED("x", COUNTRIES, "c", NULL, VALUES(int8_t, 0, 0, 0)),
                           COLUMN("n", "c", NULL, VALUES(int8_t, 1, 2, 3))}};
    const char *const sources[] = {
        "length(x) = n",
        "k = n; length(x) = k",
        "y = x; if n != 2 { y = '' }; y = 'PL'",
        "count (1..n where length(x) = this) = 1 and n < 3",
        "hits = 0; n { k = index + 1; if length(x) = k { hits += 1 } }; hits = 1 and n < 3",
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        job.source = sources[i];
        expect(run(job), "b 0 1 0");
    }

    static const int8_t zeros[200];
    Result drawn = RUN("x: Text", "random(1, length(x)) = 1", 200,
                       ONE_CODED(COUNTRIES, "c", NULL, zeros), .filters = true);
    cr_assert_eq(drawn.status, URO_OK, "%s", drawn.message);
    cr_expect(drawn.array.length > 0 && drawn.array.length < 200);
    drawn.array.release(&drawn.array);
}

// Only the first page of the dictionary can be read, so a pass over all of it would crash.
Test(batch_dictionary, a_huge_dictionary_costs_no_more_than_its_rows) {
    enum { LENGTH = 1 << 30, PAGE = 4096, ROWS = 5000 };
    uint8_t *values =
        mmap(NULL, LENGTH, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    cr_assert(values != MAP_FAILED && mprotect(values, PAGE, PROT_READ | PROT_WRITE) == 0);
    static int32_t indices[ROWS];
    for (int i = 0; i < PAGE; i++)
        values[i] = (uint8_t)(i % 251);
    for (int row = 0; row < ROWS; row++)
        indices[row] = row * row % PAGE;
    Result result = RUN("x: Integer", "x % 3 = 1", ROWS,
                        ONE_CODED(DICTIONARY(LENGTH, "C", NULL, values), "i", NULL, indices));
    cr_assert_eq(result.status, URO_OK, "%s", result.message);
    int wrong = 0;
    for (int row = 0; row < ROWS; row++)
        wrong += bit_at(result.array.buffers[1], row) != (indices[row] % 251 % 3 == 1);
    cr_expect_eq(wrong, 0);
    result.array.release(&result.array);
    munmap(values, LENGTH);
}

// New values keep coming, so blocks change between the two loops of the kernel.
Test(batch_dictionary, larger_rules_agree_with_plain_c) {
    enum { LENGTH = 300, ROWS = 140000 };
    static char names[LENGTH * 2];
    static int32_t ends[LENGTH + 1];
    static int16_t first[ROWS], second[ROWS], amounts[ROWS];
    static uint8_t validity[ROWS / 8];
    unsigned seed = 11;
    for (int i = 0; i < LENGTH * 2; i++)
        names[i] = "abc"[rand_r(&seed) % 3];
    for (int i = 0; i <= LENGTH; i++)
        ends[i] = 2 * i;
    for (int row = 0; row < ROWS; row++) {
        bool is_null = rand_r(&seed) % 9 == 0;
        validity[row / 8] |= !is_null << row % 8;
        first[row] = (int16_t)(is_null ? -1 : rand_r(&seed) % (3 + row / 9000 * 19));
        second[row] = (int16_t)(rand_r(&seed) % (1 + row / 20000));
        amounts[row] = (int16_t)(rand_r(&seed) % 100);
    }
    Column *values = DICTIONARY(LENGTH, "u", NULL, ends, names);
    Job job = {.length = ROWS,
               .columns = {CODED("x", values, "s", validity, first),
                           CODED("y", values, "s", NULL, second), COLUMN("n", "s", NULL, amounts)}};
    for (int turn = 0; turn < 3; turn++) {
        bool is_optional = turn == 2;
        job.inputs = is_optional ? "x: Text?, y: Text, n: Integer" : "x: Text, y: Text, n: Integer";
        job.source = is_optional
                         ? "n > 90 or (x otherwise 'aa') matches '^a' ? (y = 'cc' ? 1 : n) : (y "
                           "like '%b' ? 2 : -n)"
                         : "n > 90 or x matches '^a' ? (x = y ? 1 : n) : (y like '%b' ? 2 : -n)";
        job.options.threads = 1 + turn;
        job.compiling.level = turn ? URO_DEFAULT_LEVEL : URO_O0;
        Result result = run(job);
        cr_assert_eq(result.status, URO_OK, "%s", result.message);
        int wrong = 0;
        for (int row = 0; row < ROWS; row++) {
            bool is_valid = !result.array.buffers[0] || bit_at(result.array.buffers[0], row);
            const char *x = first[row] < 0 ? "aa" : &names[ends[first[row]]],
                       *y = &names[ends[second[row]]];
            int n = amounts[row];
            bool is_same = memcmp(is_optional ? "cc" : x, y, 2) == 0;
            int expected = n > 90 || *x == 'a' ? (is_same ? 1 : n) : (y[1] == 'b' ? 2 : -n);
            wrong += is_valid != (is_optional || first[row] >= 0) ||
                     (is_valid && ((const int64_t *)result.array.buffers[1])[row] != expected);
        }
        cr_expect_eq(wrong, 0, "%s", job.source);
        result.array.release(&result.array);
    }
}
