// Batches of Arrow arrays that are built by hand. Expected values are worked out in plain C.
#include "tests/api/batch_support.h"

#include <fnmatch.h>

Test(batch, reads_every_integer_and_float) {
    static const uint8_t ones[8] = {255, 255, 255, 255, 255, 255, 255, 255};
    for (const char *const *format = (const char *[]){"c", "s", "i", "l", NULL}; *format; format++)
        expect(RUN("x: Integer", "x * 3", 1, ONE(*format, NULL, ones)), "l -3");
    expect(RUN("x: Real", "x / 2", 1, ONE("C", NULL, ones)), "g 127.5");
    expect(RUN("x: Number", "x", 1, ONE("S", NULL, ones)), "d:38,0 65535");
    expect(RUN("x: Integer", "x", 1, ONE("I", NULL, ones)), "l 4294967295");
    expect(RUN("x: Number", "text(x)", 1, ONE("L", NULL, ones)), "u 18446744073709551615");
    expect_error(RUN("x: Integer", "x", 1, ONE("L", NULL, ones)), URO_RUN_ERROR, 0, "`x`");
    expect(RUN("x: Real", "-x", 2, ONE("f", NULL, VALUES(float, 1.5F, -2))), "g -1.5 2");
    expect(RUN("x: Real", "x > 0 ? sqrt(x) : 7", 2, ONE("g", NULL, VALUES(double, 9, -2))),
           "g 3 7");
    expect(RUN("x: Real", "x", 0, ONE("g", NULL, NULL)), "g");
}

Test(batch, honours_both_offsets_and_both_validities) {
    // The rows are bits 3 to 13 of the child, and 1 to 11 of the struct.
    Job job = {.inputs = "x: Logic",
               .source = "not x",
               .length = 11,
               .offset = 1,
               .validity = BITS(0xfb, 0x0f),
               .columns = {{"x", "b", {BITS(0xff, 0x1e), BITS(0x28, 0x0c)}, .offset = 2}}};
    expect(run(job), "b 0 null 0 1 1 null 1 0 0 1 null");
    job.filters = true;
    expect(run(job), "l 3 4 6 9");
}

Test(batch, a_null_row_raises_no_error) {
    const int64_t *values = VALUES(int64_t, 5, 0, INT64_MAX);
    expect(RUN("x: Integer", "div(10, x)", 3, ONE("l", BITS(5), values)), "l 2 null 0");
    expect(RUN("x: Integer", "x + 1", 3, ONE("l", BITS(3), values)), "l 6 1 null");
    expect_error(RUN("x: Integer", "x + 1", 3, ONE("l", NULL, values)), URO_RUN_ERROR, 2, "row 2");
    expect(RUN("x: Integer", "x < 9 ? x + 1 : x", 3, ONE("l", NULL, values)),
           "l 6 1 9223372036854775807");
    expect(RUN("x: Time", "x > 0:00 and x < date(x.day, 13, 1)", 1, ONE("tss:", NULL, values)),
           "b 0");
    expect(RUN("x: Integer, y: Text", "1f", 1, ONE("l", BITS(0), values)), "g 1");
}

Test(batch, optionals) {
    const Wide *prices = VALUES(Wide, 150, 999);
    expect(RUN("x: Number?", "x otherwise 7", 2, ONE("d:9,2", BITS(1), prices)), "d:38,2 150 700");
    expect(RUN("x: Text", "parseinteger(x)", 2, ONE("u", NULL, VALUES(int32_t, 0, 2, 3), "12a")),
           "l 12 null");
}

