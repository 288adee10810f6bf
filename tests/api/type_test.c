// Rationals, complex numbers, bytes, sets, enumerations, range types, variants and function values
// at the border.
#include "tests/api/support.h"

SUITE(types);

Test(types, rationals_are_reduced_or_refused) {
    use_expression("q: Rational", "q");
    uro_value value = EVALUATE(uro_rational(6, -4));
    cr_assert_eq(value.type, URO_RATIONAL);
    cr_assert(value.as.rational.numerator == -3 && value.as.rational.denominator == 2);
    expect_text(value, "-3/2");
    expect_text(EVALUATE(uro_integer(5)), "5");
    expect_text(EVALUATE(uro_rational(0, INT64_MIN)), "0");
    failed(TRY(uro_rational(1, 0)), URO_USAGE_ERROR, "denominator is 0");
    failed(TRY(uro_rational(INT64_MIN, -1)), URO_USAGE_ERROR, "64 bits");
    cr_assert_eq(uro_to_text(uro_rational(1, 0), NULL, 0), -1);
}

Test(types, complex_numbers_and_bytes) {
    use_script("function turn(z: Complex): Complex { return z * 1j }\n"
               "function twice(b: Bytes): Bytes { return b + b }",
               (uro_options){0});
    uro_value value = CALL("turn", uro_complex(1, 2));
    cr_assert(value.as.complex_number.re == -2 && value.as.complex_number.im == 1);
    expect_text(CALL("turn", uro_real(3)), "0+3j");
    value = CALL("twice", uro_bytes("\0a", 2));
    cr_assert(value.type == URO_BYTES && value.as.bytes.length == 4);
    cr_assert_arr_eq(value.as.bytes.data, "\0a\0a", 4);
    expect_text(value, "b'\\x00a\\x00a'");
    cr_assert_eq(CALL("twice", uro_bytes(NULL, 0)).as.bytes.length, 0);
    failed(TRY_CALL("twice", uro_bytes(NULL, 1)), URO_USAGE_ERROR, "NULL");
    failed(TRY_CALL("twice", uro_text("a")), URO_USAGE_ERROR, "expected Bytes");
    cr_assert_null(uro_native(uro_find_function(script, "turn")));
}

Test(types, enumerations_and_sets) {
    use_expression("c: Colour", "enum Colour { red, green = 5, blue } set([c, Colour.blue, c])");
    uro_value value = EVALUATE(uro_enum("green"));
    cr_assert(value.type == URO_SET && uro_count(value) == 2);
    cr_assert_str_eq(uro_element(value, 0).as.member.name, "green");
    cr_assert_eq(uro_element(value, 1).as.member.value, 6);
    expect_text(uro_element(EVALUATE(uro_text("red")), 0), "red");
    failed(TRY(uro_enum("pink")), URO_USAGE_ERROR, "Colour has no member `pink`");
    failed(TRY(uro_enum(NULL)), URO_USAGE_ERROR, "no name");
    use_expression("n: Number", "enum One { only } One.only");
    expect_text(EVALUATE(uro_integer(0)), "only");
}

Test(types, range_types_are_checked) {
    use_script("function same(b: Byte): Byte { return b }\n"
               "function narrow(n: Number): Number { b: Byte = n; return b }\n"
               "function size(l: List<Byte>): Number { return count(l) }",
               (uro_options){0});
    expect_text(CALL("same", uro_decimal(255, 0)), "255");
    failed(TRY_CALL("same", uro_decimal(256, 0)), URO_USAGE_ERROR, "outside Byte");
    failed(TRY_CALL("same", uro_decimal(15, 1)), URO_USAGE_ERROR, "outside Byte");
    failed(TRY_CALL("size", uro_list(VALUES(uro_integer(-1)), 1)), URO_USAGE_ERROR, "element 0");
    failed(TRY_CALL("narrow", uro_integer(256)), URO_RUN_ERROR, "Byte");
    cr_assert_null(uro_native(uro_find_function(script, "same")));
}

Test(types, a_variant_takes_the_first_member_that_fits) {
    use_expression("v: Byte | Rational | List<Real> | List<Text> | none", "type(v)");
    expect_text(EVALUATE(uro_integer(7)), "Byte");
    expect_text(EVALUATE(uro_integer(700)), "Rational");
    expect_text(EVALUATE(uro_list(VALUES(uro_real(1)), 1)), "List<Real>");
    expect_text(EVALUATE(uro_none()), "none");
    EVALUATE(uro_list(VALUES(uro_text("a")), 1));
    failed(TRY(uro_text("a")), URO_USAGE_ERROR, "but got a Text");
}

