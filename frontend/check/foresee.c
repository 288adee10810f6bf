// Computes a path, an option or the name of a column while the script is compiled. It follows
// constants, variables that have not changed, and the ways in which scripts pick from `arguments`.
#include "frontend/check/tables.h"

#include <inttypes.h>
#include <limits.h>

#include "runtime/collections/optional.h"
#include "runtime/number/number.h"
#include "runtime/text/text.h"

enum { MOST_STEPS = 100000 };

typedef struct {
    ARRAY(Text) texts; // one for a Text
    int64_t whole;
    bool is_none;
} Seen;

typedef struct {
    const Variable *variable;
    Seen value;
} Bound;

typedef struct {
    Checker *checker;
    Foreseen result;
    Nodes *reads;
    ARRAY(Bound) bound;
    int steps;
} Seer;

static Seen see(Seer *seer, const Node *node);

static Seen unknown(Seer *seer) {
    seer->result.is_known = false;
    return (Seen){0};
}

static Seen text_seen(Seer *seer, Text text) {
    Seen seen = {0};
    APPEND(seer->checker->arena, seen.texts, text);
    return seen;
}

static Seen string_seen(Seer *seer, const char *string) {
    return text_seen(seer, text_view(string, strlen(string)));
}

static Seen see_constant(Seer *seer, const Node *node) {
    Seen seen = {.whole = node->whole, .is_none = node->type->kind == TYPE_NONE};
    if (node->type->kind == TYPE_NUMBER && !urt_number_to_whole(node->number, &seen.whole))
        return unknown(seer);
    return node->type->kind == TYPE_TEXT ? text_seen(seer, node->text) : seen;
}

static Seen see_variable(Seer *seer, const Node *node) {
    for (int i = seer->bound.count - 1; i >= 0; i--)
        if (seer->bound.items[i].variable == node->variable)
            return seer->bound.items[i].value;
    if (!node->variable->first_value || node->variable->last_change)
        return unknown(seer);
    if (seer->reads)
        APPEND(seer->checker->arena, *seer->reads, (Node *)node);
    return see(seer, node->variable->first_value);
}

// A script does not see `--dry-run` unless its own text has that word.
static Seen see_arguments(Seer *seer) {
    const Unit *unit = seer->checker->unit;
    seer->result.needs_run = true;
    if (unit->host.sampling == SAMPLING_FOR_CHECK)
        seer->result.failure = "the columns depend on the script's arguments";
    if (unit->host.sampling != SAMPLING_FOR_RUN)
        return unknown(seer);
    Seen seen = {0};
    for (const char *const *at = unit->host.arguments; at && *at; at++)
        if (strcmp(*at, DRY_RUN_ARGUMENT) != 0 ||
            memmem(unit->source, unit->source_length, DRY_RUN_ARGUMENT, strlen(DRY_RUN_ARGUMENT)))
            APPEND(seer->checker->arena, seen.texts, text_view(*at, strlen(*at)));
    return seen;
}

static Seen see_element(Seer *seer, Seen list, int64_t position) {
    int64_t at = position < 0 ? position + list.texts.count : position;
    if (at >= 0 && at < list.texts.count)
        return text_seen(seer, list.texts.items[at]);
    if (seer->result.is_known && seer->result.needs_run)
        seer->result.failure = arena_format(
            seer->checker->arena, "the script needs `arguments[%" PRId64 "]`, but was given %d",
            position, list.texts.count);
    return unknown(seer);
}

static Seen see_part(Seer *seer, const Node *step) {
    if (step->step != STEP_SKIP && step->step != STEP_FIRST && step->step != STEP_LAST)
        return unknown(seer);
    Seen list = see(seer, operand(step, 0)), part = {0};
    int64_t count = see(seer, operand(step, 1)).whole;
    for (int i = 0; i < list.texts.count; i++)
        if (step->step == STEP_LAST ? list.texts.count - i <= count
                                    : (i < count) == (step->step == STEP_FIRST))
            APPEND(seer->checker->arena, part.texts, list.texts.items[i]);
    return part;
}

static Seen see_all(Seer *seer, const Node *node) {
    Seen all = {0};
    const char *joined = "";
    FOR_EACH (each, node->operands) {
        Seen part = see(seer, *each);
        FOR_EACH (text, part.texts) {
            APPEND(seer->checker->arena, all.texts, *text);
            if (node->kind == NODE_JOIN && strlen(joined) < PATH_MAX)
                joined = arena_format(seer->checker->arena, "%s%.*s", joined, (int)text->length,
                                      text->bytes);
        }
    }
    return node->kind == NODE_JOIN ? string_seen(seer, joined) : all;
}

