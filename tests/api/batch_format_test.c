// The null type, wide decimals, intervals and the format of Text results. The digits that are
// expected were worked out with Python's integers and its `decimal`.
#include "tests/api/batch_support.h"

static const Wide quintillion = 1000000000000000000;

Test(batch_format, a_column_of_the_null_type_suits_any_input) {
    expect(RUN("x: Integer", "div(1, x)", 2, ONE("n", NULL)), "l null null");
    expect(RUN("x: Text", "upper(x)", 2, ONE("n", NULL)), "u null null");
    expect(RUN("x: List<Real>", "x[3]", 1, ONE("n", NULL)), "g null");
    expect(RUN("x: Logic", "not x", 2, ONE("n", NULL), .filters = true), "l");
    expect(RUN("x: Text?", "x otherwise 'no'", 2, ONE("n", NULL)), "u no no");
    expect(
        RUN("x: Number?, y: Integer", "(x otherwise 5) + y", 2,
            .columns = {COLUMN("x", "n", NULL), COLUMN("y", "c", BITS(2), VALUES(int8_t, 1, 2))}),
        "d:38,0 null 7");
}

static Result of_two(const char *source, const char *format, Wide one, const char *other_format,
                     Wide other) {
    return RUN(
        "x: Number, y: Number", source, 1,
        .columns = {COLUMN("x", format, NULL, &one), COLUMN("y", other_format, NULL, &other)});
}

Test(batch_format, the_zeros_of_wide_decimals_take_no_room) {
    Wide price = 1999 * quintillion / 100, six = 6 * quintillion;
    expect(of_two("x * y", "d:38,18", price, "d:38,18,128", six), "d:38,18 119940000000000000000");
    expect(of_two("x * y", "d:20,18", -price, "d:20,18", six), "d:38,18 -119940000000000000000");
    expect(of_two("x * x * y + 0.5", "d:38,18", price, "d:38,18", six),
           "d:38,18 2398100600000000000000");
    expect(of_two("y * y", "d:38,18", price, "d:38,18", six), "d:38,18 36000000000000000000");
    expect(of_two("text(x * y)", "d:38,18", price, "d:38,18", six), "u 119.94");
    expect(of_two("x * y", "d:38,19", price * 10, "d:38,19", six * 10),
           "d:38,19 1199400000000000000000");
    expect(of_two("x * y", "d:38,30", price * 1000000000000, "d:38,8", 600000000),
           "d:38,26 11994000000000000000000000000");
    // 38 digits, of which the last 18 are zeros.
    expect(of_two("x * y", "d:38,18", (10 * quintillion + 1) * quintillion, "d:38,18", six),
           "d:38,18 60000000000000000006000000000000000000");
    expect_error(of_two("x * y", "d:38,18", 20 * quintillion * quintillion, "d:38,18", six),
                 URO_RUN_ERROR, 0, "does not fit decimal128(38, 18)");
}

Test(batch_format, an_exact_scale_stays_where_it_leaves_room) {
    expect(of_two("x * y", "d:38,10", 3, "d:38,10", 7), "d:38,20 21");
    expect(of_two("x * y", "d:38,18", 3, "d:38,8", 7), "d:38,26 21");
    expect(of_two("x * y", "d:15,15", 3, "d:15,15", 7), "d:38,30 21");
    expect(of_two("x + y", "d:38,30", 3, "d:38,30", 7), "d:38,30 10");
    expect(of_two("round(x * y, 30)", "d:38,18", 3000, "d:38,18", 7000), "d:38,30 21");
    expect(of_two("x * y", "d:38,18", 5, "d:38,18", quintillion / 2), "d:38,18 3");
}

Test(batch_format, decimal256) {
    const uint64_t ones = UINT64_MAX;
    const uint64_t *small = VALUES(uint64_t, 1999, 0, 0, 0, -250, ones, ones, ones);
    expect(RUN("x: Number", "x * 2", 2, ONE("d:50,2,256", NULL, small)), "d:38,2 3998 -500");
    expect(RUN("x: Number", "x", 2, ONE("d:50,-2,256", NULL, small)), "d:38,0 199900 -25000");
    // 1999 * 10^58, -6 * 10^60, 0, and the first plus 1.
    const uint64_t *wide =
        VALUES(uint64_t, 0x5c00000000000000, 0x9bc33a2e5902c7d4, 0x973a1abe34a7edb1, 0xc70,
               0xa000000000000000, 0xf3b272f4859e9ae9, 0x25151b72633261f4, 0xfffffffffffffc44, 0, 0,
               0, 0, 0x5c00000000000001, 0x9bc33a2e5902c7d4, 0x973a1abe34a7edb1, 0xc70);
    expect(RUN("x: Number", "x", 3, ONE("d:76,60,256", NULL, wide)),
           "d:38,18 19990000000000000000 -6000000000000000000 0");
    expect(RUN("x: Number", "x = 1.999e61", 2, ONE("d:76,0,256", NULL, wide)), "b 1 0");
    expect_error(RUN("x: Number", "x > 0", 4, ONE("d:76,60,256", NULL, wide)), URO_RUN_ERROR, 3,
                 "column `x` has more than 34 digits");
    expect(RUN("x: Number", "x > 0", 4, ONE("d:76,60,256", BITS(7), wide)), "b 1 0 0 null");
    // Each has a low half that would be a small number.
    for (int word = 2; word < 4; word++) {
        uint64_t cell[4] = {7};
        cell[word] = 1;
        expect_error(RUN("x: Number", "x", 1, ONE("d:76,2,256", NULL, cell)), URO_RUN_ERROR, 0,
                     "34 digits");
    }
}

