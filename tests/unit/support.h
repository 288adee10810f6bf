// Runs a piece of a test in a fresh context, and gives back all that came of it.
//
//     TEST_IN_CONTEXT(text, upper) { ... context ... }     must end with no error and no leak
//
//     static void divide(Context *context) { ... }
//     Test(number, by_zero) { expect_error(divide, "division by zero"); }
#ifndef URO_TESTS_UNIT_SUPPORT_H
#define URO_TESTS_UNIT_SUPPORT_H

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "runtime/host/run.h"
#include "runtime/text/text.h"

enum { CAPTURE_SIZE = 4096 };

typedef struct {
    int status;
    bool leaked;
    Site site;
    char error[CAPTURE_SIZE]; // empty if there was none
    char output[CAPTURE_SIZE];
    char log[CAPTURE_SIZE];
} Outcome;

// A Sink's `write` that adds to a string of CAPTURE_SIZE bytes, as far as that has room.
static inline int capture(void *data, const char *bytes, size_t length) {
    size_t used = strlen(data);
    snprintf((char *)data + used, CAPTURE_SIZE - used, "%.*s", (int)length, bytes);
    return 0;
}

static inline Outcome run_in_context(void (*body)(Context *)) {
    Outcome outcome = {0};
    Context context;
    urt_context_open(&context);
    context.checks_leaks = true;
    context.script_path = "test.uro";
    context.streams.output = (Sink){.write = capture, .data = outcome.output};
    context.streams.log = (Sink){.write = capture, .data = outcome.log};
    outcome.status = urt_run(&context, body);
    outcome.leaked = outcome.status == RUN_LEAKED && context.error_message;
    outcome.site = context.error_site;
    if (context.error_message)
        snprintf(outcome.error, sizeof outcome.error, "%s", context.error_message);
    urt_context_close(&context);
    return outcome;
}

static inline void expect_success(void (*body)(Context *)) {
    Outcome outcome = run_in_context(body);
    cr_expect_eq(outcome.status, RUN_SUCCESS, "status %d: %s", outcome.status, outcome.error);
}

static inline void expect_error(void (*body)(Context *), const char *part) {
    Outcome outcome = run_in_context(body);
    cr_expect_eq(outcome.status, RUN_ERROR, "status %d: %s", outcome.status, outcome.error);
    cr_expect(strstr(outcome.error, part), "\"%s\" lacks \"%s\"", outcome.error, part);
}

#define TEST_IN_CONTEXT(suite, name)                                                               \
    static void suite##_##name##_body(Context *context);                                           \
    Test(suite, name) {                                                                            \
        expect_success(suite##_##name##_body);                                                     \
    }                                                                                              \
    static void suite##_##name##_body(__attribute__((unused)) Context *context)

static inline Text text_of(const char *string) {
    return text_view(string, strlen(string));
}

// Takes `actual` over.
static inline void expect_text(Context *context, Text actual, const char *expected) {
    cr_expect(text_equal(actual, text_of(expected)), "got \"%.*s\", expected \"%s\"",
              (int)actual.length, actual.length ? actual.bytes : "", expected);
    text_release(context, actual);
}

// SplitMix64, for seeded property tests.
static inline uint64_t next_random(uint64_t *state) {
    uint64_t word = *state += 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
}

#endif
