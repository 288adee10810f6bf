// Calling a script's functions: with an array of values, and as plain C.
#include "tests/api/support.h"

SUITE(function);

Test(function, arguments_beyond_the_registers) {
    use_script(
        "function mix(a: Logic, b: Text, c: Number, d: Real, e: Text, f: Integer, g: Number,"
        " h: Duration): Text { return b + a + '|' + c + '|' + d + e + f + '|' + g + '|' + h }",
        (uro_options){0});
    expect_text(CALL("mix", uro_logic(true), uro_text("b"), uro_decimal(15, 1), uro_real(0.25),
                     uro_text("e"), uro_integer(-6), uro_integer(7), uro_duration(2000)),
                "b1|1.5|0.25e-6|7|2 seconds");
}

Test(function, each_has_the_constants_and_no_statement_runs) {
    use_script("const squares = [1, 4, 9]\nconst label = upper('n')\nfail 'it ran'\n"
               "function square(n: Integer): Number { return squares[n - 1] }\n"
               "function named(l: List<Integer>): List { return l -> label + this }",
               (uro_options){0});
    for (int round = 0; round < 2; round++) {
        expect_text(CALL("square", uro_integer(3)), "9");
        expect_text(uro_element(CALL("named", uro_list(VALUES(uro_integer(5)), 1)), 0), "N5");
        expect_text(CALL("square", uro_integer(2)), "4");
        failed(TRY_CALL("square", uro_integer(9)), URO_RUN_ERROR, "8");
    }
    failed(uro_run_in(context, 0, NULL, NULL), URO_RUN_ERROR, "it ran");
    expect_text(CALL("square", uro_integer(1)), "1");
}

Test(function, one_that_grows_its_parameters_leaves_the_hosts_values_alone) {
    use_script(
        "function longer(l: List<Integer>, t: Text): List { return (l with [2]) -> t + this }\n"
        "function marked(t: Text): Text { return t + '!' + 1 }\n"
        "function twice(l: List<Integer>): List<Integer> { l.push(l[0]); return l }",
        (uro_options){0});
    uro_value list = uro_list(VALUES(uro_integer(5)), 1);
    char text[] = "ab";
    for (int round = 0; round < 2; round++) {
        expect_text(uro_element(CALL("longer", list, uro_text(text)), 1), "ab2");
        expect_text(CALL("marked", uro_text_of_length(text, 1)), "a!1");
        cr_expect_eq(uro_count(CALL("twice", list)), 2);
    }
}

Test(function, plain_c) {
    use_expression("x: Real, y: Real", "x * x + y");
    double real;
    cr_assert_eq(((int (*)(uro_context *, double, double, double *))uro_native(
                     uro_expression(script)))(context, 3, 0.5, &real),
                 URO_OK);
    cr_expect_eq(real, 9.5);

    use_expression("s: Text, n: Number", "upper(s) + 1 / n");
    typedef int Label(uro_context *, uro_string, uro_number, uro_native_text *);
    Label *label = (Label *)uro_native(uro_expression(script));
    uro_native_text text;
    failed(label(context, (uro_string){"a", 1}, (uro_number){0, 0}, &text), URO_RUN_ERROR, "zero");
    cr_assert_eq(label(context, (uro_string){"a", 1}, (uro_number){2, 0}, &text), URO_OK);
    expect_text(uro_text_of_length(text.bytes, text.length), "A0.5");
}

Test(function, refusals) {
    use_script("x = 3\nconst late = x\nfunction bump(ref n: Number) { n += 1 }\n"
               "function waits(n: Number): Number { return n + late }\n"
               "function leaves(n: Number) { exit n }\n"
               "function total(l: List<Number>): Number { return sum(l) }",
               (uro_options){0});
    failed(TRY_CALL("bump", uro_integer(1)), URO_USAGE_ERROR, "`ref`");
    failed(TRY_CALL("waits", uro_integer(1)), URO_USAGE_ERROR, "`late`");
    failed(TRY_CALL("leaves", uro_integer(0)), URO_RUN_ERROR, "`exit`");
    failed(TRY_CALL("missing", uro_integer(0)), URO_USAGE_ERROR, "no such function");
    failed(TRY_CALL("leaves", uro_none(), uro_none()), URO_USAGE_ERROR, "expected 1 input");
    failed(TRY(uro_none()), URO_USAGE_ERROR, "expression");
    cr_expect_null(uro_native(uro_find_function(script, "total")));
    expect_text(CALL("total", uro_list(NULL, 0)), "0");

    uro_script *other = uro_compile_expression(NULL, "1", NULL);
    failed(uro_call(context, uro_expression(other), NULL, 0, NULL), URO_USAGE_ERROR, "another");
    uro_free(other);
}