Test(batch, decimals) {
    const Wide *prices = VALUES(Wide, 1995, -250);
    const Wide quintillion = 1000000000000000000;
#define PRICES(code, ...) RUN("x: Number", code, 2, ONE("d:9,2", NULL, prices), __VA_ARGS__)
    expect(PRICES("x * 1.5 - 1"), "d:38,3 28925 -4750");
    expect(PRICES("round(x)"), "d:38,0 20 -3");
    expect(PRICES("y = x * x; x > 0 ? y : 1"), "d:38,4 3980025 10000");
    expect(PRICES("x / 4"), "d:38,18 4987500000000000000 -625000000000000000");
    expect(PRICES("x / 4", .options = {.has_scale = true, .scale = 2}), "d:38,2 499 -63");
    expect(PRICES("x", .options = {.has_scale = true, .scale = 0}), "d:38,0 20 -3");
    expect_error(PRICES("x * 1e36"), URO_RUN_ERROR, 0, "does not fit");
    expect(RUN("x: Number", "x", 2, ONE("d:9,-2", NULL, prices)), "d:38,0 199500 -25000");
    expect(RUN("x: Number", "x", 1, ONE("d:9,1,32", NULL, VALUES(int32_t, -7))), "d:38,1 -7");
    expect(RUN("x: Number", "x * x", 1, ONE("d:20,1", NULL, VALUES(Wide, (Wide)1 << 40))),
           "d:38,2 1208925819614629174706176");
    const Wide *wide = VALUES(Wide, -quintillion * 100 - 1, quintillion * quintillion,
                              quintillion * quintillion + 1);
    expect(RUN("x: Number", "text(x)", 2, ONE("d:38,20", NULL, wide)),
           "u -1.00000000000000000001 10000000000000000");
    expect_error(RUN("x: Number", "x > 0", 3, ONE("d:38,2", NULL, wide)), URO_RUN_ERROR, 2,
                 "34 digits");
}

Test(batch, texts) {
    const char *bytes = "A123-xA12A1b3A999";
    const int32_t *ends = VALUES(int32_t, 0, 6, 9, 13, 13, 17);
#define TEXTS(code) RUN("x: Text", code, 5, ONE("u", NULL, ends, bytes))
    expect(TEXTS("x like 'A###%'"), "b 1 0 0 0 1");
    expect(TEXTS("x like 'A%#'"), "b 0 1 1 0 1");
    expect(TEXTS("x like '%1%3%' or x = 'A12'"), "b 1 1 1 0 0");
    expect(TEXTS("x != '' and x like 'A___'"), "b 0 0 1 0 1");
    expect(TEXTS("lower(x) + '.'"), "u a123-x. a12. a1b3. . a999.");
    expect(RUN("x: Text", "x", 2, ONE("U", BITS(2), VALUES(int64_t, 4, 6, 9), bytes)),
           "u null A12");

    const int32_t *views = VALUES(int32_t, 2, 'h' | 'i' << 8, 0, 0, 99, 0, 12345, -1, 13,
                                  'A' | '1' << 8 | '2' << 16 | 'A' << 24, 0, 4);
#define VIEWS(code) RUN("x: Text", code, 3, ONE("vu", BITS(5), views, bytes, VALUES(int64_t, 17)))
    expect(VIEWS("x"), "u hi null -xA12A1b3A999");
    expect(VIEWS("x like '%999'"), "b 0 null 1");
}

Test(batch, patterns_agree_with_fnmatch) {
    enum { ROWS = 5000, LONGEST = 80 };
    static char bytes[ROWS * LONGEST];
    static int32_t ends[ROWS + 1];
    unsigned seed = 5;
    for (int row = 0; row < ROWS; row++) {
        ends[row + 1] = ends[row] + rand_r(&seed) % (row % 2 ? LONGEST : 6);
        for (int i = ends[row]; i < ends[row + 1]; i++)
            bytes[i] = "ab1c"[rand_r(&seed) % 4];
    }
    const char *patterns[][2] = {
        {"x like '%ab%1c%'", "*ab*1c*"},   {"x like 'a%##%b'", "a*[0-9][0-9]*b"},
        {"x like 'a%#b'", "a*[0-9]b"},     {"x like '%a_b%'", "*a?b*"},
        {"x glob '*a[!b]?c'", "*a[!b]?c"}, {"x matches '^a.*[0-9]b'", "a*[0-9]b*"}};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        Result result = RUN("x: Text", patterns[i][0], ROWS, ONE("u", NULL, ends, bytes));
        cr_assert_eq(result.status, URO_OK, "%s", result.message);
        int wrong = 0;
        for (int row = 0; row < ROWS; row++) {
            char text[LONGEST + 1] = "";
            memcpy(text, bytes + ends[row], (size_t)(ends[row + 1] - ends[row]));
            wrong += bit_at(result.array.buffers[1], row) != !fnmatch(patterns[i][1], text, 0);
        }
        cr_expect_eq(wrong, 0, "%s", patterns[i][0]);
        result.array.release(&result.array);
    }
}

