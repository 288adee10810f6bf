// What the fuzz targets share. A target aborts on a wrong answer, so that libFuzzer keeps the
// input.
#ifndef URO_TESTS_FUZZ_FUZZ_H
#define URO_TESTS_FUZZ_FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/host/run.h"
#include "runtime/text/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// For the references and mutators, whose branches should neither guide nor slow the search.
#define UNGUIDED __attribute__((no_sanitize("coverage")))

#define REQUIRE(condition) ((condition) ? (void)0 : fail_requirement(#condition, __LINE__))

__attribute__((noreturn)) static inline void fail_requirement(const char *condition, int line) {
    fprintf(stderr, "requirement failed on line %d: %s\n", line, condition);
    abort();
}

// A copy in a block of exactly its size, so that reading past either end is seen.
static inline Text exact_copy(Text text) {
    char *bytes = malloc(text.length);
    REQUIRE(bytes);
    memcpy(bytes, text.bytes, text.length);
    return text_view(bytes, text.length);
}

// Takes what precedes the first `separator` off `*input`, or else all of it, as an exact copy.
static inline Text take_field(Text *input, char separator) {
    const char *end = memchr(input->bytes, separator, input->length);
    size_t length = end ? (size_t)(end - input->bytes) : input->length;
    Text field = exact_copy(text_view(input->bytes, length));
    length += end != NULL;
    *input = text_view(input->bytes + length, input->length - length);
    return field;
}

static inline void free_copy(Text copy) {
    free((char *)copy.bytes);
}

// A run with data for its body, which casts its Context back to this.
typedef struct {
    Context context;
    void *data;
    char log[512]; // the start of it
} Trial;

static inline int keep_log(void *data, const char *bytes, size_t length) {
    Trial *trial = data;
    size_t used = strlen(trial->log);
    snprintf(trial->log + used, sizeof trial->log - used, "%.*s", (int)length, bytes);
    return 0;
}

// Returns false if the body ends in a run-time error. It may not leak. `errors` gets the message,
// unless it is NULL.
static inline bool run_reported_trial(void (*body)(Context *), void *data, FILE *errors) {
    Trial trial = {.data = data};
    urt_context_open(&trial.context);
    trial.context.checks_leaks = true;
    trial.context.script_path = "fuzz.uro";
    trial.context.streams.log = (Sink){.write = keep_log, .data = &trial};
    REQUIRE(urt_read_environment(&trial.context));
    int status = urt_run(&trial.context, body);
    REQUIRE(status == RUN_SUCCESS || status == RUN_ERROR);
    if (errors && status == RUN_ERROR)
        REQUIRE(fputs(trial.context.error_message, errors) >= 0);
    urt_context_close(&trial.context);
    return status == RUN_SUCCESS;
}

static inline bool run_trial(void (*body)(Context *), void *data) {
    return run_reported_trial(body, data, NULL);
}

#endif
