// The child of a fork can use all that it inherits, whatever the other threads were doing.
#include "tests/api/support.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

SUITE(fork);

static const char endless[] = "while n > 0 { }\nn + 1";

// Criterion cannot report from a child, so that gives the number of the check that failed.
#define IN_CHILD(condition) ((condition) ? (void)0 : _exit(__LINE__ % 250 + 1))

static void in_child(void (*work)(void)) {
    pid_t child = fork();
    cr_assert_geq(child, 0);
    if (child == 0) {
        alarm(60);
        work();
        _exit(0);
    }
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    cr_assert(WIFEXITED(status), "the child had signal %d", WTERMSIG(status));
    cr_assert_eq(WEXITSTATUS(status), 0, "the child failed in line %d", WEXITSTATUS(status) - 1);
}

static void keep_limit(void) {
    IN_CHILD(TRY(uro_integer(1)) == URO_RUN_ERROR && strstr(last_error(), "the limit is 0.05 s"));
    IN_CHILD(TRY(uro_integer(0)) == URO_OK && uro_to_double(result) == 1);
}

static void change_limit(void) {
    IN_CHILD(uro_limit_time(context, 0.02) == URO_OK);
    IN_CHILD(TRY(uro_integer(1)) == URO_RUN_ERROR && strstr(last_error(), "the limit is 0.02 s"));
    IN_CHILD(uro_limit_time(context, 0) == URO_OK);
}

static void use_and_free(void) {
    keep_limit();
    close_script();
}

static void fork_again(void) {
    keep_limit();
    if (fork() == 0)
        return keep_limit();
    int status;
    IN_CHILD(wait(&status) > 0 && status == 0);
}

Test(fork, a_time_limit_is_inherited) {
    use_expression("n: Integer", endless);
    cr_assert_eq(uro_limit_time(context, 0.05), URO_OK);
    in_child(keep_limit);
    expect_text(EVALUATE(uro_integer(0)), "1");
    in_child(keep_limit);
    in_child(change_limit);
    in_child(close_script);
    in_child(use_and_free);
    in_child(fork_again);
    failed(TRY(uro_integer(1)), URO_RUN_ERROR, "out of time");
}

static sem_t has_come, may_go;

static void wait_for_test(void) {
    sem_post(&has_come);
    sem_wait(&may_go);
}

static uro_status stand_still(uro_context *caller, const uro_value *arguments, size_t count,
                              uro_value *value, void *data) {
    (void)caller, (void)count, (void)value, (void)data;
    if (arguments[0].as.integer < 0)
        wait_for_test();
    return URO_OK;
}

static void *call_and_stand_still(void *unused) {
    uro_value own;
    uro_evaluate(context, VALUES(uro_integer(-1)), &own);
    return unused;
}

static void fork_beside(void *(*work)(void *), void (*child)(void)) {
    pthread_t thread;
    cr_assert(sem_init(&has_come, 0, 0) == 0 && sem_init(&may_go, 0, 0) == 0);
    cr_assert_eq(pthread_create(&thread, NULL, work, NULL), 0);
    sem_wait(&has_come);
    in_child(child);
    sem_post(&may_go);
    pthread_join(thread, NULL);
}

Test(fork, a_context_that_was_in_a_call_is_free_again) {
    uro_callback callback = {"pause(n: Integer)", stand_still, NULL};
    use(uro_compile_expression(
        "n: Integer", "t = repeat('x', 999 + n)\npause(n)\nwhile n > 0 { }\nlength(t) - 998",
        &(uro_options){.callbacks = &callback, .callback_count = 1}));
    cr_assert_eq(uro_limit_time(context, 0.05), URO_OK);
    fork_beside(call_and_stand_still, use_and_free);
    fork_beside(call_and_stand_still, change_limit);
    fork_beside(call_and_stand_still, close_script);
}

static bool works_anew(void) {
    uro_script *own =
        uro_compile_expression("n: Integer", "now > 1 january 2020 ? n * 3 : 0", NULL);
    uro_context *caller = uro_context_new(own);
    uro_value value;
    bool works = uro_limit_time(caller, 60) == URO_OK &&
                 uro_evaluate(caller, VALUES(uro_integer(14)), &value) == URO_OK &&
                 uro_to_double(value) == 42;
    uro_context_free(caller);
    uro_free(own);
    return works;
}

static void compile_anew(void) {
    IN_CHILD(works_anew());
}

static void report_slowly(const uro_diagnostic *diagnostic, void *data) {
    (void)diagnostic, (void)data;
    wait_for_test();
}

static void *compile_a_mistake(void *unused) {
    uro_free(uro_compile_expression("", "prise", &(uro_options){.report = report_slowly}));
    return unused;
}

// As with Python's lock, which the forking thread holds and a callback needs.
Test(fork, it_does_not_wait_for_the_host) {
    fork_beside(compile_a_mistake, compile_anew);
}

static atomic_bool must_stop;
static atomic_int failure_count;

static void *keep_compiling(void *unused) {
    while (!must_stop)
        failure_count += !works_anew();
    return unused;
}

// The loop is hot, so each run has the optimiser's thread.
static bool runs_right(void) {
    uro_context *own = uro_context_new(script);
    int status = 0;
    uro_run_in(own, 0, NULL, &status);
    uro_context_free(own);
    return status == 7;
}

static void *keep_running(void *unused) {
    while (!must_stop)
        failure_count += !runs_right();
    return unused;
}

static void use_everything(void) {
    IN_CHILD(works_anew() && runs_right());
    close_script();
}

Test(fork, while_other_threads_compile) {
    for (int round = 0; round < 3; round++) {
        use_script("n = 0\n3kk { n = (n * 31 + 7) % 1000 }\nexit n >= 0 ? 7 : 1", (uro_options){0});
        pthread_t threads[2];
        must_stop = false;
        cr_assert_eq(pthread_create(&threads[0], NULL, keep_compiling, NULL), 0);
        cr_assert_eq(pthread_create(&threads[1], NULL, keep_running, NULL), 0);
        for (int i = 0; i < 5; i++) {
            usleep((useconds_t)(1000 * (1 + round + 3 * i)));
            in_child(use_everything);
        }
        must_stop = true;
        pthread_join(threads[0], NULL);
        pthread_join(threads[1], NULL);
    }
    cr_expect_eq(failure_count, 0);
}

static int drawn[2];

static void send_a_draw(void) {
    IN_CHILD(TRY(uro_integer(0)) == URO_OK);
    IN_CHILD(write(drawn[1], &result.as.real, sizeof(double)) == sizeof(double));
}

Test(fork, children_draw_numbers_of_their_own) {
    unsetenv("URO_SEED");
    use_expression("n: Integer", "random() + Real(n)");
    EVALUATE(uro_integer(0));
    cr_assert_eq(pipe(drawn), 0);
    in_child(send_a_draw);
    in_child(send_a_draw);
    double draws[2];
    cr_assert_eq(read(drawn[0], draws, sizeof draws), (ssize_t)sizeof draws);
    cr_expect_neq(draws[0], draws[1]);
}