static bool holds(Operator operation, int64_t left, int64_t right) {
    return left < right ? operation == OPERATOR_LESS || operation == OPERATOR_LESS_EQUAL ||
                              operation == OPERATOR_NOT_EQUAL
           : left > right ? operation == OPERATOR_GREATER || operation == OPERATOR_GREATER_EQUAL ||
                                operation == OPERATOR_NOT_EQUAL
                          : operation == OPERATOR_EQUAL || operation == OPERATOR_LESS_EQUAL ||
                                operation == OPERATOR_GREATER_EQUAL;
}

static bool is_whole_kind(const Type *type) {
    return type->kind == TYPE_NUMBER || type->kind == TYPE_INTEGER || type->kind == TYPE_LOGIC;
}

// A comparison, a sum or a difference.
static Seen see_operation(Seer *seer, const Node *node) {
    if (node->operands.count != 2 || !is_whole_kind(operand(node, 0)->type) ||
        !is_whole_kind(node->type))
        return unknown(seer);
    int64_t left = see(seer, operand(node, 0)).whole, right = see(seer, operand(node, 1)).whole;
    Seen result = {.whole = holds(node->operation, left, right)};
    if (node->kind == NODE_COMPARE)
        return result;
    bool fails =
        node->operation == OPERATOR_ADD        ? __builtin_add_overflow(left, right, &result.whole)
        : node->operation == OPERATOR_SUBTRACT ? __builtin_sub_overflow(left, right, &result.whole)
                                               : true;
    return fails ? unknown(seer) : result;
}

static Seen see_cast(Seer *seer, const Node *cast) {
    const Type *from = operand(cast, 0)->type;
    Seen value = see(seer, operand(cast, 0));
    if (cast->cast == CAST_TO_TEXT && is_whole_kind(from))
        return string_seen(seer, arena_format(seer->checker->arena, "%" PRId64, value.whole));
    bool keeps_value =
        cast->cast != CAST_TO_TEXT && cast->cast != CAST_ELEMENTS && cast->cast != CAST_ENTRIES;
    return keeps_value ? value : unknown(seer);
}

static Seen see(Seer *seer, const Node *node) {
    if (++seer->steps > MOST_STEPS || !seer->result.is_known || seer->result.failure)
        return unknown(seer);
    switch (node->kind) {
    case NODE_CONSTANT:
        return see_constant(seer, node);
    case NODE_VARIABLE:
        return see_variable(seer, node);
    case NODE_CAST:
        return see_cast(seer, node);
    case NODE_LIST:
    case NODE_CONCAT:
        return element_type(node->type)->kind == TYPE_TEXT ? see_all(seer, node) : unknown(seer);
    case NODE_JOIN:
        return see_all(seer, node);
    case NODE_STEP:
        return see_part(seer, node);
    case NODE_INDEX: {
        Seen list = see(seer, operand(node, 0));
        return see_element(seer, list, see(seer, operand(node, 1)).whole);
    }
    case NODE_COUNT:
        return (Seen){.whole = see(seer, operand(node, 0)).texts.count};
    case NODE_LET:
        APPEND(seer->checker->arena, seer->bound,
               (Bound){node->variable, see(seer, operand(node, 0))});
        return see(seer, operand(node, 1));
    case NODE_CHOICE:
        return see(seer, operand(node, see(seer, operand(node, 0)).whole ? 1 : 2));
    case NODE_AND:
        return (Seen){.whole =
                          see(seer, operand(node, 0)).whole && see(seer, operand(node, 1)).whole};
    case NODE_IS:
        if (!is_plain_optional(operand(node, 0)->type))
            return unknown(seer);
        return (Seen){.whole =
                          see(seer, operand(node, 0)).is_none == (node->part == OPTIONAL_MISSING)};
    case NODE_COMPARE:
    case NODE_BUILTIN:
        return primitive_of(node) == PRIMITIVE_ARGUMENTS ? see_arguments(seer)
                                                         : see_operation(seer, node);
    default:
        return unknown(seer);
    }
}

Foreseen foresee(Checker *checker, const Node *node, Nodes *reads) {
    Seer seer = {.checker = checker, .result.is_known = true, .reads = reads};
    Seen seen = see(&seer, node);
    FOR_EACH (text, seen.texts)
        APPEND(checker->arena, seer.result.texts, *text);
    return seer.result;
}
