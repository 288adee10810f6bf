// Decoding scripts, positions in them, names and the collecting of diagnostics.
#include "frontend/unit.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static Unit unit;

static void free_unit(void) {
    arena_free(&unit.arena);
    unit = (Unit){0};
}

TestSuite(source, .fini = free_unit);

#define READ(literal) (free_unit(), unit_read_source(&unit, "test", literal, sizeof(literal) - 1))

static Site site_of(uint32_t offset) {
    return unit_site(&unit, (Span){offset, offset});
}

static void expect_refused(bool read, const char *cause) {
    cr_assert(!read && unit.error_count == 1, "%s", cause);
    cr_expect(strstr(unit.diagnostics.items[0].message, cause), "%s", cause);
}

Test(source, line_ends_and_marks) {
    cr_assert(READ("\357\273\277a\r\nb\rc\n\r\n"));
    cr_expect_str_eq(unit.source, "a\nb\nc\n\n");
    cr_expect(unit_line(&unit, 2).start == 2 && unit_line(&unit, 2).end == 3);
    cr_assert(READ("\377\376a\0\r\0\n\0\x3D\xD8\x00\xDE"));
    cr_expect_str_eq(unit.source, "a\n😀");
    cr_assert(READ("\376\377\0a\x03\xB2"));
    cr_expect_str_eq(unit.source, "aβ");
    cr_assert(READ(""));
    cr_expect_eq(site_of(0), (Site)1 << 32 | 1);
}

Test(source, other_encodings_are_refused) {
    expect_refused(READ("a\ncaf\xE9 \xE9"), "line 2 is not valid UTF-8");
    expect_refused(READ("\xED\xA0\x80"), "not valid UTF-8");
    expect_refused(READ("a\0b\0"), "without a byte-order mark");
    expect_refused(READ("\377\376\x3D\xD8"), "not valid UTF-16");
    expect_refused(READ("\377\376a"), "not valid UTF-16");
    expect_refused(READ("\377\376\0\0a\0\0\0"), "UTF-32");
}

Test(source, size_is_limited) {
    char *bytes = calloc(SOURCE_LIMIT + 1, 1);
    expect_refused(unit_read_source(&unit, "test", bytes, SOURCE_LIMIT + 1), "16 MB");
    free(bytes);
}

Test(source, columns_count_characters) {
    char bytes[2 + 2 * 200] = "a\n";
    for (int i = 0; i < 200; i++) {
        bytes[2 + 2 * i] = "ż"[0];
        bytes[3 + 2 * i] = "ż"[1];
    }
    cr_assert(unit_read_source(&unit, "test", bytes, sizeof bytes));
    for (uint32_t i = 0; i <= 200; i++)
        cr_expect_eq(site_of(2 + 2 * i), (Site)2 << 32 | (i + 1));
}

Test(source, one_spelling_has_one_name) {
    const Name *first = intern(&unit, "Abc", 3);
    for (int i = 0; i < 2000; i++) {
        const char *text = arena_format(&unit.arena, "N%d", i);
        cr_assert_str_eq(intern(&unit, text, strlen(text))->folded->text + 1, text + 1);
    }
    cr_expect_eq(intern(&unit, "Abcd", 3), first);
    cr_expect_eq(intern(&unit, "abc", 3), first->folded);
    cr_expect_eq(unit.name_count, 4002);
}

Test(source, repeated_and_surplus_reports_are_dropped) {
    report_warning(&unit, (Span){0, 1}, "warning");
    report_error(&unit, (Span){0, 1}, "first");
    report_error(&unit, (Span){0, 2}, "second");
    report_hint(&unit, "of the second");
    cr_assert_eq(unit.diagnostics.count, 2);
    cr_expect_null(unit.diagnostics.items[1].hint);
    for (uint32_t i = 1; i < 50; i++)
        report_error(&unit, (Span){i, i}, "more");
    cr_expect_eq(unit.error_count, 20);
}
