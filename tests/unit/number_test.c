// Numbers by example. The long expected values come from Python's decimal module.
#include "runtime/number/number.h"

#include "tests/unit/support.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static Number number(const char *literal) {
    Number result;
    cr_assert(urt_number_parse(literal, strlen(literal), &result), "%s", literal);
    return result;
}

static void expect_number(Number actual, const char *expected) {
    char text[NUMBER_TEXT_MAX];
    urt_number_write(actual, text);
    cr_expect(urt_number_equal(actual, number(expected)), "got %.80s, expected %s", text, expected);
}

static void expect_30_digits(Context *context, Number actual, const char *expected) {
    Number ratio = urt_number_divide(context, 0, actual, number(expected));
    expect_number(urt_number_round(context, 0, ratio, 30), "1");
}

TEST_IN_CONTEXT(number, text) {
    static const char *const cases[][2] = {
        {"-0.0", "0"},
        {"1.50", "1.5"},
        {".5", "0.5"},
        {"5.", "5"},
        {"1E3", "1000"},
        {"-1e-18", "-0.000000000000000001"},
        {"12e-21", "0.000000000000000000012"},
        {"-9223372036854775808", "-9223372036854775808"},
        {"1e20", "100000000000000000000"},
        {"12345678901234567890.5", "12345678901234567890.5"},
        {"9e-6144", "0"},
        {"0e99999999999999999999", "0"},
        {"1e-99999999999999999999", "0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_text(context, urt_number_append(context, (Text){0}, number(cases[i][0])),
                    cases[i][1]);
    expect_text(context, urt_integer_append(context, TEXT_LITERAL("n="), -40), "n=-40");

    char text[NUMBER_TEXT_MAX];
    Number longest = number("-1.000000000000000000000000000000001e-6143");
    cr_expect_eq(urt_number_write(longest, text), NUMBER_TEXT_MAX - 1);
    cr_expect_eq(urt_number_write(number("9e6144"), text), 6145);
}

Test(number, refuses_malformed_and_huge_literals) {
    static const char *const cases[] = {"",
                                        "-",
                                        ".",
                                        "e5",
                                        "1e",
                                        "1e+",
                                        "1.2.3",
                                        "+-1",
                                        " 1",
                                        "1x",
                                        "nan",
                                        "1e6145",
                                        "9.9999999999999999999999999999999995e6144",
                                        "1e99999999999999999999"};
    Number result;
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_expect_not(urt_number_parse(cases[i], strlen(cases[i]), &result), "%s", cases[i]);
}

Test(number, the_millionth_digit_breaks_a_tie) {
    enum { LENGTH = 1000000 };
    static char digits[LENGTH + 1];
    memset(digits, '0', LENGTH);
    digits[0] = '1';
    digits[1] = '.';
    digits[35] = '5';
    expect_number(number(digits), "1");
    digits[LENGTH - 1] = '1';
    expect_number(number(digits), "1.000000000000000000000000000000001");
}

TEST_IN_CONTEXT(number, from_text) {
    static const char *const cases[][2] = {
        {" 1.5\t", "1.5"}, {"\u00a0-3\u00a0", "-3"}, {"+2e3", "2000"}, {"", "0"},
        {"  ", "0"},       {"12abc", "0"},           {"1 2", "0"},     {"-", "0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_number(urt_number_from_text(context, 0, text_of(cases[i][0])), cases[i][1]);
}

TEST_IN_CONTEXT(number, ends_of_the_range) {
    expect_number(urt_number_divide(context, 0, number("1e-6143"), number("2")), "0");
    expect_number(urt_number_subtract(context, 0, number("1.5e-6143"), number("1e-6143")), "0");
    expect_number(urt_number_add(context, 0, number("9e6144"), number("1e-6143")), "9e6144");
    expect_number(urt_number_remainder(context, 0, number("1e6144"), number("7")), "1");
    expect_number(urt_number_round(context, 0, number("9e6144"), INT64_MIN), "0");
    expect_number(urt_number_round(context, 0, number("1e-6143"), INT64_MAX), "1e-6143");
    expect_number(urt_number_exp(context, number("-1e30")), "0");
}

Test(number, to_double) {
    cr_expect_eq(urt_number_to_double(number("0.1")), 0.1);
    cr_expect_eq(urt_number_to_double(number("-1.00000000000000000000001e300")), -1e300);
}

TEST_IN_CONTEXT(number, formats) {
    expect_text(context, urt_number_fixed(context, number("3"), 2), "3.00");
    expect_text(context, urt_number_fixed(context, number("1.005"), 2), "1.01");
    expect_text(context, urt_number_fixed(context, number("-0.004"), 2), "0.00");
    expect_text(context, urt_number_fixed(context, number("-2.5"), 0), "-3");
    expect_text(context, urt_number_fixed(context, number("0.5"), 3), "0.500");
    expect_text(context, urt_number_fixed(context, number("1250"), -2), "1300");
    expect_text(context, urt_number_fill(context, number("-7"), 4), "-007");
    expect_text(context, urt_number_fill(context, number("123"), INT64_MIN), "123");
    expect_text(context, urt_number_hex(context, number("0")), "0");
    expect_text(context, urt_number_hex(context, number("-255.9")), "-ff");
    expect_text(context, urt_number_hex(context, number("1e20")), "56bc75e2d63100000");
    expect_text(context, urt_number_binary(context, number("5")), "101");
    expect_text(context, urt_number_binary(context, number("-0.5")), "0");
}

TEST_IN_CONTEXT(number, exact_powers) {
    static const char *const cases[][3] = {
        {"2", "-2", "0.25"},
        {"2", "64", "18446744073709551616"},
        {"25", "-31", "4.611686018427387904e-44"},
        {"-2", "111", "-2596148429267413814265248164610048"},
        {"-0.5", "-3", "-8"},
        {"3", "-5", "0.004115226337448559670781893004115226"},
        {"1.05", "12", "1.795856326022129150390625"},
        {"10", "6144", "1.000000000000000000000000000000000e6144"},
        {"0.1", "6143", "1e-6143"},
        {"-1", "1e30", "1"},
        {"-1", "9223372036854775807", "-1"},
        {"16", "0.5", "4.000000000000000000000000000000000"},
        {"7", "0", "1"},
        {"2", "-48", "3.552713678800500929355621337890625e-15"},
        {"0", "0", "1"},
        {"0", "2.5", "0"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_number(urt_number_power(context, number(cases[i][0]), number(cases[i][1])),
                      cases[i][2]);
}

TEST_IN_CONTEXT(number, inexact_powers) {
    static const char *const cases[][3] = {
        {"1.000000453", "-1875746023", "9.428419212590424045055933910822977e-370"},
        {"0.999999999999998", "4093293209799768914.5", "4.080302334567800846915847150850725e-3556"},
        {"0.9999999999999999999999999999999999", "1e38",
         "1.135483865314736098540938875065681e-4343"},
        {"-1.5", "1001", "-1.850760895359260218841158649230170e176"},
        {"2.5", "3.7", "29.67413253642085448085222160669751"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_30_digits(context,
                         urt_number_power(context, number(cases[i][0]), number(cases[i][1])),
                         cases[i][2]);
    expect_number(urt_number_power(context, number("2"), number("-1e50")), "0");
}

TEST_IN_CONTEXT(number, factorials_are_correctly_rounded) {
    static const char *const cases[][2] = {
        {"0", "1"},
        {"20", "2432902008176640000"},
        {"21", "51090942171709440000"},
        {"31", "8222838654177922817725562880000000"},
        {"40", "8.159152832478977343456112695961159e47"},
        {"100", "9.332621544394415268169923885626670e157"},
        {"1000", "4.023872600770937735437024339230040e2567"},
        {"2123", "1.479907299403249333203306687281203e6143"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_number(urt_number_factorial(context, number(cases[i][0])), cases[i][1]);
}

TEST_IN_CONTEXT(number, functions) {
    static const struct {
        Number (*function)(Context *, Number);
        const char *argument, *expected;
    } cases[] = {
        {urt_number_ln, "2", "0.6931471805599453094172321214581766"},
        {urt_number_ln, "1.000000000000000000001", "9.999999999999999999995000000000000e-22"},
        {urt_number_exp, "1", "2.718281828459045235360287471352662"},
        {urt_number_exp, "-700.5", "5.980196118639791206412107330495100e-305"},
        {urt_number_exp, "14000", "1.326620321137711275937776890335631e6080"},
        {urt_number_log10, "2", "0.3010299956639811952137388947244930"},
        {urt_number_sqrt, "1e-6143", "3.162277660168379331998893544432719e-3072"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_30_digits(context, cases[i].function(context, number(cases[i].argument)),
                         cases[i].expected);
    expect_30_digits(context, urt_number_power(context, number("1.0000001"), number("1e9")),
                     "2.688103701264923810505600301477504e43");
    expect_number(urt_number_sqrt(context, number("2")), "1.414213562373095048801688724209698");
    expect_number(urt_number_log10(context, number("0.0010")), "-3");
    expect_number(urt_number_pi(), "3.14159265358979323846264338327950288419");
    expect_number(urt_number_e(), "2.71828182845904523536028747135266249775");
    expect_number(urt_number_golden_ratio(), "1.61803398874989484820458683436563811772");
    expect_number(urt_number_petabytes(context, 0, number("1")), "1125899906842624");
}

#define TEST_ERROR(name, call, message)                                                            \
    static void name(Context *context) {                                                           \
        call;                                                                                      \
    }                                                                                              \
    Test(number, name) {                                                                           \
        expect_error(name, message);                                                               \
    }

TEST_ERROR(zero_divisor, urt_number_divide(context, 0, number("0"), number("0")),
           "division by zero")
TEST_ERROR(zero_modulus, urt_number_remainder(context, 0, number("1"), (Number){0, 2}),
           "division by zero")
TEST_ERROR(huge_sum, urt_number_add(context, 0, number("9e6144"), number("1e6144")), "overflow")
TEST_ERROR(huge_product, urt_number_multiply(context, 0, number("1e6144"), number("10")),
           "overflow")
TEST_ERROR(huge_rounding, urt_number_round(context, 0, number("9.5e6144"), -6144), "overflow")
TEST_ERROR(huge_text, urt_number_from_text(context, 0, text_of("1e7000")), "overflow")
TEST_ERROR(huge_power, urt_number_power(context, number("2"), number("1e10")), "overflow")
TEST_ERROR(huge_factorial, urt_number_factorial(context, number("1e100")), "overflow")
TEST_ERROR(first_huge_factorial, urt_number_factorial(context, number("2124")), "overflow")
TEST_ERROR(huge_hex, urt_number_hex(context, number("4e38")), "128 bits")
TEST_ERROR(fractional_factorial, urt_number_factorial(context, number("2.5")), "whole")
TEST_ERROR(negative_root, urt_number_sqrt(context, number("-1")), "square root")
TEST_ERROR(zero_logarithm, urt_number_ln(context, number("0")), "logarithm")
TEST_ERROR(negative_base, urt_number_power(context, number("-8"), number("0.3")), "whole power")
TEST_ERROR(zero_base, urt_number_power(context, number("0"), number("-1")), "division by zero")