Test(types, function_values_stay_inside) {
    use_script("record Holder { f: Function(): Number }\n"
               "function give(n: Number): Function(): Number {\n"
               "    return function(): Number { return n }\n"
               "}\n"
               "function take(h: Holder): Number { return 1 }\n"
               "function use(n: Number): Number { f = give(n); return f() }",
               (uro_options){0});
    failed(TRY_CALL("give", uro_integer(1)), URO_USAGE_ERROR, "function value");
    failed(TRY_CALL("take", uro_none()), URO_USAGE_ERROR, "function value");
    cr_assert_null(uro_find_function(script, "function"));
    expect_text(CALL("use", uro_integer(4)), "4");
}

// No loop runs here, and no function names itself.
Test(types, limits_hold_through_closures) {
    use_expression("n: Number", "record Knot { f: Function(Knot, Number): Number }\n"
                                "g = function(k: Knot, d: Number): Number {\n"
                                "    h = k.f; return d = 0 ? 1 : h(k, d - 1) + h(k, d - 1)\n"
                                "}\n"
                                "g(Knot(g), n)");
    expect_text(EVALUATE(uro_integer(10)), "1024");
    uro_limit_memory(context, 1 << 20);
    failed(TRY(uro_integer(-1)), URO_RUN_ERROR, "recurs");
    cr_assert_eq(uro_limit_time(context, 0.05), URO_OK);
    failed(TRY(uro_integer(90)), URO_RUN_ERROR, "time");
    cr_assert_eq(uro_limit_time(context, 0), URO_OK);
    expect_text(EVALUATE(uro_integer(3)), "8");
}

Test(types, signatures_for_c_refuse_them) {
    const char *const sources[] = {
        "export function f(q: Rational) {}",
        "export function f(b: Byte) {}",
        "export function f(): Complex { return 1j }",
        "export function f(b: Bytes) {}",
        "enum E { a } export function f(e: E) {}",
        "export function f(g: Function(): Real) {}",
        "extern \"libm.so.6\" function cabs(z: Complex): Real",
    };
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        use_script(sources[i], (uro_options){.allow = URO_ALLOW_EXTERN});
        cr_assert_eq(uro_check(script), URO_COMPILE_ERROR, "%s", sources[i]);
        cr_assert_not_null(strstr(uro_diagnostic_at(script, 0)->message, "cannot take or give"));
    }
}

static uro_status never_called(uro_context *caller, const uro_value *arguments, size_t count,
                               uro_value *answer, void *data) {
    (void)arguments, (void)count, (void)answer, (void)data;
    return uro_fail(caller, "it was called");
}

Test(types, a_callback_refuses_them) {
    uro_callback callback = {"half(q: Rational): Real", never_called, NULL};
    use_script("x = 1", (uro_options){.callbacks = &callback, .callback_count = 1});
    cr_assert_neq(uro_check(script), URO_OK);
    cr_assert_not_null(strstr(uro_diagnostic_at(script, 0)->message, "cannot take or give"));
}

static uro_status give_offset(uro_context *caller, const uro_value *arguments, size_t count,
                              uro_value *answer, void *data) {
    (void)caller, (void)count, (void)data;
    *answer = uro_integer(arguments[0].as.instant.offset);
    return URO_OK;
}

static void expect_moment(uro_moment moment) {
    cr_expect_eq(moment.timestamp, -1);
    cr_expect_eq(moment.offset, -3600);
}

Test(types, an_instant_reaches_a_host_without_its_fraction) {
    const uro_callback callback = {.signature = "seen(i: Instant): Integer",
                                   .function = give_offset};
    use_script("function read(t: Text): Instant { return parseinstant(t) otherwise instant(0) }\n"
               "function listed(t: Text): List<Instant?> { return [parseinstant(t)] }\n"
               "function passed(t: Text): Integer { return seen(read(t)) }\n",
               (uro_options){.callbacks = &callback, .callback_count = 1});
    uro_value text = uro_text("1969-12-31T22:59:59.75-01:00");
    expect_moment(CALL("read", text).as.instant);
    expect_moment(uro_element(CALL("listed", text), 0).as.instant);
    cr_expect_eq(CALL("passed", text).as.integer, -3600);
    typedef int Read(uro_context *, uro_string, uro_moment *);
    uro_moment moment;
    cr_assert_eq(
        ((Read *)uro_native(uro_find_function(script, "read")))(context, text.as.text, &moment),
        URO_OK);
    expect_moment(moment);
}
