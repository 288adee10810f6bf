// Errors for names that mean nothing, each told once. The hint is the Uro form of a foreign habit,
// or else the nearest name that does mean something.
#include "frontend/check/scope.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/check.h"
#include "frontend/check/columns.h"
#include "frontend/check/habit.h"
#include "frontend/check/node.h"
#include "runtime/core/ascii.h"

#include <limits.h>
#include <string.h>

enum { LONGEST_COMPARED = 40 };

typedef struct {
    const char *wanted;
    const char *best;
    int best_length;
    int best_distance;
} Search;

static int least(int a, int b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return ascii_lower(a) == ascii_lower(b);
}

// The fewest insertions, removals, replacements and swaps of neighbours that turn `a` into `b`.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {0};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

int spelling_distance(const char *one, const char *other) {
    size_t lengths[] = {strlen(one), strlen(other)};
    if (lengths[0] > LONGEST_COMPARED || lengths[1] > LONGEST_COMPARED)
        return INT_MAX;
    return edit_distance(one, (int)lengths[0], other, (int)lengths[1]);
}

static Search start_search(const Name *wanted) {
    int length = (int)strlen(wanted->text);
    return (Search){.wanted = wanted->text, .best_distance = length / 3 + 1};
}

static void consider(Search *search, const char *candidate, int length) {
    int wanted_length = (int)strlen(search->wanted);
    if (length > LONGEST_COMPARED || wanted_length > LONGEST_COMPARED)
        return;
    int distance = edit_distance(search->wanted, wanted_length, candidate, length);
    if (distance < search->best_distance) {
        search->best = candidate;
        search->best_length = length;
        search->best_distance = distance;
    }
}

static void consider_name(Search *search, const char *name) {
    consider(search, name, (int)strlen(name));
}

static void consider_declared_types(Checker *checker, Search *search) {
    FOR_EACH (type, checker->types->all)
        if ((*type)->is_declared && !(*type)->row && (*type)->name[0] != '<')
            consider_name(search, (*type)->name);
}

// Considers the built-ins that have one of `flags`, or all of them for 0.
static void consider_builtins(Search *search, unsigned flags, bool with_fields) {
    for (int i = 0; i < builtin_count; i++) {
        if (!builtins[i].help || (flags && !(builtins[i].flags & flags)))
            continue;
        for (const char *name = builtins[i].names; *name; name += *name == '/') {
            int length = builtin_name_length(name);
            if (*name != '.')
                consider(search, name, length);
            else if (with_fields && name[length - 1] != '=')
                consider(search, name + 1, length - 1);
            name += length;
        }
    }
}

static void hint_best(Checker *checker, const Search *search) {
    if (search->best)
        report_hint(checker->unit, "did you mean `%.*s`?", search->best_length, search->best);
}

static bool has_been_told(const Checker *checker, const char *message) {
    FOR_EACH (earlier, checker->unit->diagnostics)
        if (earlier->severity == SEVERITY_ERROR && strcmp(earlier->message, message) == 0)
            return true;
    return false;
}

// Returns whether the error is shown and has no hint yet. Searching for one is slow.
static bool tell_once(Checker *checker, Span span, const char *message, const char *habit) {
    if (has_been_told(checker, message))
        return false;
    report_error(checker->unit, span, "%s", message);
    if (habit)
        report_hint(checker->unit, "%s", habit);
    return !habit && !checker->unit->last_report_dropped;
}

static Node *refuse_column_once(Checker *checker, const Syntax *syntax, const Type *record) {
    const char *text = syntax->name->text;
    return has_been_told(checker, arena_format(checker->arena, "there is no column `%s`", text))
               ? invalid_node(checker, syntax->focus)
               : refuse_unknown_column(checker, text, syntax->focus, record);
}

// Whether a statement before this use begins with `name =`.
static bool was_assigned(const Checker *checker, const Syntax *use) {
    const char *source = checker->unit->source, *name = use->name->text;
    uint32_t start = checker->function ? checker->function->span.start
                                       : unit_section(checker->unit, use->focus)->span.start;
    size_t length = strlen(name);
    char last = ';';
    for (uint32_t at = start; at + length < use->focus.start; at++) {
        if (last && strchr("\n;{>", last) && strncmp(source + at, name, length) == 0) {
            const char *after = source + at + length + strspn(source + at + length, " ");
            if (after[0] == '=' && after[1] != '=' && after[1] != '>')
                return true;
        }
        last = source[at] == ' ' || source[at] == '\t' ? last : source[at];
    }
    return false;
}