Test(batch_format, intervals) {
    const int32_t *day_time = VALUES(int32_t, 2, 500, -1, 1, INT32_MIN, INT32_MIN);
    expect(RUN("x: Duration", "x", 3, ONE("tiD", NULL, day_time)),
           "tDm 172800500 -86399999 -185542589334683648");

    typedef struct {
        int32_t months, days;
        int64_t nanoseconds;
    } Interval;
    const Interval *full =
        VALUES(Interval, {0, 3, 1500000}, {0, 1, -1}, {0, -1, 1}, {0, 0, -1999999}, {1, 0, 0});
    expect(RUN("x: Duration", "x", 5, ONE("tin", BITS(15), full)),
           "tDm 259200001 86399999 -86399999 -1 null");
    expect_error(RUN("x: Duration", "x > 2 days", 5, ONE("tin", NULL, full)), URO_RUN_ERROR, 4,
                 "column `x` has months");
    expect_error(RUN("x: Integer", "x", 1, ONE("tin", NULL, full)), URO_USAGE_ERROR, -1,
                 "as Duration");

    const int32_t *months = VALUES(int32_t, 0, -14);
    expect(RUN("x: Duration", "x", 1, ONE("tiM", NULL, months)), "tDm 0");
    expect_error(RUN("x: Duration", "x", 2, ONE("tiM", NULL, months)), URO_RUN_ERROR, 1,
                 "has months");
    expect(RUN("x: Integer", "x", 2, ONE("tiM", NULL, months)), "l 0 -14");
}

Test(batch_format, a_text_result_must_be_utf8) {
    // A stray byte, a cut sequence, a long form, a surrogate and a code past the last.
    const char *const faults[] = {"\xff", "\xe2\x82", "\xc0\xaf", "\xed\xa0\x80",
                                  "\xf4\x90\x80\x80"};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        char bytes[16];
        const int32_t *ends =
            VALUES(int32_t, 0, 2, snprintf(bytes, sizeof bytes, "éa%s", faults[i]));
        expect_error(RUN("x: Text", "x", 2, ONE("u", NULL, ends, bytes)), URO_RUN_ERROR, 1,
                     "row 1: the result is not valid UTF-8, from its byte 1");
        expect(RUN("x: Text", "x", 2, ONE("u", BITS(1), ends, bytes)), "u é null");
        expect(RUN("x: Text", "x like 'a%'", 2, ONE("u", NULL, ends, bytes)), "b 0 1");
    }
    // Two halves that would be valid together.
    expect_error(RUN("x: Text", "x", 2, ONE("u", NULL, VALUES(int32_t, 0, 1, 2), "é")),
                 URO_RUN_ERROR, 0, "UTF-8");
}

Test(batch_format, a_stray_byte_is_found_at_any_place) {
    uro_script *script = uro_compile_expression("x: Text", "x", NULL);
    uro_context *context = uro_context_new(script);
    for (int length = 1; length <= 70; length++) {
        // The first row makes room, so that the second can take the short way.
        char bytes[160] = "", expected[180], *second = bytes + 80;
        memset(bytes, '.', 80);
        for (int i = 0; i < length; i++)
            second[i] = (char)('0' + i);
        (void)snprintf(expected, sizeof expected, "u %.80s %s", bytes, second);
        Job job = {.context = context,
                   .length = 2,
                   ONE("u", NULL, VALUES(int32_t, 0, 80, 80 + length), bytes)};
        expect(run(job), expected);
        for (int i = 0; i < length; i++) {
            second[i] = '\x80';
            expect_error(run(job), URO_RUN_ERROR, 1, "UTF-8");
            second[i] = 'a';
        }
    }
    uro_context_free(context);
    uro_free(script);
}

Test(batch_format, texts_can_be_widened) {
    const int32_t *ends = VALUES(int32_t, 0, 2, 2, 3, 6);
    expect(RUN("x: Text", "upper(x)", 4, ONE("u", BITS(11), ends, "abcdef"), .widens = true),
           "U AB  null DEF");
    expect(RUN("x: Text", "x", 0, ONE("u", NULL, ends, ""), .widens = true), "U");
    expect(RUN("x: Text", "x = ''", 2, ONE("u", NULL, ends, "ab"), .widens = true), "b 0 1");

    Result twice = RUN("x: Text", "x", 2, ONE("u", NULL, ends, "ab"), .widens = true);
    cr_expect_eq(uro_widen_texts(NULL, &twice.array), URO_OK);
    expect(twice, "U ab ");
    cr_expect_eq(uro_widen_texts(NULL, &(Array){.release = keep_array}), URO_USAGE_ERROR);
    cr_expect_eq(uro_widen_texts(&(struct ArrowSchema){.format = "u"}, NULL), URO_USAGE_ERROR);
}
