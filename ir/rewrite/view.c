// `keys(m)`, `values(m)` and `characters(t)` only show what a map or a text holds, as does a Set
// that is used as a list. A question about such a list is put to the map or the text, which answers
// without going through the elements.
#include "ir/analysis/paths.h"
#include "ir/rewrite/rewriter.h"

// Whether the list has this variable of each entry of a map, as it is.
static bool shows(const Node *list, const Variable *part) {
    return (list->kind == NODE_ENTRIES || is_cast(list, CAST_ENTRIES)) &&
           operand(list, 1)->kind == NODE_VARIABLE && operand(list, 1)->variable == part;
}

static bool shows_keys(const Node *list) {
    return shows(list, list->variable);
}

static bool shows_a_part(const Node *list) {
    return shows_keys(list) || shows(list, list->second);
}

static bool applies(Rewriter *rewriter, const Node *node) {
    return apply(rewriter->log, OPTIMISATION_VIEW, node,
                 "@ is answered without going through the elements");
}

static void view_count(Rewriter *rewriter, Node *count) {
    const Node *list = operand(count, 0);
    bool is_of_text = primitive_of(list) == PRIMITIVE_CHARACTERS;
    if (!(is_of_text || shows_a_part(list)) || !applies(rewriter, count))
        return;
    count->operands.items[0] = operand(list, 0);
    if (is_of_text)
        make_call(rewriter, count, "<characters count>", NULL);
}

static void view_element(Rewriter *rewriter, Node *element) {
    const Node *list = operand(element, 0);
    if (!shows_a_part(list) || !applies(rewriter, element))
        return;
    element->operands.items[0] = operand(list, 0);
    make_call(rewriter, element, shows_keys(list) ? "<key at>" : "<value at>",
              operand(list, 0)->type);
}

static void view_search(Rewriter *rewriter, Node *search) {
    Node *key = operand(search, 0);
    const Node *list = operand(search, 1);
    if (!shows_keys(list) || may_differ_from_itself(key->type) || !applies(rewriter, search))
        return;
    search->kind = NODE_FIND;
    search->operands.items[0] = operand(list, 0);
    search->operands.items[1] = key;
    for (int is_found = 1; is_found >= 0; is_found--) {
        Node *answer = make_node(rewriter, NODE_CONSTANT, search->type, search);
        answer->whole = is_found;
        APPEND(rewriter->arena, search->operands, answer);
    }
    hold_operand_first(rewriter, search, 1);
}

void view_in_place(Rewriter *rewriter, Node *node) {
    if (node->kind == NODE_COUNT)
        view_count(rewriter, node);
    else if (node->kind == NODE_INDEX)
        view_element(rewriter, node);
    else if (node->kind == NODE_CONTAINS)
        view_search(rewriter, node);
}
