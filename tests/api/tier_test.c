// A function that is called often gets optimised code, and nothing but its speed may show it.
#include "tests/api/support.h"

#include <stdio.h>

SUITE(tier);

// More than it takes to be hot.
enum { MANY_CALLS = 250000 };

// It grows whenever code is made.
static double linking(void) {
    return uro_seconds(script, URO_PHASE_LINK);
}

static int compiles_in_evaluations(int calls) {
    int compiles = 0;
    for (int i = 0; i < calls; i++) {
        double before = linking();
        if (TRY(uro_real(i), uro_real(0.5)) != URO_OK || result.as.real != i * 2.0 + 0.25)
            cr_assert_fail("call %d: %s", i, last_error());
        compiles += linking() != before;
    }
    return compiles;
}

Test(tier, a_hot_formula_is_compiled_once_more) {
    use_expression("x: Real, y: Real", "x / y + power(y, 2)");
    cr_expect_eq(compiles_in_evaluations(1000), 1);
    cr_expect_eq(compiles_in_evaluations(MANY_CALLS), 1);
    cr_expect_eq(compiles_in_evaluations(MANY_CALLS), 0);
    failed(TRY(uro_text("1"), uro_real(1)), URO_USAGE_ERROR, "`x`");
}

Test(tier, the_calls_of_all_contexts_count) {
    use_expression("x: Real, y: Real", "x / y + y * y");
    int compiles = 0;
    for (int i = 0; i < 10; i++) {
        uro_context_free(context);
        context = uro_context_new(script);
        compiles += compiles_in_evaluations(MANY_CALLS / 10);
    }
    cr_expect_eq(compiles, 2);
}

Test(tier, a_named_level_stays) {
    for (uro_level level = URO_O0; level <= URO_O3; level++) {
        use(uro_compile_expression("x: Real, y: Real", "x / y + y * y",
                                   &(uro_options){.level = level}));
        cr_expect_eq(compiles_in_evaluations(MANY_CALLS), 1);
    }
}

Test(tier, a_native_pointer_outlasts_the_change) {
    typedef int Formula(uro_context *, double, double, double *);
    use_expression("x: Real, y: Real", "x / y + y * y");
    uro_code code = uro_native(uro_expression(script));
    compiles_in_evaluations(MANY_CALLS);
    cr_expect_eq(uro_native(uro_expression(script)), code);
    double real;
    cr_assert_eq(((Formula *)code)(context, 3, 2, &real), URO_OK);
    cr_expect_eq(real, 5.5);
}

// Each has constants, a call of the C library and one of the runtime to be linked.
Test(tier, many_native_forms_live_side_by_side) {
    enum { FORMS = 20 };
    typedef int Formula(uro_context *, double, double *);
    uro_script *scripts[FORMS];
    Formula *formulas[FORMS];
    for (int i = 0; i < FORMS; i++) {
        char source[100];
        snprintf(source, sizeof source, "power(x, 3) + cos(x) * 0 + %d.5", i);
        scripts[i] = uro_compile_expression("x: Real", source, NULL);
        formulas[i] = (Formula *)uro_native(uro_expression(scripts[i]));
    }
    for (int i = 0; i < FORMS; i++) {
        use(scripts[i]); // which frees the one before
        double real;
        cr_expect(formulas[i](context, 2, &real) == URO_OK && real == 8.5 + i);
        cr_expect(formulas[i](context, 0x1p100, &real) == URO_OK && real == 0x1p300);
    }
}

static uro_status count_call(uro_context *caller, const uro_value *arguments, size_t count,
                             uro_value *given, void *calls) {
    (void)caller, (void)arguments, (void)count;
    *given = uro_integer(++*(int *)calls);
    return URO_OK;
}

Test(tier, constants_keep_their_values_and_errors_their_places) {
    int calls = 0;
    uro_callback callback = {"ticket(): Integer", count_call, &calls};
    use_script("const first = ticket()\nconst names = words('a b c')\n"
               "function label(n: Integer): Text {\n return upper(names[n]) + first }",
               (uro_options){.callbacks = &callback, .callback_count = 1});
    expect_text(CALL("label", uro_integer(0)), "A1");
    double before = linking();
    for (int i = 0; i < MANY_CALLS; i++)
        if (TRY_CALL("label", uro_integer(i % 3)) != URO_OK || result.as.text.length != 2 ||
            result.as.text.bytes[0] != 'A' + i % 3 || result.as.text.bytes[1] != '1')
            cr_assert_fail("call %d: %s", i, last_error());
    cr_expect_gt(linking(), before);
    cr_expect_eq(calls, 1);
    failed(TRY_CALL("label", uro_integer(7)), URO_RUN_ERROR, "7");
    cr_expect_eq(uro_error(context)->line, 4);
    expect_text(CALL("label", uro_integer(2)), "C2");
}
