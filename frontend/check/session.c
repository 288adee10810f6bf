// The checker of a session. All entries share the outermost scope, which is never closed, and a
// later definition takes the name from an earlier one. What the names meant is noted before each
// entry, so that one which fails leaves no trace.
#include "frontend/check/session.h"

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/function.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/statement.h"

#include <string.h>

typedef struct {
    Function *from;
    Function *to;
} Replacement;

struct Session {
    Checker checker;
    Program program;
    SessionLayout layout;
    ARRAY(Replacement) replacements; // by the latest entry

    // As they were before the latest entry.
    ARRAY(Meaning) meanings;
    int binding_count;
    int function_count;
    int entry_count;
};

Session *open_session(Unit *unit) {
    Session *session = NEW(&unit->arena, Session);
    session->program.layout = &session->layout;
    start_checker(&session->checker, unit, &session->program);
    return session;
}

KnownNames known_names(Session *session) {
    Checker *checker = &session->checker;
    KnownNames known = {0};
    for (int i = 0; i < checker->unit->name_table_size; i++) {
        const Name *name = checker->unit->name_table[i];
        if (!name || name->text[0] == '<')
            continue;
        const Meaning *meaning = meaning_of(checker, name);
        bool is_record = meaning->type && meaning->type->kind == TYPE_RECORD &&
                         strcmp(meaning->type->name, name->text) == 0;
        Roles roles = {.is_function = meaning->function != NULL,
                       .is_record = is_record,
                       .is_named_type = meaning->type && !is_record,
                       .is_constant = meaning->variable && meaning->variable->is_constant,
                       .is_variable = {meaning->variable != NULL}};
        if (meaning->function || meaning->type || meaning->variable)
            APPEND(checker->arena, known, (KnownName){name, roles});
    }
    return known;
}

static Node *declare_fixed_name(Checker *checker, const Name *name, Node *value) {
    return declaration(checker, declare(checker, name, value->type, value->span), value,
                       value->span);
}

// Returns the block for the entry's statements.
static Node *begin_entry(Session *session, Span span) {
    Checker *checker = &session->checker;
    session->binding_count = checker->bindings.count;
    session->function_count = session->program.functions.count;
    session->entry_count = checker->earlier_entries.count;
    session->layout.earlier_count = session->layout.variables.count;
    session->replacements.count = session->meanings.count = 0;
    FOR_EACH (meaning, checker->meanings)
        APPEND(checker->arena, session->meanings, **meaning);

    checker->narrowing = (Narrowing){0};
    checker->tables = (TableUses){0};
    checker->unit->tables.count = 0; // a file may have changed
    checker->mixtures.count = checker->hidden_properties.count = checker->new_names.count = 0;
    checker->doubts.commas.count = 0;
    checker->doubts.earlier_count = checker->doubts.all.count;
    checker->earlier_functions = session->function_count;
    checker->earlier_nodes = session->program.node_count;
    checker->scope_start = checker->loop_depth = 0;
    checker->function = NULL;
    checker->is_too_large = false;
    Node *block = new_statement(checker, NODE_BLOCK, span, NO_NODES);
    if (!checker->bindings.count) {
        Node *nothing = text_constant(checker, (Text){.bytes = ""}, span);
        Node *zero = whole_constant(checker, TYPE_NUMBER, 0, span);
        add_operand(checker, block, declare_fixed_name(checker, checker->this_name, nothing));
        add_operand(checker, block, declare_fixed_name(checker, checker->index_name, zero));
    }
    checker->earlier_variables = session->program.variable_count;
    return block;
}

static void free_declared_names(Checker *checker, const Syntax *entry) {
    FOR_EACH (each, entry->children) {
        Meaning *meaning = is_declaration(*each) ? meaning_of(checker, (*each)->name) : NULL;
        if (meaning && may_take_name(checker, meaning->declared_at, (*each)->focus)) {
            meaning->function = NULL;
            meaning->type = NULL;
            meaning->is_resolving = false;
        }
    }
}

// Functions see only the constants.
static void show_variables(Checker *checker, bool show_all) {
    FOR_EACH (binding, checker->bindings) {
        Variable *variable = binding->variable;
        Meaning *meaning = meaning_of(checker, binding->name);
        variable->is_top_level = variable->is_constant;
        meaning->variable = show_all || variable->is_constant ? variable : NULL;
        meaning->is_script_variable = !variable->is_constant;
    }
}

