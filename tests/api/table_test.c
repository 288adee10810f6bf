// Queries in a host. Each test has a temporary directory with one table in it.
#include "tests/api/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { ROW_COUNT = 3000 };

static char directory[] = "/tmp/uro-table-XXXXXX", path[sizeof directory + sizeof "/t.csv"];

// `n` counts the rows from 0, and `gap` is missing in each but the first.
static void make_table(void) {
    cr_assert(mkdtemp(directory));
    snprintf(path, sizeof path, "%s/t.csv", directory);
    FILE *file = fopen(path, "w");
    cr_assert(file);
    fputs("k,n,gap\n", file);
    for (int i = 0; i < ROW_COUNT; i++)
        fprintf(file, "%s,%d,%s\n", i % 2 ? "odd" : "even", i, i ? "" : "1");
    cr_assert(fclose(file) == 0);
    setenv("URO_CHUNK", "500", true);
}

static void remove_table(void) {
    close_script();
    unlink(path);
    rmdir(directory);
}

TestSuite(table, .init = make_table, .fini = remove_table, .timeout = 120);

static uro_status evaluate(const char *source, unsigned allow, uint64_t threads) {
    uro_options options = {
        .verify = true, .allow = allow, .start_directory = directory, .threads = threads};
    use(uro_compile_expression("", source, &options));
    uro_status status = uro_check(script);
    return status == URO_OK ? uro_evaluate(context, NULL, &result) : status;
}

static uro_value query(const char *source, uint64_t threads) {
    return succeeded(evaluate(source, URO_ALLOW_FILES, threads), &result);
}

Test(table, groups_are_records_with_any_number_of_threads) {
    for (uint64_t threads = 0; threads < 4; threads++) {
        uro_value groups = query("rows('t.csv') group by k giving s = sum(n)", threads);
        cr_assert_eq(uro_count(groups), 2);
        uro_value odd = uro_element(groups, 1);
        cr_assert_eq(uro_count(odd), 2);
        expect_text(uro_key(odd, 1), "s");
        expect_text(uro_element(odd, 0), "odd");
        expect_text(uro_element(odd, 1), "2250000"); // the first 1500 odd numbers
    }
}

Test(table, a_row_has_all_its_columns_and_a_missing_cell_is_none) {
    uro_value row = query("rows('t.csv')[7]", 0);
    cr_assert_eq(uro_count(row), 3);
    expect_text(uro_element(row, 0), "odd");
    cr_assert_eq(uro_element(row, 2).type, URO_NONE);
    cr_assert_eq(query("rows('t.csv')[7].gap", 0).type, URO_NONE);
    expect_text(query("rows('t.csv')[0].gap", 0), "1");
}

Test(table, an_error_in_a_thread_comes_back_to_the_host) {
    failed(evaluate("sum(rows('t.csv') -> 1 / (n - 2500))", URO_ALLOW_FILES, 2), URO_RUN_ERROR,
           "division by zero");
}

Test(table, without_files_not_even_the_columns_are_told) {
    cr_assert_eq(evaluate("rows('t.csv') -> nonesuch", URO_ALLOW_INPUT, 0), URO_COMPILE_ERROR);
    cr_assert_eq(uro_diagnostic_count(script), 1);
    cr_assert(strstr(uro_diagnostic_at(script, 0)->message, "files"));
    cr_assert_eq(evaluate("count rows", URO_ALLOW_FILES, 0), URO_COMPILE_ERROR);
    cr_assert(strstr(uro_diagnostic_at(script, 0)->message, "input"));
}
