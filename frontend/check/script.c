// Checks a script as a whole. Types and functions may be used before they are declared, so their
// headers come first. Function bodies come last, when the types of all constants are known.
#include "frontend/check/checker.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/check.h"
#include "frontend/check/collection.h"
#include "frontend/check/files.h"
#include "frontend/check/function.h"
#include "frontend/check/home.h"
#include "frontend/check/narrow.h"
#include "frontend/check/new_name.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"
#include "frontend/check/tables.h"

// LLVM spends as long on an empty function as on dozens of operations.
enum { MAX_FUNCTIONS = 5000 };

static void refuse_too_many_functions(Checker *checker) {
    const Program *program = checker->program;
    if (program->functions.count > MAX_FUNCTIONS && !checker->unit->error_count)
        report_error(checker->unit, program->functions.items[MAX_FUNCTIONS]->body->span,
                     "the script has more than %d functions", MAX_FUNCTIONS);
}

void start_checker(Checker *checker, Unit *unit, Program *program) {
    types_start(&program->types, &unit->arena);
    *checker = (Checker){
        .unit = unit, .arena = &unit->arena, .program = program, .types = &program->types};
    checker->this_name = name_of(checker, "this");
    checker->index_name = name_of(checker, "index");
}

void finish_program(Checker *checker) {
    const Program *program = checker->program;
    refuse_hidden_properties(checker);
    settle_doubts(checker);
    choose_extension_rules(checker);
    expand_home(checker);
    refuse_endless_lists(checker, program->script);
    FOR_EACH (function, program->functions)
        refuse_endless_lists(checker, (*function)->body);
    order_constants(checker);
    verify_narrowing(checker);
    if (!program->layout) { // no host calls the functions of a session
        find_free_constants(checker);
        check_exports(checker);
    }
    find_recursion(checker);
    mark_changes(checker);
    settle_columns(checker);
}

static Program *check_once(Checker *checker, Unit *unit, const Syntax *script) {
    Program *program = NEW(&unit->arena, Program);
    start_checker(checker, unit, program);
    if (unit->host.is_expression)
        script = as_function(checker, script);
    script = cut_like_used(checker, script);
    Nodes statements = check_used_files(checker, script);
    declare_types(checker, script);
    int first = program->functions.count;
    declare_functions(checker, script);
    if (unit->host.is_expression && first < program->functions.count)
        program->expression = program->functions.items[first];
    refuse_used_names(checker, script);
    program->script = check_outermost(checker, script);
    check_functions(checker, script, program->script, first);
    if (statements.count) {
        Nodes own = program->script->operands;
        program->script->operands.count = 0;
        FOR_EACH (each, own)
            APPEND(checker->arena, statements, *each);
        FOR_EACH (each, statements)
            add_operand(checker, program->script, *each);
    }
    refuse_mixtures(checker);
    refuse_too_many_functions(checker);
    return program;
}

// What a check learns of its tables can call for another: see table_uses.h.
Program *check_script(Unit *unit, const Syntax *script) {
    Checker checker;
    Rechecks rechecks = start_rechecks(unit);
    Program *program = check_once(&checker, unit, script);
    bool reads_arguments = program->reads_arguments, has_file_commands = program->has_file_commands;
    while (prepare_recheck(&checker, &rechecks))
        program = check_once(&checker, unit, script);
    program->reads_arguments |= reads_arguments;
    program->has_file_commands |= has_file_commands;
    if (unit->error_count) {
        warn_of_doubts(&checker);
        return program;
    }

    finish_program(&checker);
    return program;
}
