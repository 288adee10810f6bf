// Decides whether a script is checked again, and changes what that check will find. table_uses.h
// says why.
#include "frontend/check/tables.h"

#include "frontend/check/node.h"
#include "frontend/check/statement.h"

enum { MOST_CHECKS = 40 };

void note_finding(Checker *checker, const char *finding) {
    APPEND(checker->arena, checker->unit->findings, finding);
}

Node *postpone_error(Checker *checker, Span span, const char *message) {
    TableUses *tables = &checker->tables;
    if (checker->unit->host.sampling == SAMPLING_CONSTANT || checker->program->layout)
        return REFUSE(checker, span, "%s", message);
    if (!tables->postponed) {
        tables->postponed = message;
        tables->postponed_at = span;
    }
    return invalid_node(checker, span);
}

void note_postponed(Checker *checker, const Syntax *block, int statement) {
    TableUses *tables = &checker->tables;
    if (tables->postponed && !tables->block) {
        tables->block = block;
        tables->statement = statement;
    }
}

Rechecks start_rechecks(const Unit *unit) {
    return (Rechecks){.diagnostic_count = unit->diagnostics.count,
                      .error_count = unit->error_count};
}

static Syntax *new_failure(Checker *checker) {
    const TableUses *tables = &checker->tables;
    Syntax *message = NEW(checker->arena, Syntax), *failure = NEW(checker->arena, Syntax);
    *message = *failure =
        (Syntax){.kind = SYNTAX_FAIL, .span = tables->postponed_at, .focus = tables->postponed_at};
    message->kind = SYNTAX_TEXT;
    message->text = (Text){tables->postponed, (uint32_t)strlen(tables->postponed), 0};
    APPEND(checker->arena, failure->children, message);
    return failure;
}

// Functions may need the declarations and the constants that follow.
static void cut_block(Checker *checker) {
    Syntax *block = (Syntax *)checker->tables.block;
    int count = checker->tables.statement + 1;
    block->children.items[count - 1] = new_failure(checker);
    for (int i = count; i < block->children.count; i++) {
        Syntax *each = block->children.items[i];
        if (is_declaration(each) || (each->kind == SYNTAX_DECLARE && each->is_constant))
            block->children.items[count++] = each;
    }
    block->children.count = count;
}

static void guess_again(Checker *checker) {
    ARRAY(SampledColumn *) done = {0};
    FOR_EACH (each, checker->tables.to_guess) {
        SampledColumn *column = *each;
        bool is_new = true;
        FOR_EACH (other, done)
            is_new &= *other != column;
        if (!is_new)
            continue;
        APPEND(checker->arena, done, column);
        column->kind = column->kind == COLUMN_TEXT    ? COLUMN_NUMBER
                       : column->kind == COLUMN_LOGIC ? COLUMN_TEXT
                                                      : column->kind + 1;
        column->is_guessed = column->kind == COLUMN_TEXT;
    }
}

// An error that follows from leaving statements out would hide its cause.
static void report_postponed(Checker *checker, const Rechecks *rechecks) {
    Unit *unit = checker->unit;
    bool has_errors = unit->error_count > 0;
    if (checker->tables.postponed)
        report_error(unit, checker->tables.postponed_at, "%s", checker->tables.postponed);
    FOR_EACH (each, rechecks->postponed) {
        note_finding(checker, each->message);
        if (has_errors && unit->host.sampling == SAMPLING_FOR_RUN)
            report_error(unit, each->span, "%s", each->message);
        if (unit->host.sampling == SAMPLING_FOR_CHECK)
            report_warning(unit, each->span, "the rest of this block is not checked: %s",
                           each->message);
    }
}

bool prepare_recheck(Checker *checker, Rechecks *rechecks) {
    const TableUses *tables = &checker->tables;
    Unit *unit = checker->unit;
    if (++rechecks->count == MOST_CHECKS || (!tables->block && !tables->to_guess.count)) {
        report_postponed(checker, rechecks);
        return false;
    }
    if (tables->block) {
        APPEND(checker->arena, rechecks->postponed,
               (Diagnostic){.span = tables->postponed_at, .message = tables->postponed});
        cut_block(checker);
    } else {
        guess_again(checker);
    }
    unit->diagnostics.count = rechecks->diagnostic_count;
    unit->error_count = rechecks->error_count;
    unit->findings.count = 0;
    return true;
}
