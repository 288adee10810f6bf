// Nothing depends on the host's locale. Turkish has a decimal comma, and its `i` and `I` are not
// one letter.
#include "tests/api/support.h"

#include <ctype.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

SUITE(locale);

static char directory[] = "/tmp/uro-locale-XXXXXX";

static void shell(const char *before, const char *after) {
    char command[200];
    snprintf(command, sizeof command, "%s %s%s", before, directory, after);
    cr_assert_eq(system(command), 0, "%s", command); // NOLINT(cert-env33-c)
}

static void expect(const char *source, const char *text) {
    uro_options options = {.allow = URO_ALLOW_FILES, .start_directory = directory};
    use(uro_compile_expression("n: integer, t: TEXT, i: Text", source, &options));
    if (TRY(uro_integer(2), uro_text("2.5e-320"), uro_text("I")) == URO_OK)
        expect_text(result, text);
    else
        cr_expect_str_eq(last_error(), text, "%s", source);
}

static void note_point(const uro_diagnostic *diagnostic, void *point) {
    (void)diagnostic;
    *(char *)point = *localeconv()->decimal_point;
}

Test(locale, turkish) {
    cr_assert_not_null(mkdtemp(directory));
    shell("localedef -i tr_TR -f ISO-8859-9", "/tr_TR");
    shell("printf 'SEP=;\\nid;price\\n1;2.5\\n2;NIL\\n' >", "/t.CSV");
    setenv("LOCPATH", directory, true);
    cr_assert_not_null(setlocale(LC_ALL, "tr_TR"));
    cr_assert_neq(tolower('I'), 'i');

    expect("n IS 2 ? MIN(n, 3) : 0", "2");
    expect("Real(n) / 8 + 1.5e-3", "0.2515");
    expect("parsereal(t)", "2.5e-320");
    expect("format(1234.5 * n, ',.2f')", "2,469.00");
    expect("lower(i) + upper('i')", "iI");
    expect("i matches '(?i)i'", "1");
    expect("'a' matches '\\\\p{LAT' + i + 'N}'", "1");
    expect("count rows('t.CSV')", "2");
    expect("count lines(i)", "cannot read \"I\": No such file or directory");
    expect("count lines('t.CSV', i + 'SO-8859-2')", "4");

    use_expression("n: Integer", "while n > 0 { }\n0");
    failed(uro_limit_time(context, -0.5), URO_USAGE_ERROR, "-0.5 seconds");
    cr_assert_eq(uro_limit_time(context, 0.01), URO_OK);
    failed(TRY(uro_integer(1)), URO_RUN_ERROR, "the limit is 0.01 s");
    cr_expect_eq(uro_spelling_distance("INTEGER", "integer"), 0);

    char point = 0;
    use(uro_compile_expression("", "prise",
                               &(uro_options){.report = note_point, .report_data = &point}));
    cr_expect_eq(point, ',', "a callback has the host's locale");
    cr_expect_eq(*localeconv()->decimal_point, ',');
    shell("rm -r", "");
}