Test(batch, times) {
    const int64_t *ticks = VALUES(int64_t, -1, 86400000000001);
    expect(RUN("x: Time", "x", 2, ONE("tsn:", NULL, ticks)), "tss: -1 86400");
    expect(RUN("x: Time", "x", 2, ONE("tsu:Europe/Paris", NULL, ticks)), "tss: -1 86400000");
    expect(RUN("x: Instant", "x", 2, ONE("tsm:UTC", NULL, ticks)), "tss:UTC -1 86400000000");
    expect(RUN("x: Integer", "parseinstant('1969-12-31T23:59:59.5Z') otherwise instant(x)", 1,
               ONE("l", NULL, ticks)),
           "tss:UTC -1");
    expect(RUN("x: Time", "x", 1, ONE("tdm", NULL, ticks)), "tss: -1");
    expect_error(RUN("x: Time", "x", 2, ONE("tss:", NULL, ticks)), URO_RUN_ERROR, 1, "range");
    expect(RUN("x: Duration", "x", 2, ONE("tDu", NULL, ticks)), "tDm 0 86400000000");
    expect(RUN("x: Duration", "x", 1, ONE("tDs", NULL, ticks)), "tDm -1000");
    const int32_t *days = VALUES(int32_t, -1, 2932896);
    expect(RUN("x: Time", "x.year", 2, ONE("tdD", NULL, days)), "d:38,0 1969 9999");
    expect(RUN("x: Time", "x is after 30 days before now", 2, ONE("tdD", NULL, days)), "b 0 1");
}

Test(batch, refuses_columns_by_name) {
    const int64_t *one = VALUES(int64_t, 1);
    expect_error(RUN("y: Real", "y", 1, ONE("g", NULL, one)), URO_USAGE_ERROR, -1, "no column `y`");
    expect_error(RUN("x: Number", "x", 1, ONE("g", NULL, one)), URO_USAGE_ERROR, -1, "as Real");
    expect_error(RUN("x: Real", "x", 1, ONE("e", NULL, one)), URO_USAGE_ERROR, -1, "`x`");
    expect_error(RUN("x: Real", "x", 1, ONE("g", NULL, NULL)), URO_USAGE_ERROR, -1, "buffer");
    expect_error(RUN("x: Instant", "x", 1, ONE("tss:", NULL, one)), URO_USAGE_ERROR, -1, "Time");
    expect_error(RUN("x: Real", "x", 1,
                     .columns = {COLUMN("x", "g", NULL, one), COLUMN("x", "g", NULL, one)}),
                 URO_USAGE_ERROR, -1, "more than one column `x`");
    expect_error(RUN("x: Real", "x", 1, ONE("g", NULL, one), .filters = true), URO_USAGE_ERROR, -1,
                 "Logic");
    expect_error(RUN("x: Real", "[x]", 1, ONE("g", NULL, one)), URO_USAGE_ERROR, -1, "List");
}

static Job over_many_rows(const char *source, int threads) {
    static int32_t numbers[MANY];
    static uint8_t validity[MANY / 8 + 1];
    for (int row = 0; row < MANY; row++) {
        numbers[row] = row;
        validity[row / 8] |= (row % 7 != 0) << row % 8;
    }
    return (Job){.inputs = "x: Integer",
                 .source = source,
                 .length = MANY,
                 ONE("i", validity, numbers),
                 .options.threads = threads};
}

