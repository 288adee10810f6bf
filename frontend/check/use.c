// Checks the files that a script uses. Each is checked whole before the one that uses it, so no
// name of that one can change its meaning. Its functions, types and constants then stay defined.
#include "frontend/check/checker.h"

#include "frontend/check/annotation.h"
#include "frontend/check/function.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"

#include <string.h>

void report_clash(Checker *checker, const char *kind, const Name *name, Span earlier, Span later) {
    Unit *unit = checker->unit;
    const Section *section = unit_section(unit, earlier);
    if (section == unit_section(unit, later) || section->kind == SECTION_PRELUDE) {
        report_error(unit, later, "there is already a %s `%s`", kind, name->text);
        return;
    }
    report_error(unit, later, "there is already a %s `%s`, in %s", kind, name->text,
                 name_line(unit, earlier, later));
    report_hint(unit, "the files of a script share their names: rename one of the two");
}

// What is typed may replace anything, and be replaced. A file replaces only its earlier self, since
// the functions of another would quietly call the wrong one.
bool may_take_name(const Checker *checker, Span earlier, Span later) {
    const Section *old = unit_section(checker->unit, earlier),
                  *new = unit_section(checker->unit, later);
    return old->kind != SECTION_USED || new->kind != SECTION_USED ||
           strcmp(old->real_path, new->real_path) == 0;
}

// The part of a statement that names the variable which it declares or assigns, or NULL.
static const Syntax *naming_part(const Syntax *statement) {
    if (statement->kind == SYNTAX_DECLARE)
        return statement;
    bool assigns = statement->kind == SYNTAX_ASSIGN && statement->operation == OPERATOR_NONE;
    return assigns && child(statement, 0)->kind == SYNTAX_NAME ? child(statement, 0) : NULL;
}

void refuse_used_names(Checker *checker, const Syntax *block) {
    FOR_EACH (each, block->children) {
        const Syntax *part = naming_part(*each);
        const Variable *known = part ? find_variable(checker, part->name) : NULL;
        if (!known || unit_section(checker->unit, known->span)->kind != SECTION_USED)
            continue;
        if (part != *each || known->id >= checker->earlier_variables ||
            !may_take_name(checker, known->span, part->focus))
            report_clash(checker, "constant", part->name, known->span, part->focus);
    }
}

static bool is_cut_short(const Syntax *used) {
    FOR_EACH (file, used->children)
        FOR_EACH (each, (*file)->children)
            if ((*each)->kind == SYNTAX_FAIL)
                return true;
    return false;
}

const Syntax *cut_like_used(Checker *checker, const Syntax *script) {
    if (!script->used || !is_cut_short(script->used))
        return script;
    Syntax *rest = NEW(checker->arena, Syntax);
    *rest = (Syntax){
        .kind = SYNTAX_BLOCK, .span = script->span, .focus = script->focus, .used = script->used};
    FOR_EACH (each, script->children)
        if (is_declaration(*each) || ((*each)->kind == SYNTAX_DECLARE && (*each)->is_constant))
            APPEND(checker->arena, rest->children, *each);
    return rest;
}

Nodes check_used_files(Checker *checker, const Syntax *script) {
    Nodes statements = {0};
    for (int i = 0; script->used && i < script->used->children.count; i++) {
        const Syntax *file = child(script->used, i);
        declare_types(checker, file);
        int first = checker->program->functions.count;
        declare_functions(checker, file);
        refuse_used_names(checker, file);
        const Node *block = check_outermost(checker, file);
        check_functions(checker, file, block, first);
        checker->function = NULL;
        FOR_EACH (each, block->operands)
            APPEND(checker->arena, statements, *each);
    }
    return statements;
}
