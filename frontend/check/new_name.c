// In a name that is made from the file's own `name`, a dot gives an extension only if the script
// put it after that. The expression mostly shows whether it did. Where the name has been through a
// function or a variable that changes, the run looks at the result instead.
#include "frontend/check/new_name.h"

#include "frontend/check/node.h"
#include "runtime/files/choices.h"

#include <string.h>

// What follows `name` in a text.
typedef enum { UNASKED, NO_NAME, NO_DOT, DOT, UNKNOWN } Tail;

// Each round carries `name` past one more assignment that stands before its source.
enum { MAX_ROUNDS = 12, MAX_DEFINITIONS = 100 };

typedef struct {
    bool *may_hold_name; // by variable
    Tail *tails;         // by variable
    bool has_news;
} Namer;

Node *extension_rule(Checker *checker, const Syntax *command, const Node *names) {
    Node *rule = whole_constant(checker, TYPE_INTEGER,
                                command->manner.is_exact ? EXTENSION_NEVER : EXTENSION_UNLESS_DOT,
                                command->focus);
    if (!command->manner.is_exact && names->operands.count)
        APPEND(checker->arena, checker->new_names,
               (NewName){operand(names, names->operands.count - 1), rule});
    return rule;
}

static bool is_worth_following(const Node *node, int position) {
    const Type *type = operand(node, position)->type;
    return (type_mentions(type, TYPE_TEXT) || type->is_declared) &&
           (node->kind != NODE_STEP || position == 0 || node->step == STEP_MAP);
}

static void pass_to(Namer *namer, const Variable *variable) {
    namer->has_news |= !namer->may_hold_name[variable->id];
    namer->may_hold_name[variable->id] = true;
}

// Returns whether the node's value may be made from a `name`.
static bool spread(Namer *namer, const Node *node) {
    if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE)
        return namer->may_hold_name[node->variable->id];
    bool has_name = primitive_of(node) == PRIMITIVE_NAME ||
                    (refers_to_function(node) && namer->may_hold_name[node->function->result->id]);
    for (int i = 0; i < node->operands.count; i++) {
        if (!spread(namer, operand(node, i)) || !is_worth_following(node, i))
            continue;
        has_name = true;
        if (i == 0 && node->variable)
            pass_to(namer, node->variable);
        if (i > 0 && timing_of(node, 0) == RUNS_AS_PLACE)
            pass_to(namer, place_root(operand(node, 0)));
        if (node->kind == NODE_CALL)
            pass_to(namer, node->function->parameters.items[i]);
    }
    return has_name;
}

static const Node *definition(const Node *node) {
    return node->kind == NODE_VARIABLE && !node->variable->last_change ? node->variable->first_value
                                                                       : NULL;
}

static Tail tail_of(Namer *namer, const Node *node, int room);

static Tail tail_after(Tail tail, const Node *piece) {
    if (tail == NO_NAME || tail == DOT)
        return tail;
    if (piece->kind == NODE_CONSTANT)
        return piece->text.length && memchr(piece->text.bytes, '.', piece->text.length) ? DOT
                                                                                        : tail;
    return UNKNOWN;
}

static Tail tail_of_variable(Namer *namer, const Node *read, int room) {
    Tail *tail = &namer->tails[read->variable->id];
    if (*tail == UNASKED && definition(read) && room)
        *tail = tail_of(namer, definition(read), room - 1);
    return *tail != UNASKED ? *tail : namer->may_hold_name[read->variable->id] ? UNKNOWN : NO_NAME;
}

static Tail tail_of(Namer *namer, const Node *node, int room) {
    Tail tail = NO_NAME;
    switch (node->kind) {
    case NODE_VARIABLE:
        return tail_of_variable(namer, node, room);
    case NODE_JOIN:
        FOR_EACH (piece, node->operands) {
            Tail own = tail_of(namer, *piece, room);
            tail = own == NO_NAME ? tail_after(tail, *piece) : own;
        }
        return tail;
    case NODE_CHOICE:
        tail = tail_of(namer, operand(node, 1), room);
        return tail == tail_of(namer, operand(node, 2), room) ? tail : UNKNOWN;
    case NODE_BUILTIN:
    case NODE_INDEX: // these work on their first operand
        if (primitive_of(node) == PRIMITIVE_NAME)
            return NO_DOT;
        return node->operands.count && is_worth_following(node, 0)
                   ? tail_of(namer, operand(node, 0), room)
                   : NO_NAME;
    default:
        return type_mentions(node->type, TYPE_TEXT) && spread(namer, node) ? UNKNOWN : NO_NAME;
    }
}

static ExtensionRule rule_for(Namer *namer, const Node *name) {
    const Node *written = name;
    while (definition(written))
        written = definition(written);
    // `rename "a.txt.bak" to name` takes the last extension off.
    Tail tail =
        primitive_of(written) == PRIMITIVE_NAME ? NO_NAME : tail_of(namer, name, MAX_DEFINITIONS);
    return tail == NO_DOT    ? EXTENSION_ALWAYS
           : tail == UNKNOWN ? EXTENSION_UNLESS_DOT_AFTER_NAME
                             : EXTENSION_UNLESS_DOT;
}

void choose_extension_rules(Checker *checker) {
    const Program *program = checker->program;
    if (!checker->new_names.count)
        return;
    Namer namer = {NEW_ARRAY(checker->arena, bool, program->variable_count),
                   NEW_ARRAY(checker->arena, Tail, program->variable_count), true};
    for (int round = 0; round < MAX_ROUNDS && namer.has_news; round++) {
        namer.has_news = false;
        spread(&namer, program->script);
        FOR_EACH (function, program->functions)
            spread(&namer, (*function)->body);
    }
    FOR_EACH (each, checker->new_names)
        each->rule->whole = rule_for(&namer, each->name);
}
