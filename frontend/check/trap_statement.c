// A value that stands alone is printed. So what assigns or sorts in other languages prints here,
// and changes nothing.
#include "frontend/check/trap.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"

#include <string.h>

static bool is_place(const Syntax *syntax) {
    while (syntax->kind == SYNTAX_INDEX || syntax->kind == SYNTAX_FIELD)
        syntax = child(syntax, 0);
    return syntax->kind == SYNTAX_NAME;
}

// For `a, b = x, y`, the number of places before the `=`, and else 0.
static int count_targets(const Syntax *comma) {
    if (comma->kind != SYNTAX_COMMA || comma->bracketed)
        return 0;
    int last = 0;
    while (last < comma->children.count && is_place(child(comma, last)))
        last++;
    const Syntax *test = child(comma, last);
    if (!last || !test || test->kind != SYNTAX_COMPARE || test->operation != OPERATOR_EQUAL ||
        test->bracketed || test->focus.end != test->focus.start + 1 || !is_place(child(test, 0)))
        return 0;
    return last + 1;
}

static bool is_new_name(Checker *checker, const Syntax *target) {
    return target->kind == SYNTAX_NAME && !find_variable(checker, target->name);
}

// A built-in such as `name` or `now` has a value of its own.
static bool means_nothing(Checker *checker, const Syntax *target) {
    if (!is_new_name(checker, target) || is_none(target->name) || names_rows(target) ||
        find_declared_type(checker, target, true))
        return false;
    Overloads overloads = overloads_of(checker, target->name->folded);
    FOR_EACH (signature, overloads)
        if ((*signature)->builtin->flags & (BUILTIN_BARE | BUILTIN_ON_THIS))
            return false;
    return !meaning_of(checker, target->name)->function;
}

static const Syntax *target_of(const Syntax *comma, int position) {
    const Syntax *item = child(comma, position);
    return item->kind == SYNTAX_COMPARE ? child(item, 0) : item;
}

Node *refuse_multiple_assignment(Checker *checker, const Syntax *value) {
    int count = count_targets(value);
    if (!count)
        return NULL;
    const Syntax *test = child(value, count - 1), *right = child(test, 1);
    int values = value->children.count - count + 1;
    bool unpacks = values == 1 && (right->kind == SYNTAX_CALL || right->kind == SYNTAX_METHOD);
    const char *hint =
        values == 1 ? "assign one at a time: `parts = split(t, \",\"); a = parts[0]; b = parts[1]`"
                    : "assign one at a time, as in `old = a; a = b; b += old`, or `swap a and b`";
    bool is_refused = false;
    for (int i = 0; i < count; i++)
        is_refused |= means_nothing(checker, target_of(value, i));
    if (!is_refused) {
        if (values == count || unpacks)
            note_trap(checker, test->focus,
                      "this `=` compares, so the statement prints a list and assigns nothing",
                      hint);
        return NULL;
    }
    report_error(checker->unit, test->focus, "an assignment has only one variable on its left");
    report_hint(checker->unit, "%s", hint);
    for (int i = 0; i < count; i++) {
        const Syntax *target = target_of(value, i);
        if (is_new_name(checker, target))
            declare(checker, target->name, type_of_kind(checker, TYPE_INVALID), target->span);
    }
    return invalid_node(checker, value->span);
}

// The variable that the list is, or is a part of, or NULL.
static const Variable *holder_of(const Node *list) {
    while (list->kind == NODE_INDEX || list->kind == NODE_LOOKUP || list->kind == NODE_FIELD)
        list = operand(list, 0);
    return list->kind == NODE_VARIABLE ? list->variable : NULL;
}

void note_bare_value(Checker *checker, const Syntax *syntax, Node *value) {
    if (syntax->kind == SYNTAX_STEP && !syntax->bracketed && is_step(value, STEP_ORDER) &&
        holder_of(operand(value, 0)))
        APPEND(checker->arena, checker->doubts.bare_sorts, value);
}

// Notes, by the id of each variable, where the script last reads it in a way that shows its order.
static void find_last_reads(const Node *node, uint32_t *last_reads) {
    const Variable *read = node->kind == NODE_VARIABLE && !node->is_place ? node->variable : NULL;
    if (read && node->span.start > last_reads[read->id])
        last_reads[read->id] = node->span.start;
    for (int i = 0; i < node->operands.count; i++) {
        bool ignores_order = node->kind == NODE_CONTAINS
                                 ? i == 1
                                 : i == 0 && (node->kind == NODE_COUNT || node->kind == NODE_FOLD ||
                                              is_step(node, STEP_ORDER));
        if (!ignores_order || !holder_of(operand(node, i)))
            find_last_reads(operand(node, i), last_reads);
    }
}

// If nothing goes on to use the list, printing it was the point.
void doubt_bare_sorts(Checker *checker, Nodes bodies) {
    Nodes sorts = checker->doubts.bare_sorts;
    checker->doubts.bare_sorts = (Nodes){0};
    if (!sorts.count)
        return;
    uint32_t *last_reads = NEW_ARRAY(checker->arena, uint32_t, checker->program->variable_count);
    FOR_EACH (body, bodies)
        find_last_reads(*body, last_reads);
    FOR_EACH (each, sorts) {
        const Node *sort = *each, *list = operand(sort, 0);
        const Variable *variable = holder_of(list);
        if (sort->id < checker->earlier_nodes || variable->is_constant ||
            (!variable->is_ref && last_reads[variable->id] < sort->span.end))
            continue;
        const char *written = as_written(checker, list->span, "LIST");
        note_trap(checker, sort->focus, "this prints a sorted copy, and leaves the list as it is",
                  arena_format(checker->arena,
                               "to sort it, write `order %s by ...`; to print, begin with `print`",
                               written));
    }
}

// `print("Total:", x)`
void doubt_labelled_print(Checker *checker, const Syntax *comma) {
    static const char word[] = "print";
    const Syntax *label = child(comma, 0);
    uint32_t start = comma->span.start, length = sizeof word - 1;
    if (!comma->bracketed || start < length ||
        memcmp(checker->unit->source + start - length, word, length) != 0 ||
        label->kind != SYNTAX_TEXT || label->text.length < 2 ||
        child(comma, 1)->kind == SYNTAX_TEXT ||
        !strchr(":= ", label->text.bytes[label->text.length - 1]))
        return;
    note_trap(checker, comma->focus, "`print` puts each of these on a line of its own",
              "for one line, write `print $\"Total: {x}\"`; for several, leave out the brackets");
}
