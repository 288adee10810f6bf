// Fuzzes the readers of times and durations. An input is two lines: a text and a pattern. What is
// read must be in range and be written as a text that reads back, and ISO dates must agree with
// `timegm`.
#include <time.h>

#include "runtime/time/duration.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"
#include "runtime/time/time_format.h"
#include "tests/fuzz/fuzz.h"

typedef struct {
    Text text, pattern;
} Question;

static void check_round_trips(Context *context, Time time) {
    REQUIRE(time >= TIME_FIRST && time <= TIME_LAST);
    Time again;
    Text written = urt_time_append(context, TEXT_LITERAL(""), time);
    REQUIRE(urt_time_parse(context, written, &again) && again == time);
    text_release(context, written);
    Text pattern = TEXT_LITERAL("%a %e %b %Y %I:%M:%S %p");
    written = urt_time_format(context, time, pattern);
    REQUIRE(urt_time_parse_pattern(context, written, pattern, &again) && again == time);
    text_release(context, written);
}

static void check_instant(Context *context, Instant instant) {
    Instant again;
    Text written = urt_instant_append(context, TEXT_LITERAL(""), instant);
    REQUIRE(urt_instant_parse(context, written, &again) && again.timestamp == instant.timestamp &&
            again.detail == instant.detail);
    text_release(context, written);
}

static void check_iso(Text text, Time time) {
    char string[32], expected[80];
    struct tm fields;
    REQUIRE(text.length < sizeof string && gmtime_r(&(time_t){time}, &fields));
    memcpy(string, text.bytes, text.length);
    string[10] = 'T';
    snprintf(expected, sizeof expected, "%04d-%02d-%02dT%02d:%02d:%02d", fields.tm_year + 1900,
             fields.tm_mon + 1, fields.tm_mday, fields.tm_hour, fields.tm_min, fields.tm_sec);
    REQUIRE(memcmp(string, expected, text.length) == 0);
}

static void read_freely(Context *context) {
    Text text = ((Question *)((Trial *)context)->data)->text;
    Time time, again;
    if (urt_time_parse_iso(text.bytes, text.length, &time)) {
        check_iso(text, time);
        REQUIRE(urt_time_parse(context, text, &again) && again == time);
    }
    if (urt_time_parse(context, text, &time))
        check_round_trips(context, time);
    Instant instant;
    if (urt_instant_parse(context, text, &instant))
        check_instant(context, instant);
    Duration duration, reread;
    bool has_duration = urt_duration_parse(text, &duration);
    if (!has_duration && text.length == sizeof duration) {
        memcpy(&duration, text.bytes, sizeof duration);
        has_duration = true;
    }
    if (has_duration) {
        Text written = urt_duration_append(context, TEXT_LITERAL(""), duration);
        REQUIRE(urt_duration_parse(written, &reread) && reread == duration);
        text_release(context, written);
    }
}

// A wrong pattern ends this with an error. A pattern may lose fields or run them together, so what
// it writes need not read back.
static void read_by_pattern(Context *context) {
    const Question *question = ((Trial *)context)->data;
    Instant instant;
    if (urt_instant_parse_pattern(context, question->text, question->pattern, &instant))
        check_instant(context, instant);
    Time time = TIME_LAST;
    if (urt_time_parse_pattern(context, question->text, question->pattern, &time))
        check_round_trips(context, time);
    else
        time = question->text.length % 2 ? TIME_FIRST : TIME_LAST;
    Text written = urt_time_format(context, time, question->pattern);
    if (urt_time_parse_pattern(context, written, question->pattern, &time))
        check_round_trips(context, time);
    text_release(context, written);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = text_view((const char *)data, size);
    Question question = {.text = take_field(&input, '\n')};
    question.pattern = exact_copy(input);
    REQUIRE(run_trial(read_freely, &question));
    run_trial(read_by_pattern, &question);
    free_copy(question.text);
    free_copy(question.pattern);
    return 0;
}
