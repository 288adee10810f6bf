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

// At the prompt, to see a value is the point.
static void doubt_dropped_value(Checker *checker, const Node *value) {
    bool may_only_fail = optional_member(value->type)->is_error &&
                         (value->kind == NODE_RECORD || value->kind == NODE_CALL);
    if (may_only_fail)
        note_trap(checker, value->span, "an Error here is only printed",
                  "keep it in a variable and test that; `fail` ends the script with one");
    const Variable *list =
        primitive_of(value) == PRIMITIVE_SHUFFLE ? holder_of(operand(value, 0)) : NULL;
    if (list)
        note_trap(checker, value->span, "this prints the list, and does not change it",
                  arena_format(checker->arena, "write `%s = shuffle(%s)`, or put `print` before it",
                               list->name->text, list->name->text));
}

void note_bare_value(Checker *checker, const Syntax *syntax, Node *value) {
    if (!checker->program->layout)
        doubt_dropped_value(checker, value);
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

static bool follows(const Checker *checker, const Syntax *syntax, const char *word) {
    size_t length = strlen(word);
    return syntax->span.start >= length &&
           memcmp(checker->unit->source + syntax->span.start - length, word, length) == 0;
}

// `print("Total:", x)`
void doubt_labelled_print(Checker *checker, const Syntax *comma) {
    const Syntax *label = child(comma, 0);
    if (!comma->bracketed ||
        !(follows(checker, comma, "print") || follows(checker, comma, "warn")) ||
        label->kind != SYNTAX_TEXT || label->text.length < 2 ||
        child(comma, 1)->kind == SYNTAX_TEXT ||
        !strchr(":= ", label->text.bytes[label->text.length - 1]))
        return;
    note_trap(checker, comma->focus, "each of these is put on a line of its own",
              "for one line, write `print $\"Total: {x}\"`; for several, leave out the brackets");
}

// Whether a variable's name follows a `{`, as it would in a template.
static bool has_hole(Checker *checker, Text text) {
    for (uint32_t open = 0; open < text.length; open++) {
        if (text.bytes[open] != '{')
            continue;
        uint32_t end = open + 1;
        while (end < text.length && !strchr("{}:.[ ", text.bytes[end]))
            end++;
        if (end > open + 1 && end < text.length && !strchr("{ ", text.bytes[end]) &&
            find_variable(checker, intern(checker->unit, text.bytes + open + 1, end - open - 1)))
            return true;
    }
    return false;
}

void doubt_message(Checker *checker, const Syntax *syntax) {
    const Syntax *message = child(syntax, 0);
    // A script without any template may well mean its brackets.
    if (message && message->kind == SYNTAX_TEXT && checker->unit->has_templates &&
        has_hole(checker, message->text))
        note_trap(checker, message->span, "without a `$` before it, this text is not filled in",
                  "write `$\"...{x}\"`, where `{{x}}` is the brackets themselves");
    if (!message && syntax->kind == SYNTAX_PRINT && checker->doubts.has_put &&
        find_variable(checker, checker->this_name)->is_element)
        note_trap(checker, syntax->focus, "`print` alone prints `this`",
                  "to end a line, write `print \"\"`; for the element, `print this`");
    checker->doubts.has_put |= syntax->kind == SYNTAX_PUT;
}
