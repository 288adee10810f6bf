// Loops: `while`, and `X { }`, which by the type of X is a test, a count or a walk over a list.
#include "frontend/check/checker.h"

static Node *check_body(Checker *checker, const Syntax *syntax) {
    checker->loop_depth++;
    Node *body = check_block(checker, syntax);
    checker->loop_depth--;
    return body;
}

Node *check_while(Checker *checker, const Syntax *syntax) {
    Node *condition = check_condition(checker, child(syntax, 0));
    Node *body = check_body(checker, child(syntax, 1));
    return new_statement(checker, NODE_WHILE, syntax->span, NODES(condition, body));
}

Node *check_jump(Checker *checker, const Syntax *syntax) {
    bool is_break = syntax->kind == SYNTAX_BREAK;
    if (!checker->loop_depth)
        return REFUSE(checker, syntax->span, "`%s` is outside any loop",
                      is_break ? "break" : "continue");
    return new_statement(checker, is_break ? NODE_BREAK : NODE_CONTINUE, syntax->span, NO_NODES);
}

// A chain runs in step with the loop over it, yet the loop must see the list as it was at the
// start. So the chain gets copies of the variables that the body changes.
typedef struct {
    Node *block; // takes the declarations of the copies
    int since;   // the clock when the body began
} Snapshots;

static Variable *snapshot_of(Checker *checker, Snapshots *snapshots, Variable *variable) {
    FOR_EACH (known, snapshots->block->operands)
        if (operand(*known, 0)->variable == variable)
            return (*known)->variable;
    Variable *copy = new_variable(checker, variable->name, variable->type, variable->span);
    Node *value = read_variable(checker, variable, variable->span);
    add_operand(checker, snapshots->block, declaration(checker, copy, value, variable->span));
    return copy;
}

static void redirect_reads(Checker *checker, Snapshots *snapshots, Node *node) {
    if (node->kind == NODE_VARIABLE && node->variable->last_change > snapshots->since)
        node->variable = snapshot_of(checker, snapshots, node->variable);
    FOR_EACH (each, node->operands)
        redirect_reads(checker, snapshots, *each);
}

// Only `where` and `->` compute anything after the loop has begun.
static void snapshot_chain(Checker *checker, Snapshots *snapshots, Node *list) {
    if (!is_stream(list))
        return;
    if (list->kind == NODE_STEP && (list->step == STEP_WHERE || list->step == STEP_MAP))
        redirect_reads(checker, snapshots, operand(list, 1));
    FOR_EACH (each, list->operands)
        snapshot_chain(checker, snapshots, *each);
}

static Node *check_loop(Checker *checker, const Syntax *syntax, Node *list, bool has_element) {
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Snapshots snapshots = {block, checker->clock};
    Node *outer_this = has_element ? NULL : read_this(checker, syntax->span);
    const Type *this_type = outer_this ? outer_this->type : element_type(list->type);

    int outer = open_scope(checker);
    Variable *element = declare(checker, checker->this_name, this_type, syntax->span);
    Variable *index =
        declare(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), syntax->span);
    Node *body = check_body(checker, child(syntax, 1));
    close_scope(checker, outer);

    if (!(list->effects & EFFECT_VARIABLES))
        snapshot_chain(checker, &snapshots, list);
    else if (has_element)
        list = built_whole(checker, list);
    // A counted loop has the `this` from outside, but as its own, since that comes back at its end.
    if (outer_this && element->is_read)
        add_operand(checker, block, declaration(checker, element, outer_this, syntax->span));
    Node *loop = new_statement(checker, NODE_LOOP, syntax->span, NODES(list, body));
    loop->variable = has_element ? element : NULL;
    loop->index = index;
    if (!block->operands.count)
        return loop;
    add_operand(checker, block, loop);
    return block;
}

Node *check_repeat(Checker *checker, const Syntax *syntax) {
    Node *subject = check_expression(checker, child(syntax, 0));
    if (subject->type->kind == TYPE_LOGIC) {
        Node *body = check_block(checker, child(syntax, 1));
        return new_statement(checker, NODE_IF, syntax->span, NODES(subject, body));
    }
    Node *count =
        is_invalid(subject) ? NULL : coerce(checker, subject, type_of_kind(checker, TYPE_COUNT));
    if (!count)
        return check_loop(checker, syntax, as_list(checker, subject), true);
    const Type *type = list_type(checker->types, count->type);
    return check_loop(checker, syntax,
                      node_with(checker, NODE_POSITIONS, type, count->span, NODES(count)), false);
}
