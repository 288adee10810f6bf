// The table of built-ins, and the casts that the checker puts into the typed tree.
#include "frontend/check/check.h"

#include <criterion/criterion.h>
#include <string.h>

static Unit unit;

static void free_unit(void) {
    arena_free(&unit.arena);
    unit = (Unit){0};
}

TestSuite(checker, .fini = free_unit);

static int occurrences(const char *text, const char *end, char wanted) {
    int count = 0;
    for (; text < end; text++)
        count += *text == wanted;
    return count;
}

Test(checker, every_signature_is_read_whole) {
    Types types = {0};
    types_start(&types, &unit.arena);
    for (const Builtin *row = builtins; row < builtins + builtin_count; row++) {
        const char *close = strrchr(row->signature, ')');
        cr_assert(row->signature[0] == '(' && close, "%s", row->names);
        if (row->flags & BUILTIN_FORM)
            continue;
        const Signature *signature = read_signature(&types, row);
        cr_expect_eq(signature->parameters.count, occurrences(row->signature, close, ':'), "%s",
                     row->names);
        FOR_EACH (parameter, signature->parameters)
            cr_expect_not(type_mentions(parameter->type, TYPE_INVALID), "%s", row->names);
        cr_expect_not(type_mentions(signature->result, TYPE_INVALID), "%s", row->names);
        cr_expect_eq(signature->result->kind == TYPE_VOID, close[1] == '\0', "%s", row->names);
    }
}

Test(checker, every_row_that_a_script_can_name_has_help) {
    for (const Builtin *row = builtins; row < builtins + builtin_count; row++) {
        if (row->names[0] == '<')
            cr_expect_null(row->help, "%s", row->names);
        else
            cr_expect(row->help && *row->help && row->help[strlen(row->help) - 1] == '.', "%s",
                      row->names);
    }
}

// Adds the casts under `node` to `found`, innermost first.
static const char *list_casts(const Node *node, const char *found) {
    FOR_EACH (child, node->operands)
        found = list_casts(*child, found);
    if (node->kind != NODE_CAST)
        return found;
    return arena_format(&unit.arena, "%s%s%s", found, *found ? ", " : "",
                        describe_cast(&unit.arena, node));
}

static void expect_casts(const char *source, const char *expected) {
    free_unit();
    cr_assert(unit_read_source(&unit, "test", source, strlen(source)));
    const Program *program = check_script(&unit, parse_script(&unit));
    cr_assert_eq(unit.error_count, 0, "%s", source);
    const char *found = list_casts(program->script, "");
    cr_expect_str_eq(found, expected, "%s gives %s", source, found);
}

Test(checker, each_step_down_the_pyramid_is_a_node) {
    expect_casts("b = true; n = 1; n = b", "Logic -> Number");
    expect_casts("n = 1; t = 'a'; t = n", "Number -> Text");
    expect_casts("t = 'a'; t = now", "Time -> Text");
    expect_casts("b = true; l = empty list; l = b",
                 "Logic -> Number, Number -> Text, Text -> List<Text>");
    expect_casts("n = [1]; l = empty list; l = n", "Number -> Text, List<Number> -> List<Text>");
}

Test(checker, operands_meet_at_the_first_type_that_both_reach) {
    expect_casts("n = 1; x = n + n = n", "");
    expect_casts("b = true; n = 1; x = b = n", "Logic -> Number");
    expect_casts("n = 1; x = true ? n : now", "Number -> Text, Time -> Text");
}
