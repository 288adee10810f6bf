// Takes a source through the frontend and the middle, for the tests of those.
#ifndef URO_TESTS_UNIT_MIDDLE_H
#define URO_TESTS_UNIT_MIDDLE_H

#include "frontend/check/check.h"
#include "ir/analysis/analysis.h"
#include "ir/rewrite/rewrite.h"

#include <criterion/criterion.h>
#include <string.h>

static inline const Analysis *analyse_source(OptimisationLog *log, const char *source) {
    Unit *unit = log->unit;
    cr_assert(unit_read_source(unit, "test", source, strlen(source)));
    const Program *checked = check_script(unit, parse_script(unit));
    cr_assert_eq(unit->error_count, 0, "%s: %s", source, unit->diagnostics.items[0].message);
    return analyse(&unit->arena, rewrite_program(checked, log));
}

static inline const Node *last_statement(const Analysis *analysis) {
    const Node *script = analysis->program->script;
    return operand(script, script->operands.count - 1);
}

#endif
