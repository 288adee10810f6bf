// What a host chooses about file commands: the journal, undoing, and `run`. Each test has a
// temporary directory that is also its home.
#include "tests/api/support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char home[] = "/tmp/uro-undo-XXXXXX";
static char printed[1000], reported[1000];

static void enter_home(void) {
    cr_assert(mkdtemp(home) && chdir(home) == 0);
    setenv("HOME", home, true);
    const char *others[] = {"XDG_STATE_HOME", "XDG_DATA_HOME", "URO_JOURNAL", "URO_DRY_RUN"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        unsetenv(others[i]);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_home(void) {
    close_script();
    nftw(home, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

TestSuite(undo, .init = enter_home, .fini = remove_home, .timeout = 120);

static int collect(void *data, const char *bytes, size_t length) {
    (void)data;
    size_t used = strlen(printed);
    snprintf(printed + used, sizeof printed - used, "%.*s", (int)length, bytes);
    return 0;
}

static void hear(const uro_diagnostic *diagnostic, void *data) {
    (void)data;
    snprintf(reported, sizeof reported, "%s", diagnostic->message);
}

static const uro_options listening = {.output = collect, .report = hear};

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static void run(const char *source, uro_options options) {
    use_script(source, options);
    cr_assert_eq(uro_run_in(context, 0, NULL, NULL), URO_OK, "%s", last_error());
}

Test(undo, a_host_gets_no_journal_unless_it_asks) {
    run("log off; create file 'a'", (uro_options){.allow = URO_ALLOW_ALL});
    cr_expect(exists("a") && !exists(".local"));
    cr_expect_eq(uro_undo(&listening), URO_RUN_ERROR);
    cr_expect_str_eq(reported, "there is no run to undo");
    cr_expect(exists("a"));
}

Test(undo, a_run_is_listed_foretold_and_taken_back) {
    run("log off; create file 'a'", (uro_options){.allow = URO_ALLOW_FILES, .journal = true});
    cr_expect_eq(uro_list_runs(&listening), URO_OK);
    cr_expect(strstr(printed, "test.uro in ") && strstr(printed, ": 1 made\n"), "%s", printed);
    cr_expect_eq(uro_undo(&(uro_options){.output = collect, .dry_run = true}), URO_OK);
    cr_expect(exists("a") && strstr(printed, "\nwould delete \"a\"\n"), "%s", printed);
    cr_expect_eq(uro_undo(&listening), URO_OK);
    cr_expect(!exists("a") && strstr(printed, "\ndelete \"a\"\n"), "%s", printed);
    cr_expect_eq(uro_undo(NULL), URO_RUN_ERROR);
}

Test(undo, each_call_is_a_run_even_if_it_fails) {
    use_script("function make(t: Text) { log off; create file t; expect t != 'b' }",
               (uro_options){.allow = URO_ALLOW_FILES, .journal = true});
    CALL("make", uro_text("a"));
    cr_assert_eq(TRY_CALL("make", uro_text("b")), URO_RUN_ERROR);
    cr_expect_eq(uro_undo(&listening), URO_OK, "%s", reported);
    cr_expect(exists("a") && !exists("b"));
    cr_expect_eq(uro_undo(&listening), URO_OK, "%s", reported);
    cr_expect(!exists("a"));
}

Test(undo, what_is_passed_over_is_reported) {
    run("log off; create file 'a'; run 'true'",
        (uro_options){.allow = URO_ALLOW_FILES | URO_ALLOW_RUN, .journal = true});
    cr_expect_eq(uro_undo(&listening), URO_RUN_ERROR);
    cr_expect(!exists("a") && strstr(reported, "cannot take back \"true\""), "%s", reported);
}

Test(undo, run_needs_its_own_flag_and_that_of_files) {
    const char *source = "log off; run 'touch', 'a'";
    const unsigned needed[] = {URO_ALLOW_RUN, URO_ALLOW_FILES};
    for (size_t i = 0; i < sizeof needed / sizeof *needed; i++) {
        use_script(source, (uro_options){.allow = URO_ALLOW_ALL & ~needed[i]});
        failed(uro_run_in(context, 0, NULL, NULL), URO_COMPILE_ERROR, "not allowed");
    }
    cr_expect(!exists("a"));
    run(source, (uro_options){.allow = URO_ALLOW_FILES | URO_ALLOW_RUN});
    cr_expect(exists("a"));
}

Test(undo, a_script_tells_what_it_uses) {
    const struct {
        const char *source;
        unsigned uses;
    } scripts[] = {{"print files, 'arguments'", 0},
                   {"print arguments", URO_USES_ARGUMENTS},
                   {"function f() { write 1 to 'a' }", URO_USES_FILE_COMMANDS},
                   {"run arguments", URO_USES_ARGUMENTS | URO_USES_FILE_COMMANDS},
                   {"drop arguments; print unknown", 0}};
    for (size_t i = 0; i < sizeof scripts / sizeof *scripts; i++) {
        use_script(scripts[i].source, (uro_options){.allow = URO_ALLOW_ALL});
        cr_expect_eq(uro_uses(script), scripts[i].uses, "%s", scripts[i].source);
    }
}
