// Shows each new node to the rules that may doubt it, and reports the doubts: as an error where one
// would change files that the script plainly meant to keep, and else as a warning.
#include "frontend/check/doubt.h"

#include "frontend/check/known.h"
#include "frontend/check/trap.h"

void note_doubt(Checker *checker, Doubt doubt) {
    APPEND(checker->arena, checker->doubts.all, doubt);
}

static void examine(Checker *checker, const Node *node, const Node *parent, const Node *idle_loop) {
    if (node->kind == NODE_COMPARE)
        doubt_list_equality(checker, node);
    if (node->kind == NODE_CONTAINS)
        doubt_search_in_text(checker, node);
    if (primitive_of(node) == PRIMITIVE_TIME_FORMAT)
        doubt_time_pattern(checker, node);
    if ((node->kind == NODE_AND || node->kind == NODE_OR) && parent->kind != node->kind)
        doubt_logic(checker, node);
    doubt_text_test(checker, node, parent->kind == NODE_NOT);
    if (has_flag(node, BUILTIN_FILES))
        doubt_paths(checker, node);
    if (idle_loop && has_flag(node, BUILTIN_CHANGES))
        doubt_command_in_such_loop(checker, node, idle_loop);
    // Within `inside`, a listing is of other files than the loop's.
    if (node->kind == NODE_LOOP && has_flag(operand(node, 0), BUILTIN_VISITS))
        idle_loop = NULL;
    else if (node->kind == NODE_LOOP && ignores_its_files(checker, node))
        idle_loop = node;
    FOR_EACH (each, node->operands)
        examine(checker, *each, node, idle_loop);
}

static void find_doubts(Checker *checker) {
    const Program *program = checker->program;
    learn_values(checker);
    examine(checker, program->script, program->script, NULL);
    for (int i = checker->earlier_functions; i < program->functions.count; i++)
        examine(checker, program->functions.items[i]->body, program->script, NULL);
    doubt_commas(checker);
    find_traps(checker);
}

static void refuse_dangerous(Checker *checker) {
    const Doubts *doubts = &checker->doubts;
    bool has_tests = false;
    FOR_EACH (doubt, doubts->all)
        has_tests |= doubt->test != NULL;
    if (!has_tests)
        return;
    Arena arena = {.out_of_memory = checker->arena->out_of_memory};
    const Node **commands = find_chosen_commands(checker, &arena);
    for (int i = 0; i < doubts->all.count; i++) {
        const Doubt *doubt = &doubts->all.items[i];
        if (!commands[i])
            continue;
        report_error(checker->unit, doubt->span,
                     "%s; the command on %s would change the wrong files", doubt->message,
                     name_line(checker->unit, commands[i]->focus, doubt->span));
        report_hint(checker->unit, "%s", doubt->hint);
    }
    arena_free(&arena);
}

// A warning at the place of an error is dropped, so no doubt is told twice.
void warn_of_doubts(Checker *checker) {
    const Doubts *doubts = &checker->doubts;
    for (int i = doubts->earlier_count; i < doubts->all.count; i++) {
        const Doubt *doubt = &doubts->all.items[i];
        report_warning(checker->unit, doubt->span, "%s", doubt->message);
        report_hint(checker->unit, "%s", doubt->hint);
    }
}

void settle_doubts(Checker *checker) {
    find_doubts(checker);
    refuse_dangerous(checker);
    warn_of_doubts(checker);
}