Test(batch, threads_keep_the_order_of_rows) {
    Result texts =
        run(over_many_rows("const mark = upper('n'); substitute(x, '.+', mark + '$0')", 3));
    Job filter = over_many_rows("x % 3 = 0", 4);
    filter.filters = true;
    Result kept = run(filter);
    cr_assert(texts.status == URO_OK && kept.status == URO_OK, "%s", texts.message);
    const int32_t *offsets = texts.array.buffers[1];
    int64_t wrong = 0, count = 0;
    for (int row = 0; row < MANY; row++) {
        char expected[16];
        int length = row % 7 ? snprintf(expected, sizeof expected, "N%d", row) : 0;
        wrong += offsets[row + 1] - offsets[row] != length ||
                 memcmp((const char *)texts.array.buffers[2] + offsets[row], expected, length) != 0;
        if (row % 7 && row % 3 == 0)
            wrong += ((const int64_t *)kept.array.buffers[1])[count++] != row;
    }
    cr_expect_eq(wrong, 0);
    cr_expect_eq(kept.array.length, count);
    cr_expect_eq(texts.array.null_count, (MANY + 6) / 7);
    texts.array.release(&texts.array);
    kept.array.release(&kept.array);
}

Test(batch, reports_the_lowest_failing_row) {
    for (int threads = 1; threads <= 4; threads++)
        expect_error(run(over_many_rows("div(1, x >= 140000 ? 0 : 1)", threads)), URO_RUN_ERROR,
                     140001, "row 140001: division by zero");
}

Test(batch, keeps_limits_on_every_thread) {
    for (int threads = 1; threads <= 2; threads++) {
        Job endless = over_many_rows("n = x; while n > 0 { n = n % 5 + 1 }; n", threads);
        endless.seconds = 0.02;
        expect_error(run(endless), URO_RUN_ERROR, -1, "time");
        Job greedy = over_many_rows("length(repeat('ab', x = 200000 ? 10kk : 1))", threads);
        greedy.memory = 1 << 20;
        expect_error(run(greedy), URO_RUN_ERROR, 200000, "memory");
    }
}

Test(batch, recursion) {
    expect(RUN("x: Integer",
               "function f(n: Integer): Integer { return n < 2 ? 1 : n * f(n - 1) }\nf(x)", 2,
               ONE("c", NULL, VALUES(int8_t, 5, 10))),
           "l 120 3628800");
}

// An `if` keeps an expression out of the quick loop, so the two loops can be compared.
Test(batch, both_loops_agree) {
    enum { ROWS = 9000 };
    static Wide prices[ROWS];
    static int64_t counts[ROWS], times[ROWS];
    unsigned seed = 7;
    for (int row = 0; row < ROWS; row++) {
        int shift = row / 2048 * 7; // later blocks come near 64 bits, and pass them
        prices[row] = (Wide)(rand_r(&seed) % 20001 - 10000) * ((Wide)1 << shift);
        counts[row] = (rand_r(&seed) % 201 - 100) * (INT64_C(1) << shift);
        times[row] = (int64_t)rand_r(&seed) * 2000 - 2000000000000;
    }
    const char *sources[] = {
        "round(p * n * 0.125, 2) - p", "p between -n and 12.5 xor not (n > 3 or t.weekday = 2)",
        "real(p) * 2 + real(n)",       "p < 0 ? -p + (n > 0) : t.month * 0.001",
        "t - 1 july 2000 > 3 days",
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        char general[128];
        (void)snprintf(general, sizeof general, "if n != n { fail 'never' }\n%s", sources[i]);
        Job job = {"p: Number, n: Integer, t: Time", sources[i], ROWS,
                   .columns = {COLUMN("p", "d:30,2", NULL, prices), COLUMN("n", "l", NULL, counts),
                               COLUMN("t", "tsm:", NULL, times)}};
        Result one = run(job);
        job.source = general;
        Result other = run(job);
        cr_assert(one.status == URO_OK && other.status == URO_OK, "%s", other.message);
        size_t bits = *one.format == 'b' ? 1 : *one.format == 'd' ? 128 : 64;
        cr_expect_str_eq(one.format, other.format);
        cr_expect_eq(memcmp(one.array.buffers[1], other.array.buffers[1], ROWS * bits / 8), 0, "%s",
                     sources[i]);
        one.array.release(&one.array);
        other.array.release(&other.array);
    }
}
