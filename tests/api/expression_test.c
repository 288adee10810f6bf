// Compiling and evaluating expressions, and the values that go in and come out.
#include "tests/api/support.h"

#include <math.h>

SUITE(expression);

Test(expression, a_rule) {
    use_expression("sku: Text, price: Number, quantity: Integer, ordered: Time",
                   "sku like 'A###%' and price * quantity > 1k and ordered is after 1 june 2000");
    uro_value time = uro_time_from_fields(2001, 2, 3, 4, 5, 6);
    cr_expect_eq(time.as.time, 981173106);
    cr_expect(EVALUATE(uro_text("A123x"), uro_decimal(50001, 2), uro_integer(2), time).as.logic);
    cr_expect_not(EVALUATE(uro_text("A123x"), uro_integer(500), uro_integer(2), time).as.logic);
    cr_expect_not(EVALUATE(uro_text(NULL), uro_integer(900), uro_integer(2), time).as.logic);
    cr_expect_eq(result.type, URO_LOGIC);
}

Test(expression, types_can_be_asked_for) {
    use_expression("x: Real, tags: List<Number> // a comment", "tags where this > 1");
    uro_function *expression = uro_expression(script);
    cr_assert_eq(uro_input_count(expression), 2);
    cr_expect_str_eq(uro_input_at(expression, 1)->name, "tags");
    cr_expect_eq(uro_input_at(expression, 0)->type, URO_REAL);
    cr_expect_null(uro_input_at(expression, 2));
    cr_expect_str_eq(uro_result_of(expression)->type_name, "List<Number>");
}

Test(expression, the_result_may_be_an_input) {
    use_expression("x: Real", "x * 2 + 1");
    uro_value value = uro_real(0);
    for (int i = 0; i < 4; i++)
        cr_assert_eq(uro_evaluate(context, &value, &value), URO_OK);
    cr_expect_eq(value.as.real, 15);
}

Test(expression, may_begin_with_a_function_value) {
    use_expression("x: Real", "function(y: Real): Real { return x * y }(3)");
    cr_expect_eq(EVALUATE(uro_real(5)).as.real, 15);
    use_expression("x: Real", "function(y: Real): Real { return y }");
    failed(TRY(uro_real(5)), URO_COMPILE_ERROR, "a function value cannot go in or out");
}

Test(expression, compile_errors_reach_each_call) {
    use_expression("price: Number", "1 +\n  prise");
    cr_expect_eq(uro_check(script), URO_COMPILE_ERROR);
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "prise");
    cr_expect(uro_error(context)->line == 2 && uro_error(context)->column == 3);
    cr_expect_not_null(uro_error(context)->hint);
    use_expression("x: Nmber", "1");
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "in the inputs: ");
    use_expression("x", "1");
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "in the inputs: ");
    use_expression("ref x: Number", "1");
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "`ref`");
    use_expression(NULL, "");
    failed(TRY(uro_none()), URO_COMPILE_ERROR, "must end with its value");
    use_expression(NULL, NULL);
    failed(TRY(uro_none()), URO_USAGE_ERROR, "NULL");
}

Test(expression, the_result_option) {
    use(uro_compile_expression("n: Number", "n + 1", &(uro_options){.result = "Text"}));
    cr_expect_eq(EVALUATE(uro_integer(41)).type, URO_TEXT);
    expect_text(result, "42");
    use(uro_compile_expression("n: Number", "n + 1", &(uro_options){.result = "Logic"}));
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "Logic");
    use(uro_compile_expression("n: Number", "n", &(uro_options){.result = "Lgic"}));
    failed(TRY(uro_integer(1)), URO_COMPILE_ERROR, "in the option `result`: ");
    use(uro_compile_expression(NULL, "1", &(uro_options){.reserved = {1}}));
    failed(TRY(uro_none()), URO_USAGE_ERROR, "reserved");
}

Test(expression, an_error_has_its_place_and_passes) {
    use_expression("n: Number", "const word = repeat('ab', 20)\nword + 1 / n");
    for (int round = 0; round < 2; round++) {
        failed(TRY(uro_integer(0)), URO_RUN_ERROR, "zero");
        cr_expect_eq(result.type, URO_NONE);
        cr_expect(uro_error(context)->line == 2 && uro_error(context)->column == 10);
        expect_text(EVALUATE(uro_integer(4)), "abababababababababababababababababababab0.25");
    }
}