Node *refuse_unknown_name(Checker *checker, const Syntax *syntax) {
    const char *text = syntax->name->text;
    const StepScope *step = current_step(checker);
    if (queries_records(checker))
        return refuse_column_once(checker, syntax, step->element->type);
    // The columns of a list that had an error are not known.
    for (; step; step = step->outer)
        if (step->element->type->kind == TYPE_INVALID)
            return invalid_node(checker, syntax->focus);
    Node *invalid = invalid_node(checker, syntax->focus);
    if (!tell_once(checker, syntax->focus,
                   arena_format(checker->arena, "there is no variable `%s`", text), NULL))
        return invalid;
    if (checker->function && meaning_of(checker, syntax->name)->is_script_variable) {
        report_hint(checker->unit,
                    "a function cannot see the script's variables: pass `%s` as an argument, or "
                    "make it a `const`",
                    text);
        return invalid;
    }
    const Variable *element = find_variable(checker, checker->this_name);
    if (element && element->type->kind == TYPE_RECORD && find_column(element->type, text) >= 0) {
        report_hint(checker->unit, "outside a list operation, write `%s.%s`", element->name->text,
                    text);
        return invalid;
    }
    if (current_step(checker) && syntax->name == checker->loop_name) {
        report_hint(checker->unit, "the loop's name begins with its block; in a list operation "
                                   "the element is `this`");
        return invalid;
    }
    if (current_step(checker) && checker->step->lists_entries) {
        report_hint(checker->unit, "write `entries(m)`, whose elements have a `key` and a `value`, "
                                   "or `for k, v in m` before the list operations");
        return invalid;
    }
    if (was_assigned(checker, syntax)) {
        report_hint(checker->unit,
                    "a variable ends with its block: give `%s` a value before that block", text);
        return invalid;
    }
    const char *after = checker->unit->source + syntax->focus.end;
    const char *habit = habit_of_word(syntax->name, after[0] == '=' && after[1] != '=');
    if (habit) {
        report_hint(checker->unit, "%s", habit);
        return invalid;
    }
    Search search = start_search(syntax->name);
    FOR_EACH (binding, checker->bindings)
        if (find_variable(checker, binding->name))
            consider_name(&search, binding->name->text);
    consider_builtins(&search, BUILTIN_BARE | BUILTIN_ON_THIS, false);
    consider_name(&search, "print");
    if (search.best_distance > 0 && (meaning_of(checker, syntax->name)->function ||
                                     overloads_of(checker, syntax->name->folded).count))
        report_hint(checker->unit, "`%s` is a function: write `%s(...)`", text, text);
    else
        hint_best(checker, &search);
    return invalid;
}

Node *refuse_unknown_function(Checker *checker, const Syntax *syntax) {
    // A variable whose value had an error may have been meant to hold a function.
    const Variable *variable = find_variable(checker, syntax->name);
    if (variable && variable->type->kind == TYPE_INVALID)
        return invalid_node(checker, syntax->span);
    Node *invalid = invalid_node(checker, syntax->focus);
    if (!tell_once(checker, syntax->focus,
                   arena_format(checker->arena, "there is no function `%s`", syntax->name->text),
                   habit_of_function(syntax->name)))
        return invalid;
    Search search = start_search(syntax->name);
    FOR_EACH (function, checker->program->functions)
        consider_name(&search, (*function)->name->text);
    consider_declared_types(checker, &search);
    consider_builtins(&search, 0, false);
    hint_best(checker, &search);
    return invalid;
}

Node *refuse_unknown_field(Checker *checker, const Syntax *syntax, const Type *receiver) {
    if (receiver->row)
        return refuse_column_once(checker, syntax, receiver);
    Node *invalid = invalid_node(checker, syntax->focus);
    bool has_fields = receiver->is_declared || receiver->kind == TYPE_VARIANT;
    const char *habit = has_fields ? NULL : habit_of_function(syntax->name);
    if (!habit && receiver->kind == TYPE_MAP && part_type(receiver, 0)->kind == TYPE_TEXT)
        habit =
            arena_format(checker->arena, "a key goes in brackets: `m[\"%s\"]`", syntax->name->text);
    if (receiver->kind == TYPE_DURATION)
        habit = "divide by a unit, as in `d / 1 minute`";
    if (receiver->kind == TYPE_INSTANT && !habit)
        habit = "the fields of its wall clock are those of `time(i)`, as in `time(i).hour`";
    if (receiver->kind == TYPE_LIST && element_type(receiver)->kind == TYPE_RECORD &&
        find_column(element_type(receiver), syntax->name->text) >= 0)
        habit = arena_format(checker->arena, "for that of each element, write `list -> this.%s`",
                             syntax->name->text);
    if (!tell_once(checker, syntax->focus,
                   arena_format(checker->arena, "%s has no field `%s`", a_type(checker, receiver),
                                syntax->name->text),
                   habit))
        return invalid;
    Search search = start_search(syntax->name);
    FOR_EACH (part, receiver->parts)
        if (part->name)
            consider_name(&search, part->name->text);
    if (!search.best)
        consider_builtins(&search, 0, true);
    if (receiver->kind == TYPE_VARIANT)
        hint_conversion(checker, receiver, part_type(receiver, 0));
    else if (search.best_distance > 0 || receiver->is_declared)
        hint_best(checker, &search);
    return invalid;
}

Node *refuse_unknown_type(Checker *checker, const Syntax *syntax) {
    static const char *const foreign[][2] = {
        {"int", "Integer"}, {"float", "Real"}, {"double", "Real"},   {"string", "Text"},
        {"str", "Text"},    {"bool", "Logic"}, {"boolean", "Logic"}, {"date", "Time"},
        {"array", "List"},  {"dict", "Map"}};
    Node *invalid = invalid_node(checker, syntax->focus);
    if (!tell_once(checker, syntax->focus,
                   arena_format(checker->arena, "there is no type `%s`", syntax->name->text), NULL))
        return invalid;
    Search search = start_search(syntax->name);
    for (int i = 0; i < COUNT_OF(foreign); i++)
        if (strcmp(syntax->name->folded->text, foreign[i][0]) == 0)
            search.wanted = foreign[i][1];
    consider_declared_types(checker, &search);
    for (TypeKind kind = 0; kind < TYPE_KIND_COUNT; kind++)
        if (kinds[kind].flags & KIND_NAMED)
            consider_name(&search, kinds[kind].name);
    hint_best(checker, &search);
    return invalid;
}
