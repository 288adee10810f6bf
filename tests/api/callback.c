// Callbacks, as a host uses them.
#include "include/uro.h"

#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static void expect(bool holds, const char *condition, int line) {
    if (holds)
        return;
    fprintf(stderr, "callback.c:%d: %s\n", line, condition);
    exit(1);
}

static uro_status discount(uro_context *context, const uro_value *arguments, size_t count,
                           uro_value *result, void *calls) {
    EXPECT(count == 1 && arguments[0].type == URO_TEXT);
    ++*(int *)calls;
    if (arguments[0].as.text.length != 2)
        return uro_fail(context, "no such product");
    *result = uro_decimal(25, 2);
    return URO_OK;
}

static uro_status pick_last(uro_context *context, const uro_value *arguments, size_t count,
                            uro_value *result, void *data) {
    (void)context, (void)data;
    *result = arguments[count - 1];
    return URO_OK;
}

static uro_status give(uro_context *context, const uro_value *arguments, size_t count,
                       uro_value *result, void *value) {
    (void)context, (void)arguments, (void)count;
    *result = *(uro_value *)value;
    return URO_OK;
}

static uro_status next_letter(uro_context *context, const uro_value *arguments, size_t count,
                              uro_value *result, void *letter) {
    (void)context, (void)arguments, (void)count;
    ++*(char *)letter;
    *result = uro_text_of_length(letter, 1);
    return URO_OK;
}

// `expected` is the result, or `column: message`. It is evaluated twice in one context.
static void check(uro_callback callback, const char *source, const char *expected) {
    uro_options options = {.callbacks = &callback, .callback_count = 1};
    uro_script *script = uro_compile_expression("price: Number", source, &options);
    uro_context *context = uro_context_new(script);
    for (int i = 0; i < 2; i++) {
        char text[200];
        uro_value price = uro_integer(8);
        uro_value result;
        if (uro_evaluate(context, &price, &result) == URO_OK)
            uro_to_text(result, text, sizeof text);
        else
            snprintf(text, sizeof text, "%zu: %s", uro_error(context)->column,
                     uro_error(context)->message);
        expect(strcmp(text, expected) == 0, text, __LINE__);
    }
    uro_context_free(context);
    uro_free(script);
}

static void check_results(void) {
    uro_value value = uro_integer(3);
    check((uro_callback){"f(): Number", give, &value}, "f() / 2", "1.5");
    check((uro_callback){"f(): Text", give, &value}, "f()", "1: the host's `f` gave no Text");
    value = uro_time(INT64_MAX);
    check((uro_callback){"f(): Time", give, &value}, "f()",
          "1: the host's `f` gave an invalid Time");
    char letter = 'a';
    check((uro_callback){"f(): Text", next_letter, &letter}, "l = [f(), f()]; l[0] < l[1]", "1");
}

static void check_faulty(const char *signature) {
    uro_options options = {.callbacks = &(uro_callback){signature, give, NULL},
                           .callback_count = 1};
    uro_script *script = uro_compile_expression(NULL, "1", &options);
    EXPECT(uro_check(script) != URO_OK && uro_diagnostic_count(script) > 0);
    uro_free(script);
}

int main(void) {
    int calls = 0;
    uro_callback callback = {"discount(sku: Text): Number", discount, &calls};
    check(callback, "price * discount(upper('a1'))", "2");
    check(callback, "price * discount('a')", "9: no such product");
    EXPECT(calls == 4);

    uro_options options = {.callbacks = &callback, .callback_count = 1};
    const char *source = "1000 { expect discount('ab') = 0.25 }\nx = discount('')";
    uro_script *script = uro_compile("run.uro", source, strlen(source), &options);
    EXPECT(uro_run(script, 0, NULL, NULL) == URO_RUN_ERROR && calls == 1005);
    EXPECT(uro_diagnostic_at(script, 0)->line == 2);
    uro_free(script);

    check(
        (uro_callback){"f(a: Logic, b: Real, c: Number, d: Text, e: Text): Text", pick_last, NULL},
        "f(true, 1, 2, 'x', 'y' + price)", "y8");
    check((uro_callback){"f(a: Number, b: Real): Real", pick_last, NULL}, "f(1, 2.5)", "2.5");
    check((uro_callback){"f(a: Logic): Logic", pick_last, NULL}, "f(price > 9)", "0");
    check((uro_callback){"f(a: Number): Number", pick_last, NULL}, "f(1 / 3) = 1 / 3", "1");
    check(callback, "extern 'libm.so.6' function cbrt(x: Real): Real; cbrt(8)",
          "29: this script is not allowed to call C functions");
    check(callback,
          "function f(n: Number): Number { return n = 0 ? discount('') : f(n - 1) }; f(50000)",
          "48: no such product");
    check_results();
    check_faulty(NULL);
    check_faulty("");
    check_faulty("f(x)");
    check_faulty("f(l: List): Real");
    check_faulty("f(); print 1");
    check_faulty("f()\nprint 1");
    return 0;
}
