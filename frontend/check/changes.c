// A run has to know ahead that it changes files: `--dry-run` among its arguments is then meant for
// that, and a closed pipe must not end it in silence. So two calls stand around the statements that
// may reach a file command.
#include "frontend/check/files.h"

#include "frontend/check/call.h"
#include "frontend/check/node.h"
#include "runtime/core/settings.h"

#include <string.h>

static bool may_reach_command(const Node *node) {
    FOR_EACH (each, node->operands)
        if (may_reach_command(*each))
            return true;
    return (has_flag(node, BUILTIN_FILES) && node->type->kind == TYPE_VOID) ||
           node->kind == NODE_CALL || node->kind == NODE_APPLY;
}

// A comment does not count, since a script can do nothing about an argument that only that names.
static bool names_dry_run(const Node *node) {
    FOR_EACH (each, node->operands)
        if (names_dry_run(*each))
            return true;
    return node->kind == NODE_CONSTANT && node->type->kind == TYPE_TEXT && node->text.length &&
           memmem(node->text.bytes, node->text.length, DRY_RUN_ARGUMENT, strlen(DRY_RUN_ARGUMENT));
}

static bool has_own_dry_run(const Program *program) {
    bool names_it = names_dry_run(program->script);
    FOR_EACH (function, program->functions)
        names_it = names_it || names_dry_run((*function)->body);
    return names_it && program->reads_arguments;
}

void mark_changes(Checker *checker) {
    Node *script = checker->program->script;
    Nodes statements = script->operands;
    int end = checker->program->has_file_commands ? statements.count : 0;
    while (end > 0 && !may_reach_command(statements.items[end - 1]))
        end--;
    if (!end)
        return;
    Span span = {script->span.start, script->span.start};
    Node *takes_dry_run =
        whole_constant(checker, TYPE_LOGIC, !has_own_dry_run(checker->program), span);
    script->operands = NO_NODES;
    add_operand(checker, script,
                call_builtin(checker, "<begin changes>", NODES(takes_dry_run), span));
    for (int i = 0; i < statements.count; i++) {
        add_operand(checker, script, statements.items[i]);
        if (i + 1 == end)
            add_operand(checker, script, call_builtin(checker, "<end changes>", NO_NODES, span));
    }
}
