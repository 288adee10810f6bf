// `use` in a host. Each test has a temporary directory with one file to use.
#include "tests/api/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char directory[] = "/tmp/uro-use-XXXXXX", path[sizeof directory + sizeof "/a.uro"];

static void make_file(void) {
    cr_assert(mkdtemp(directory));
    snprintf(path, sizeof path, "%s/a.uro", directory);
    FILE *file = fopen(path, "w");
    cr_assert(file);
    fputs("const fee: Integer = 3\n"
          "function cost(n: Integer): Integer {\n"
          "    expect n > 0\n"
          "    return n * rate() + fee\n"
          "}\n",
          file);
    cr_assert(fclose(file) == 0);
}

static void remove_file(void) {
    close_script();
    unlink(path);
    rmdir(directory);
}

TestSuite(used_file, .init = make_file, .fini = remove_file, .timeout = 120);

static uro_status rate(uro_context *caller, const uro_value *arguments, size_t count,
                       uro_value *value, void *data) {
    (void)caller, (void)arguments, (void)count, (void)data;
    *value = uro_integer(10);
    return URO_OK;
}

static uro_options options_with(unsigned allow) {
    static const uro_callback callback = {.signature = "rate(): Integer", .function = rate};
    return (uro_options){.verify = true,
                         .allow = allow,
                         .start_directory = directory,
                         .callbacks = &callback,
                         .callback_count = 1};
}

Test(used_file, needs_permission) {
    use_script("use \"a.uro\"; x = cost(1)", options_with(URO_ALLOW_ALL & ~URO_ALLOW_FILES));
    cr_assert_eq(uro_diagnostic_count(script), 1);
    cr_expect_str_eq(uro_diagnostic_at(script, 0)->message,
                     "this script is not allowed to use files");
}

Test(used_file, serves_an_expression) {
    uro_options options = options_with(URO_ALLOW_FILES);
    use(uro_compile_expression("n: Integer", "use \"a.uro\"; cost(n) + fee", &options));
    unlink(path);
    expect_text(EVALUATE(uro_integer(2)), "26");
    failed(TRY(uro_integer(0)), URO_RUN_ERROR, "n > 0");
    const uro_diagnostic *error = uro_error(context);
    cr_expect_str_eq(error->file, path);
    cr_expect(error->line == 3 && error->column == 5);
    cr_expect_eq(error->source_line_length, strlen("    expect n > 0"));
}

Test(used_file, gives_functions_to_the_host) {
    use_script("use \"a.uro\"", options_with(URO_ALLOW_FILES));
    expect_text(CALL("cost", uro_integer(4)), "43");
}
