// What the tests of uro.h share. Each runs in a process of its own, with one script and one
// context.
#ifndef URO_TESTS_API_SUPPORT_H
#define URO_TESTS_API_SUPPORT_H

#include "include/uro.h"

#include <criterion/criterion.h>

static uro_script *script;
static uro_context *context;

static inline void close_script(void) {
    uro_context_free(context);
    uro_free(script);
    context = NULL;
    script = NULL;
}

#define SUITE(name) TestSuite(name, .fini = close_script, .timeout = 120)

static inline void use(uro_script *compiled) {
    close_script();
    script = compiled;
    context = uro_context_new(script);
    cr_assert_not_null(context);
}

static inline void use_expression(const char *inputs, const char *source) {
    use(uro_compile_expression(inputs, source, &(uro_options){.verify = true}));
}

static inline void use_script(const char *source, uro_options options) {
    options.verify = true;
    use(uro_compile("test.uro", source, strlen(source), &options));
}

static inline const char *last_error(void) {
    return uro_error(context) ? uro_error(context)->message : "(no error)";
}

static inline uro_value succeeded(uro_status status, const uro_value *result) {
    cr_assert_eq(status, URO_OK, "%s", last_error());
    cr_assert_null(uro_error(context));
    return *result;
}

static inline void failed(uro_status status, uro_status expected, const char *words) {
    cr_assert_eq(status, expected, "status %d: %s", status, last_error());
    cr_assert_not_null(strstr(last_error(), words), "`%s` lacks `%s`", last_error(), words);
}

static inline void expect_text(uro_value value, const char *expected) {
    char text[200];
    cr_assert_eq(uro_to_text(value, text, sizeof text), (ptrdiff_t)strlen(expected), "%s", text);
    cr_assert_str_eq(text, expected);
}

static uro_value result;

#define VALUES(...) ((uro_value[]){__VA_ARGS__})
#define COUNT(...) (sizeof VALUES(__VA_ARGS__) / sizeof(uro_value))
#define TRY(...) uro_evaluate(context, VALUES(__VA_ARGS__), &result)
#define EVALUATE(...) succeeded(TRY(__VA_ARGS__), &result)
#define TRY_CALL(name, ...)                                                                        \
    uro_call(context, uro_find_function(script, name), VALUES(__VA_ARGS__), COUNT(__VA_ARGS__),    \
             &result)
#define CALL(name, ...) succeeded(TRY_CALL(name, __VA_ARGS__), &result)

#endif
