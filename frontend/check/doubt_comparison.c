// Comparisons that are wrong whatever their texts say: by the types of their sides, or because two
// of them together are always true or always false.
#include "frontend/check/known.h"

#include "runtime/number/number.h"
#include "runtime/text/text.h"

void doubt_order(Checker *checker, const Node *test, const Node *one, const Node *other,
                 Span focus) {
    if (one->type->kind != TYPE_TEXT && other->type->kind != TYPE_TEXT)
        return;
    TypeKind kind = (one->type->kind == TYPE_TEXT ? other : one)->type->kind;
    if (kind == TYPE_NUMBER)
        note_doubt(checker,
                   (Doubt){focus, "a Number and a Text are ordered as texts, so 10 comes before 9",
                           "read the text first: `n = parsenumber(t); expect n is not none`",
                           test});
    else if (kind == TYPE_TIME)
        note_doubt(checker,
                   (Doubt){focus, "a Time and a Text are ordered as texts, not by the calendar",
                           "read the text first: `when = parsetime(t); expect when is not none`",
                           test});
}

void doubt_list_equality(Checker *checker, const Node *comparison) {
    bool is_equal = comparison->operation == OPERATOR_EQUAL;
    if (!is_equal && comparison->operation != OPERATOR_NOT_EQUAL)
        return;
    int single = is_cast(operand(comparison, 0), CAST_TO_LIST) ? 0 : 1;
    const Node *list = operand(comparison, 1 - single);
    if (!is_cast(operand(comparison, single), CAST_TO_LIST) || is_cast(list, CAST_TO_LIST))
        return;
    const Node *text = operand(operand(comparison, single), 0);
    const Known *subject = known_of(checker, text);
    const Known *elements = known_of(checker, list);
    // Any other text may be meant to ask whether a list holds just that.
    bool is_mistake = is_file_subject(subject)
                          ? !elements->only && !is_file_subject(elements)
                          : elements->is_several && !subject->is_written && !text->is_fixed;
    if (is_mistake)
        note_doubt(checker, (Doubt){comparison->focus,
                                    "a Text is compared with the whole list, not with each element",
                                    is_equal ? "write `in` in place of `=`"
                                             : "write `not in` in place of `!=`",
                                    comparison});
}

void doubt_search_in_text(Checker *checker, const Node *search) {
    const Node *list = operand(search, 1);
    bool is_one_text =
        (is_cast(list, CAST_TO_LIST) ||
         (list->kind == NODE_LIST && list->operands.count == 1 && !list->is_literal)) &&
        operand(list, 0)->type->kind == TYPE_TEXT && operand(list, 0)->kind != NODE_CAST;
    if (is_one_text && known_of(checker, operand(search, 0))->is_written &&
        !known_of(checker, list)->is_written)
        note_doubt(checker,
                   (Doubt){search->focus, "`in` looks for an element of a list, so here it is `=`",
                           "for a part of a text, write `contains(TEXT, PART)`", NULL});
}

static bool is_same_value(const Node *one, const Node *other) {
    if (one->kind != other->kind || one->type != other->type ||
        one->operands.count != other->operands.count)
        return false;
    bool is_alike = false;
    if (one->kind == NODE_VARIABLE)
        is_alike = one->variable == other->variable;
    else if (one->kind == NODE_CAST)
        is_alike = one->cast == other->cast;
    else if (one->kind == NODE_FIELD)
        is_alike = one->part == other->part;
    else if (one->kind == NODE_BUILTIN)
        is_alike = one->signature->builtin == other->signature->builtin &&
                   (is_deterministic(one->signature->builtin) || has_flag(one, BUILTIN_ON_THIS));
    for (int i = 0; is_alike && i < one->operands.count; i++)
        is_alike = is_same_value(operand(one, i), operand(other, i));
    return is_alike;
}

static bool are_different_constants(const Node *one, const Node *other) {
    if (one->kind != NODE_CONSTANT || other->kind != NODE_CONSTANT || one->type != other->type)
        return false;
    if (one->type->kind == TYPE_TEXT)
        return !text_equal(one->text, other->text);
    return one->type->kind == TYPE_NUMBER && !urt_number_equal(one->number, other->number);
}

// Goes through the parts of the chain in order. `earlier` is the last test of the doubtful kind.
static void find_clash(Checker *checker, const Node *node, NodeKind chain, const Node **earlier) {
    if (node->kind == chain) {
        FOR_EACH (side, node->operands)
            find_clash(checker, *side, chain, earlier);
        return;
    }
    bool is_or = chain == NODE_OR;
    if (node->kind != NODE_COMPARE ||
        node->operation != (is_or ? OPERATOR_NOT_EQUAL : OPERATOR_EQUAL))
        return;
    if (*earlier && are_different_constants(operand(*earlier, 1), operand(node, 1)) &&
        is_same_value(operand(*earlier, 0), operand(node, 0)))
        note_doubt(checker,
                   (Doubt){node->focus,
                           is_or ? "any value differs from one of the two, so this is always true"
                                 : "no value equals both, so this is never true",
                           is_or ? "write `and` in place of `or`, or `x not in a, b`"
                                 : "write `or` in place of `and`, or `x in a, b`",
                           NULL});
    *earlier = node;
}

void doubt_logic(Checker *checker, const Node *chain) {
    const Node *earlier = NULL;
    if (!(chain->actions & ACTS_ON_VARIABLES))
        find_clash(checker, chain, chain->kind, &earlier);
}