Test(expression, bad_values_are_refused_by_name) {
    use_expression("n: Number, t: Time, s: Text", "s + n + t");
    uro_value n = uro_integer(1), t = uro_time(0), s = uro_text("");
    failed(TRY(uro_real(1), t, s), URO_USAGE_ERROR, "`n`: expected Number, but got a Real");
    failed(TRY(uro_words(URO_NUMBER, 1, 19), t, s), URO_USAGE_ERROR, "`n`");
    failed(TRY(uro_words(URO_NUMBER, 0, 0x7c00000000000000), t, s), URO_USAGE_ERROR, "`n`");
    failed(TRY(n, uro_time(INT64_MAX), s), URO_USAGE_ERROR, "`t`");
    failed(TRY(n, t, uro_text_of_length("", 1UL << 32)), URO_USAGE_ERROR, "`s`");
    failed(TRY(n, t, uro_text_of_length(NULL, 1)), URO_USAGE_ERROR, "`s`");
    failed(uro_evaluate(context, NULL, &result), URO_USAGE_ERROR, "expected 3 inputs");
    // 150 * 10^-2 as a decimal128
    expect_text(EVALUATE(uro_words(URO_NUMBER, 150, 6174UL << 49), t, s),
                "1.51 January 1970, 00:00:00");
}

Test(expression, a_buffer_may_be_used_again) {
    use_expression("s: Text", "at(s, 1500) + length(s)");
    char buffer[4000];
    memset(buffer, 'a', sizeof buffer);
    expect_text(EVALUATE(uro_text_of_length(buffer, sizeof buffer)), "a4000");
    for (size_t i = 0; i < sizeof buffer; i++)
        buffer[i] = "é"[i % 2];
    expect_text(EVALUATE(uro_text_of_length(buffer, sizeof buffer)), "é2000");
}

Test(expression, optionals_lists_and_records_go_in) {
    use_expression("n: Number?", "n otherwise -1");
    expect_text(EVALUATE(uro_none()), "-1");
    expect_text(EVALUATE(uro_integer(3)), "3");
    use_expression("l: List<Number>", "m = l; m.push(9); m[0] = 0; m");
    expect_text(EVALUATE(uro_list(VALUES(uro_integer(1), uro_decimal(25, 1)), 2)), "[0, 2.5, 9]");
    expect_text(EVALUATE(uro_list(NULL, 0)), "[0]");
    failed(TRY(uro_list(VALUES(uro_integer(1), uro_text("")), 2)), URO_USAGE_ERROR, "element 1");
    use_expression("l: List<Item>", "record Item { on: Logic, n: Number?, off: Logic }\nl");
    uro_value full = uro_record(VALUES(uro_logic(true), uro_integer(7), uro_logic(false)), 3);
    uro_value bare = uro_record(VALUES(uro_logic(false), uro_none(), uro_logic(true)), 3);
    uro_value items = EVALUATE(uro_list(VALUES(full, bare), 2));
    expect_text(uro_field(uro_element(items, 0), "n"), "7");
    cr_expect_eq(uro_field(uro_element(items, 1), "n").type, URO_NONE);
    cr_expect(uro_field(uro_element(items, 1), "off").as.logic);
    expect_text(uro_key(uro_element(items, 1), 2), "off");
    cr_expect_eq(uro_element(items, 2).type, URO_NONE);
}

Test(expression, maps_and_optionals_come_out) {
    use_expression("k: Text", "m = ['a' => [1], 'b' => [2, 3], 'c' => [4]]; remove k from m; m");
    uro_value map = EVALUATE(uro_text("b"));
    cr_assert(map.type == URO_MAP && uro_count(map) == 2);
    expect_text(uro_key(map, 1), "c");
    expect_text(uro_element(map, 1), "[4]");
    use_expression("s: Text", "parsenumber(s)");
    cr_expect_eq(EVALUATE(uro_text("x")).type, URO_NONE);
    cr_expect_eq(uro_to_double(EVALUATE(uro_text("0.5"))), 0.5);
}

Test(expression, conversions) {
    expect_text(uro_number_from_double(-0.1), "-0.1");
    expect_text(uro_number_from_text("1e30"), "1000000000000000000000000000000");
    expect_text(uro_decimal(-5, 20), "-0.00000000000000000005");
    expect_text(uro_duration(5400000), "1 hour 30 minutes");
    cr_expect_eq(uro_number_from_double(NAN).type, URO_NONE);
    cr_expect_eq(uro_number_from_text("1,5").type, URO_NONE);
    cr_expect_eq(uro_decimal(1, -7000).type, URO_NONE);
    cr_expect_eq(uro_time_from_fields(2023, 2, 29, 0, 0, 0).type, URO_NONE);
    int64_t cents;
    cr_expect(uro_to_decimal(uro_decimal(125, 1), 2, &cents) && cents == 1250);
    cr_expect_not(uro_to_decimal(uro_decimal(1255, 3), 2, &cents));
    cr_expect_not(uro_to_decimal(uro_integer(INT64_MAX), 1, &cents));
    uro_time_fields fields;
    cr_assert(uro_to_time_fields(uro_time(981173106), &fields));
    cr_expect_arr_eq(&fields, (&(uro_time_fields){2001, 2, 3, 4, 5, 6}), sizeof fields);
    char cut[3];
    cr_expect_eq(uro_to_text(uro_integer(12345), cut, sizeof cut), 5);
    cr_expect_str_eq(cut, "12");
}