static void use_files(Checker *checker, const Syntax *entry) {
    FOR_EACH (file, entry->used->children)
        free_declared_names(checker, *file);
    show_variables(checker, false);
    Nodes statements = check_used_files(checker, entry);
    show_variables(checker, true);
    FOR_EACH (each, statements)
        add_operand(checker, checker->program->script, *each);
}

static void redirect_calls(Node *node, Function *from, Function *to) {
    FOR_EACH (each, node->operands)
        redirect_calls(*each, from, to);
    if (node->kind == NODE_CALL && node->function == from)
        node->function = to;
}

static void redirect_earlier_calls(Session *session, Function *from, Function *to) {
    for (int i = 0; i < session->function_count; i++)
        redirect_calls(session->program.functions.items[i]->body, from, to);
}

static bool can_replace(const Function *old, const Function *new) {
    if (old->foreign || new->foreign || old->result->type != new->result->type ||
        old->parameters.count != new->parameters.count)
        return false;
    for (int i = 0; i < old->parameters.count; i++) {
        const Variable *one = old->parameters.items[i];
        const Variable *other = new->parameters.items[i];
        if (one->type != other->type || one->is_ref != other->is_ref)
            return false;
    }
    return true;
}

// Each entry has the functions that it needs written anew, so their calls can still be changed.
static void replace_functions(Session *session) {
    for (int i = 0; i < session->meanings.count; i++) {
        Function *old = session->meanings.items[i].function;
        Function *new = session->checker.meanings.items[i]->function;
        if (old && new && old != new && can_replace(old, new)) {
            APPEND(session->checker.arena, session->replacements, (Replacement){old, new});
            redirect_earlier_calls(session, old, new);
        }
    }
}

Program *check_entry(Session *session, const Syntax *entry) {
    Checker *checker = &session->checker;
    Program *program = &session->program;
    program->script = begin_entry(session, entry->span);
    free_declared_names(checker, entry);
    if (entry->used)
        use_files(checker, entry);
    refuse_used_names(checker, entry);
    declare_types(checker, entry);
    int first_function = program->functions.count;
    declare_functions(checker, entry);
    FOR_EACH (statement, entry->children)
        if (!is_declaration(*statement))
            add_operand(checker, program->script, check_statement(checker, *statement));
    drop_facts(checker, 0);
    show_variables(checker, false);
    check_bodies(checker, entry, first_function);
    show_variables(checker, true);
    refuse_mixtures(checker);
    if (checker->unit->error_count) {
        warn_of_doubts(checker);
        return program;
    }

    replace_functions(session);
    finish_program(checker);
    APPEND(checker->arena, checker->earlier_entries, program->script);
    FOR_EACH (statement, program->script->operands)
        if ((*statement)->kind == NODE_DECLARE)
            APPEND(checker->arena, session->layout.variables, (*statement)->variable);
    return program;
}

const char *type_of_entry(Session *session, const Syntax *entry) {
    Checker *checker = &session->checker;
    begin_entry(session, entry->span);
    if (entry->used || entry->children.count != 1 || child(entry, 0)->kind != SYNTAX_BARE)
        return REFUSE(checker, entry->span, "only an expression has a type")->type->name;
    const Node *value = check_expression(checker, child(child(entry, 0), 0));
    refuse_mixtures(checker);
    warn_of_doubts(checker);
    return value->type->name;
}

void drop_entry(Session *session) {
    Checker *checker = &session->checker;
    FOR_EACH (replacement, session->replacements)
        redirect_earlier_calls(session, replacement->to, replacement->from);
    for (int i = 0; i < checker->meanings.count; i++)
        *checker->meanings.items[i] =
            i < session->meanings.count ? session->meanings.items[i] : (Meaning){0};
    checker->bindings.count = session->binding_count;
    checker->earlier_entries.count = session->entry_count;
    checker->doubts.all.count = checker->doubts.earlier_count;
    session->program.functions.count = session->function_count;
    session->layout.variables.count = session->layout.earlier_count;
}
