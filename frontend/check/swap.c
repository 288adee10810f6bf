// `swap a and b`.
#include "frontend/check/place.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/narrow.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static Node *refuse_swap(Checker *checker, const Type *one, const Type *other, Span span) {
    return REFUSE(checker, span, "%s cannot be swapped with %s", a_type(checker, one),
                  a_type(checker, other));
}

// A field of a Time has no address, so both sides are read and then each is assigned.
static Node *swap_fields(Checker *checker, const Syntax *syntax, Node **places,
                         const Syntax **fields) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *values[2];
    for (int i = 0; i < COUNT_OF(values); i++) {
        Node *whole = pin_place(checker, block, places[i]);
        Node *value = fields[i] ? try_field(checker, whole, fields[i]) : whole;
        if (!value)
            return refuse_unknown_field(checker, fields[i], places[i]->type);
        values[i] = keep_in(checker, block, "swapped", value);
    }
    if (values[0]->type != values[1]->type)
        return refuse_swap(checker, values[0]->type, values[1]->type, syntax->span);
    for (int i = 0; i < COUNT_OF(values); i++)
        add_operand(checker, block,
                    fields[i] ? change_field(checker, syntax, fields[i], places[i], values[1 - i])
                              : assign(checker, places[i], values[1 - i], syntax->span));
    return block;
}

Node *check_swap(Checker *checker, const Syntax *syntax) {
    Node *places[2];
    const Syntax *fields[2];
    for (int i = 0; i < COUNT_OF(places); i++)
        places[i] = check_target(checker, child(syntax, i), &fields[i]);
    if (any_invalid(NODES(places[0], places[1])))
        return invalid_node(checker, syntax->span);
    if (fields[0] || fields[1])
        return swap_fields(checker, syntax, places, fields);
    for (int i = 0; i < COUNT_OF(places); i++)
        if (places[i]->type != places[1 - i]->type)
            places[i] = with_facts(checker, places[i]);
    if (places[0]->type != places[1]->type)
        return refuse_swap(checker, places[0]->type, places[1]->type, syntax->span);
    for (int i = 0; i < COUNT_OF(places); i++) {
        places[i] = as_place(checker, places[i]);
        forget(checker, places[i], places[i]->type);
    }
    return new_statement(checker, NODE_SWAP, syntax->span, NODES(places[0], places[1]));
}
