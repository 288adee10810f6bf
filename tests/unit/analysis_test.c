// The facts of ir/analysis, and the trees that ir/rewrite leaves for them.
#include "ir/analysis/effects.h"
#include "ir/analysis/ranges.h"
#include "tests/unit/middle.h"
#include "tests/unit/support.h"

#include <inttypes.h>

static Unit unit;

static void free_unit(void) {
    arena_free(&unit.arena);
    unit = (Unit){0};
}

TestSuite(analysis, .fini = free_unit);

static const Analysis *analysed(const char *source) {
    free_unit();
    return analyse_source(&(OptimisationLog){.unit = &unit}, source);
}

static void expect_effects(const char *source, unsigned present, unsigned absent) {
    const Analysis *analysis = analysed(source);
    unsigned effects = analysis->effects[last_statement(analysis)->id];
    cr_expect_eq(effects & (present | absent), present, "%s has %#x", source, effects);
}

Test(analysis, effects_of_operations) {
    expect_effects("a = 1f; a++; b = a * a", EFFECT_READS_VARIABLES, ~EFFECT_READS_VARIABLES);
    expect_effects("a: Integer = 1; a++; b = a * a", EFFECT_FAILS, EFFECT_ALLOCATES);
    expect_effects("t = now", EFFECT_READS_CLOCK, EFFECT_USES_WORLD);
    expect_effects("n = size('a')", EFFECT_USES_FILES | EFFECT_USES_WORLD, EFFECT_CHANGES_FILES);
    expect_effects("delete 'a'", EFFECT_CHANGES_FILES, 0);
    expect_effects("l = [1]; x = l.pop()", EFFECT_CHANGES_VARIABLES, EFFECT_USES_WORLD);
    expect_effects("while true { break }", EFFECT_LOOPS, EFFECT_BREAKS);
}

Test(analysis, calls_pass_effects_on_through_cycles) {
    const char *functions = "const k = count arguments\n"
                            "function a(n: Number) { if n > 0 { b(n - 1) } }\n"
                            "function b(n: Number) { a(n); c() }\n"
                            "function c() { print k }\n"
                            "function own(n: Number) { n++ }\n";
    char source[400];
    snprintf(source, sizeof source, "%sa(1)", functions);
    expect_effects(source, EFFECT_RECURSES | EFFECT_USES_WORLD | EFFECT_READS_CONSTANTS,
                   EFFECT_USES_FILES);
    snprintf(source, sizeof source, "%sown(1)", functions);
    expect_effects(source, EFFECT_CALLS, EFFECT_CHANGES_VARIABLES | EFFECT_USES_WORLD);
}

// The range of the value of `v` in `for i in A { for j in B { v = ... } }`.
static ValueRange range_in_loops(const char *source) {
    const Analysis *analysis = analysed(source);
    const Node *node = last_statement(analysis);
    while (node->kind != NODE_DECLARE)
        node = operand(node, node->operands.count - 1);
    return range_of(analysis, operand(node, 0));
}

Test(analysis, a_changed_variable_has_no_range) {
    cr_expect(is_bounded(range_in_loops("k = 5; for i in 0..9 { v = i * k }")));
    cr_expect(!is_bounded(range_in_loops("k = 5; k++; for i in 0..9 { v = i * k }")));
    cr_expect(!is_bounded(range_in_loops("for i in 0..9 { i++; v = i }")));
}

static int64_t random_end(uint64_t *seed) {
    static const int64_t bases[] = {
        0, 0, 3037000499, -3037000500, INT64_MAX / 2, INT64_MAX - 9, INT64_MIN + 9};
    return bases[next_random(seed) % COUNT_OF(bases)] + (int64_t)(next_random(seed) % 9) - 6;
}

static bool holds(ValueRange range, __int128 value) {
    return (range.least == INT64_MIN || value >= range.least) &&
           (range.most == INT64_MAX || value <= range.most);
}

Test(analysis, ranges_hold_every_value_of_128_bit_arithmetic) {
    enum { SPAN = 4 };
    uint64_t seed = 1;
    int bounded = 0;
    for (int round = 0; round < 2000; round++) {
        int64_t left = random_end(&seed), right = random_end(&seed);
        char sign = "+-*%"[round % 4];
        char source[200];
        snprintf(source, sizeof source,
                 "for i in %" PRId64 "..%" PRId64 " { for j in %" PRId64 "..%" PRId64
                 " step -1 { v = i %c j } }",
                 left, left + SPAN, right + SPAN, right, sign);
        ValueRange range = range_in_loops(source);
        bounded += is_bounded(range);
        for (__int128 i = left; i <= left + SPAN; i++) {
            for (__int128 j = right; j <= right + SPAN; j++) {
                if (sign == '%' && !j)
                    continue;
                __int128 value = sign == '+'   ? i + j
                                 : sign == '-' ? i - j
                                 : sign == '*' ? i * j
                                               : i % j;
                cr_assert(holds(range, value), "%s", source);
            }
        }
    }
    cr_expect_gt(bounded, 1000);
}

static const Node *folded(const char *source) {
    return operand(last_statement(analysed(source)), 0);
}

Test(analysis, constants_are_folded_unless_they_fail_or_vary) {
    const Node *real = folded("const half = 1 / 2; x = real(pi()) * half");
    cr_expect(real->kind == NODE_CONSTANT && real->real == 1.5707963267948966);
    const Node *text = folded("x = upper('a') + 2 * 3 + (1 < 2 ? '!' : '?')");
    cr_expect(text->kind == NODE_CONSTANT && text_equal(text->text, text_of("A6!")));
    const char *const left[] = {"x = 1 / 0", "x = now", "x = repeat('a', 2000)",
                                "x = instant(1 may 2024)", "k = 1; k++; x = k + 1"};
    for (int i = 0; i < COUNT_OF(left); i++)
        cr_expect_neq(folded(left[i])->kind, NODE_CONSTANT, "%s", left[i]);
}

Test(analysis, each_indexed_row_has_its_row_for_one_element) {
    for (const Builtin *row = builtins; row < builtins + builtin_count; row++) {
        const char *name =
            arena_format(&unit.arena, "<%.*s at>", builtin_name_length(row->names), row->names);
        bool has_partner = false;
        for (int i = 0; i < builtin_count; i++)
            has_partner |= builtin_has_name(&builtins[i], name);
        cr_expect_eq(has_partner, (row->flags & BUILTIN_INDEXED) != 0, "%s", row->names);
    }
}
