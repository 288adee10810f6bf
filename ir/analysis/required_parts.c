// A line that is passed over is never tested, so only the leading tests of an `and` count, and only
// those that can neither fail nor have an effect. A `matches` may end them: it never fails on a
// line that lacks one of its own literals, but may on one that lacks what a later test wants.
#include "ir/analysis/required_parts.h"

#include "frontend/pattern.h"
#include "ir/analysis/variables.h"
#include "runtime/text/regex_cost.h"
#include "runtime/text/regex_literals.h"
#include "runtime/text/regex_syntax.h"

typedef struct {
    const Analysis *analysis;
    const Variable *line;
    RequiredParts found;
} Search;

static bool is_line(const Search *search, const Node *node) {
    return node->kind == NODE_VARIABLE && node->variable == search->line;
}

static bool is_invariant(const Search *search, const Node *node) {
    return node->kind == NODE_CONSTANT ||
           (node->kind == NODE_VARIABLE && !is_changed(search->analysis, node->variable) &&
            !is_line(search, node));
}

static void require(Search *search, RequiredPart part) {
    if (search->found.count < MAX_REQUIRED_PARTS)
        search->found.parts[search->found.count++] = part;
}

static void require_literals(Search *search, Text pattern) {
    // The checker has not seen a constant that folding made, and its fault is for the run to
    // report.
    RegexFault fault;
    pcre2_code *code =
        urt_regex_is_too_slow(pattern, 0) ? NULL : urt_regex_compile(pattern, &fault);
    if (!code)
        return;
    pcre2_code_free(code);
    arena_check_time(search->analysis->arena);
    RegexLiterals *literals = NEW(search->analysis->arena, RegexLiterals);
    *literals = urt_regex_literals(pattern);
    for (int i = 0; i < literals->count; i++) {
        const RegexLiteral *literal = &literals->items[i];
        require(search, (RequiredPart){.literal = {literal->bytes, literal->length, 0}});
    }
}

// Stops, and returns false, at the first test of another kind.
static bool gather(Search *search, const Node *condition) {
    if (condition->kind == NODE_AND)
        return gather(search, operand(condition, 0)) && gather(search, operand(condition, 1));
    if (condition->kind == NODE_LIKE && is_line(search, operand(condition, 0))) {
        FOR_EACH (piece, condition->pattern->pieces)
            if (piece->kind == PIECE_LITERAL)
                require(search, (RequiredPart){.literal = piece->literal});
        return true;
    }
    if (primitive_of(condition) == PRIMITIVE_MATCHES && is_line(search, operand(condition, 0)) &&
        operand(condition, 1)->kind == NODE_CONSTANT) {
        require_literals(search, operand(condition, 1)->text);
        return false;
    }
    if (!has_flag(condition, BUILTIN_FINDS_PART) || !is_line(search, operand(condition, 0)) ||
        !is_invariant(search, operand(condition, 1)))
        return false;
    require(search, (RequiredPart){.node = operand(condition, 1)});
    return true;
}

static const Node *condition_of(const Node *filter) {
    const Node *body = operand(filter, 1);
    if (filter->kind == NODE_STEP)
        return body;
    while (body->kind == NODE_BLOCK && body->operands.count == 1)
        body = operand(body, 0);
    return body->kind == NODE_IF && body->operands.count == 2 ? operand(body, 0) : NULL;
}

RequiredParts find_required_parts(const Analysis *analysis, const Node *filter) {
    if (!has_flag(operand(filter, 0), BUILTIN_LINES))
        return (RequiredParts){0};
    const Node *condition = condition_of(filter);
    if (!condition)
        return (RequiredParts){.obstacle = "the body is more than one `if` without an `else`"};
    if (is_read(analysis, filter->index))
        return (RequiredParts){.obstacle = "`index` counts every line"};
    Search search = {.analysis = analysis, .line = filter->variable};
    gather(&search, condition);
    if (!search.found.count)
        search.found.obstacle =
            "the test does not begin with a `like`, `matches`, `contains`, "
            "`startswith` or `endswith` that looks for a fixed text in the line";
    return search.found;
}

bool takes_prefilter(OptimisationLog *log, const Node *filter, const RequiredParts *required) {
    if (required->obstacle)
        refrain(log, OPTIMISATION_PREFILTER, filter, required->obstacle);
    return required->count && apply(log, OPTIMISATION_PREFILTER, filter,
                                    "the reader passes over lines that lack the wanted text");
}
