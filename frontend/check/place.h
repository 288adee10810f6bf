// Places, and the statements that change them.
#ifndef URO_FRONTEND_CHECK_PLACE_H
#define URO_FRONTEND_CHECK_PLACE_H

#include "frontend/check/checker.h"

// ---- place.c

// The same node, now as something to be changed, or an error.
Node *as_place(Checker *checker, Node *value);
Node *check_place(Checker *checker, const Syntax *syntax);

// Computes `value` once, as a statement of `block`, and gives a node that reads it.
Node *keep_in(Checker *checker, Node *block, const char *name, Node *value);

// Moves the positions in `place` out into `block`, and gives a node that reads the same place.
Node *pin_place(Checker *checker, Node *block, Node *place);

// The block with this as its last statement, or the statement alone if the block is empty.
Node *after_block(Checker *checker, Node *block, Node *statement);

// For a `ref` parameter of this type.
Node *lend(Checker *checker, Node *value, const Type *type);
Node *assign(Checker *checker, Node *place, Node *value, Span span);

typedef struct {
    Node *node;
    Node *argument; // what the new value reads it as
} Update;

Update start_update(Checker *checker, Node *place, Node *argument, Span span);
// The same, where the argument is meant for a part of the place, which has the type `part`.
Update start_part_update(Checker *checker, Node *place, const Type *part, Node *argument,
                         Span span);
Node *old_value(Checker *checker, Update update);
Node *finish_update(Checker *checker, Update update, Node *value);

// ---- assignment.c

Node *check_assignment(Checker *checker, const Syntax *syntax);
Node *check_declaration(Checker *checker, const Syntax *syntax);
Node *declaration(Checker *checker, Variable *variable, Node *value, Span span);

// A place, or with `*field` set, the place whose field that is and which has no address of its own.
Node *check_target(Checker *checker, const Syntax *syntax, const Syntax **field);
Node *change_field(Checker *checker, const Syntax *syntax, const Syntax *field, Node *place,
                   Node *argument);

// ---- swap.c

Node *check_swap(Checker *checker, const Syntax *syntax);

// ---- change.c

Node *check_list_change(Checker *checker, const Syntax *syntax);
Node *push_element(Checker *checker, Node *list, Node *element, Span span);

#endif
