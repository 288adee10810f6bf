// Which variable a name means. Each name points straight at its current variable, and a stack of
// bindings remembers what to put back when a scope closes.
#include "frontend/check/scope.h"

#include "frontend/check/files.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"

#include <string.h>

const Name *name_of(Checker *checker, const char *text) {
    return intern(checker->unit, text, strlen(text));
}

Meaning *meaning_of(Checker *checker, const Name *name) {
    while (checker->meanings.count <= name->id)
        APPEND(checker->arena, checker->meanings, NEW(checker->arena, Meaning));
    return checker->meanings.items[name->id];
}

int open_scope(Checker *checker) {
    int outer = checker->scope_start;
    checker->scope_start = checker->bindings.count;
    return outer;
}

void close_scope(Checker *checker, int outer) {
    while (checker->bindings.count > checker->scope_start) {
        Binding binding = checker->bindings.items[--checker->bindings.count];
        meaning_of(checker, binding.name)->variable = binding.hidden;
    }
    checker->scope_start = outer;
}

Variable *new_variable(Checker *checker, const Name *name, const Type *type, Span span) {
    Variable *variable = NEW(checker->arena, Variable);
    *variable = (Variable){
        .name = name, .type = type, .id = checker->program->variable_count++, .span = span};
    return variable;
}

Variable *temporary(Checker *checker, const char *name, const Node *value) {
    return new_variable(checker, name_of(checker, name), value->type, value->span);
}

// No name of the user's hides `this` or `index`, however it is capitalised.
static const Name *canonical(const Checker *checker, const Name *name) {
    bool is_fixed = name->folded == checker->this_name || name->folded == checker->index_name;
    return is_fixed ? name->folded : name;
}

void bind_name(Checker *checker, const Name *name, Variable *variable) {
    if (is_location(name) && !variable->is_top_level) {
        report_error(checker->unit, variable->span, "a variable cannot be called `%s`", name->text);
        report_hint(checker->unit, "`location` is the directory that the script works in");
    }
    name = canonical(checker, name);
    Meaning *meaning = meaning_of(checker, name);
    APPEND(checker->arena, checker->bindings, (Binding){variable, name, meaning->variable});
    meaning->variable = variable;
}

Variable *declare(Checker *checker, const Name *name, const Type *type, Span span) {
    Variable *variable = new_variable(checker, name, type, span);
    bind_name(checker, name, variable);
    return variable;
}

Variable *find_variable(Checker *checker, const Name *name) {
    return meaning_of(checker, canonical(checker, name))->variable;
}

bool is_in_this_scope(const Checker *checker, const Variable *variable) {
    for (int i = checker->bindings.count - 1; i >= checker->scope_start; i--)
        if (checker->bindings.items[i].variable == variable)
            return true;
    return false;
}

Node *read_this(Checker *checker, Span span) {
    return with_facts(checker,
                      read_variable(checker, find_variable(checker, checker->this_name), span));
}
