// Evaluates, compiles, cancels and switches tiers on several threads at once, for ThreadSanitizer
// to watch.
#include "include/uro.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 2000, HOT_ROUNDS = 250000 };

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "failed: %s\n", what);
    _Exit(1);
}

static bool is_text(uro_value value, const char *expected) {
    char text[64];
    return uro_to_text(value, text, sizeof text) >= 0 && strcmp(text, expected) == 0;
}

// The threads race to make the shared code, too.
static void *evaluate_shared(void *script) {
    uro_context *context = uro_context_new(script);
    require(uro_limit_time(context, 60) == URO_OK, "a time limit");
    for (int i = 0; i < ROUNDS; i++) {
        uro_value input = uro_integer(i % 3), result;
        uro_status status = uro_evaluate(context, &input, &result);
        require(i % 3 ? is_text(result, i % 3 == 1 ? "B6" : "C3") : status == URO_RUN_ERROR,
                "the shared expression");
        status = uro_call(context, uro_find_function(script, "letter"), &input, 1, &result);
        require(status == URO_OK && result.as.text.bytes[0] == 'A' + i % 3, "the shared function");
    }
    uro_context_free(context);
    return NULL;
}

// One thread gives the formula optimised code while the others are in the old.
static void *evaluate_until_hot(void *script) {
    uro_context *context = uro_context_new(script);
    for (int i = 0; i < HOT_ROUNDS; i++) {
        uro_value input = uro_real(i), result;
        require(uro_evaluate(context, &input, &result) == URO_OK && result.as.real == 2.0 * i + 1,
                "the hot formula");
    }
    uro_context_free(context);
    return NULL;
}

static void change_tier_under_threads(void) {
    uro_script *script = uro_compile_expression("x: Real", "2 * x + 1", NULL);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        require(!pthread_create(&threads[i], NULL, evaluate_until_hot, script), "a thread");
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    uro_free(script);
}

static void *compile_own(void *unused) {
    for (int i = 0; i < 3; i++) {
        uro_script *script = uro_compile_expression("n: Number", "sum(1..n)", NULL);
        uro_context *context = uro_context_new(script);
        uro_value input = uro_integer(100), result;
        uro_evaluate(context, &input, &result);
        require(is_text(result, "5050"), "a thread's own expression");
        uro_context_free(context);
        uro_free(script);
    }
    return unused;
}

typedef struct {
    uro_context *context;
    atomic_bool is_done;
} Target;

static void *keep_cancelling(void *data) {
    for (Target *target = data; !target->is_done; usleep(1000))
        uro_cancel(target->context);
    return NULL;
}

static void stop_endless_calls(void) {
    uro_script *script = uro_compile_expression("n: Integer", "while n > 0 { }\nn", NULL);
    Target target = {.context = uro_context_new(script)};
    uro_value endless = uro_integer(1), brief = uro_integer(0), result;
    pthread_t thread;
    require(pthread_create(&thread, NULL, keep_cancelling, &target) == 0, "a thread");
    for (int i = 0; i < 10; i++)
        require(uro_evaluate(target.context, &endless, &result) == URO_RUN_ERROR &&
                    strstr(uro_error(target.context)->message, "cancelled"),
                "cancelling");
    target.is_done = true;
    pthread_join(thread, NULL);
    uro_limit_time(target.context, 0.005);
    for (int i = 0; i < 10; i++) {
        require(uro_evaluate(target.context, &endless, &result) == URO_RUN_ERROR &&
                    strstr(uro_error(target.context)->message, "out of time"),
                "the time limit");
        require(uro_evaluate(target.context, &brief, &result) == URO_OK, "the call after it");
    }
    uro_context_free(target.context);
    uro_free(script);
}

// The script's exit status says whether its sums are right.
static void *run_shared(void *script) {
    uro_context *context = uro_context_new(script);
    for (int i = 0; i < 3; i++) {
        int status;
        require(uro_run_in(context, 0, NULL, &status) == URO_OK && status == 7, "a run in tiers");
    }
    uro_context_free(context);
    return NULL;
}

static void switch_tiers(const char *seed) {
    static const char source[] =
        "function twice(x: Number): Number { t = 0; 2 { t += x } return t }\n"
        "total = 0; for i in 1..20000 { total += twice(i) }\n"
        "expect total = 20000 * 20001 and count (1..50000 where this % 5 = 0) = 10000\n"
        "exit 7";
    setenv("URO_SWITCH", seed, 1);
    uro_script *script = uro_compile("tiers", source, strlen(source), NULL);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        require(!pthread_create(&threads[i], NULL, run_shared, script), "a thread");
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    require(uro_tiers(script).compiled_parts > 0, "a hot part");
    uro_free(script);
}

// LLVM sets up its statics with atomics that ThreadSanitizer cannot see, as LLVM is not built with
// it. So that is done before there are threads, and no report has to be suppressed.
static void set_up_llvm(void) {
    compile_own(NULL);
}

int main(void) {
    set_up_llvm();
    uro_script *shared =
        uro_compile_expression("n: Integer",
                               "const letters = words('a b c')\n"
                               "function letter(k: Integer): Text { return upper(letters[k]) }\n"
                               "letter(n) + 6 / n",
                               NULL);
    require(uro_check(shared) == URO_OK, "compiling");
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        require(!pthread_create(&threads[i], NULL, i % 2 ? evaluate_shared : compile_own, shared),
                "a thread");
    stop_endless_calls();
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    uro_free(shared);
    switch_tiers("1"); // the runs wait for each part
    switch_tiers("4"); // they go on meanwhile
    switch_tiers("");  // by the accounts
    change_tier_under_threads();
    return 0;
}
