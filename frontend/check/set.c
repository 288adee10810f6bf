// Sets. A set is a map without values, so both are changed by the same rows, which are told the
// shape of the whole and not of an element.
#include "frontend/check/collection.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static Node *call_on_set(Checker *checker, const char *name, const Type *set, Nodes arguments,
                         Span span) {
    Node *call = node_with(checker, NODE_BUILTIN, set, span, arguments);
    call->signature = overloads_of(checker, name_of(checker, name)).items[0];
    call->helper_type = set;
    return call;
}

Node *set_of(Checker *checker, Node *list, Span span) {
    list = list->type->kind == TYPE_LIST ? list : as_list(checker, list);
    const Type *element = require_equality(checker, element_type(list->type), list->span);
    Node *set =
        call_on_set(checker, "<set of>", composite_type(checker->types, TYPE_SET, &element, 1),
                    NODES(list), span);
    set->is_literal = list->is_literal && !is_invalid(set);
    return set;
}

Node *intersect(Checker *checker, Node *one, Node *other, Span span) {
    Nodes sides = NODES(one, other);
    const Type *type = common_type(checker, sides);
    if (!type || type->kind != TYPE_SET)
        return REFUSE(checker, span, "`intersection` takes two Sets of one type, not %s and %s",
                      a_type(checker, one->type), a_type(checker, other->type));
    unify(checker, sides, span);
    return call_on_set(checker, "<intersection>", type, sides, span);
}

// One key, or a list of them.
Node *gather_keys(Checker *checker, const Type *set, Nodes items) {
    const Type *key = element_type(set);
    ASSUME(items.count > 0);
    Node *keys = require_gathered(checker, items, key, role_of_key(set), items.items[0]->span);
    return keys->kind == NODE_LIST && keys->operands.count == 1 ? operand(keys, 0) : keys;
}

Node *change_keys(Checker *checker, Node *set, Node *keys, bool adds, Span span) {
    static const char *const names[2][2] = {{"<remove keys>", "<remove key>"},
                                            {"<add keys>", "<add key>"}};
    return call_on_set(checker, names[adds][keys->type == element_type(set->type)], set->type,
                       NODES(set, keys), span);
}
