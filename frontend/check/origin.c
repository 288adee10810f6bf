// Finds out which values may begin with a `~` that the script wrote, and which with anything else.
// Each node and variable is linked to those that take its value over, and origins spread along the
// links. Whatever is not known to pass a value on counts as coming from outside.
#include "frontend/check/home.h"

bool passes_on(const Node *node, int position) {
    switch (node->kind) {
    case NODE_LIST:
    case NODE_CONCAT:
    case NODE_RECORD:
        return true;
    case NODE_JOIN:
    case NODE_INDEX:
    case NODE_LOOKUP:
    case NODE_FIELD:
        return position == 0;
    case NODE_CHOICE:
    case NODE_LET:
    case NODE_ENTRIES:
        return position > 0;
    case NODE_FIND:
        return position > 1;
    case NODE_MAP:
        return position % 2;
    case NODE_STEP:
        return position == (node->step == STEP_MAP);
    case NODE_CAST:
        return node->cast == CAST_TO_LIST || node->cast == CAST_WRAP || node->cast == CAST_NARROW;
    default:
        return has_flag(node, BUILTIN_VISITS) ||
               (has_flag(node, BUILTIN_TAKES) && node->type->kind == TYPE_LIST);
    }
}

bool joins_below(const Node *join) {
    const Node *next = join->operands.count > 1 ? operand(join, 1) : NULL;
    return next && next->kind == NODE_CONSTANT && next->text.length && next->text.bytes[0] == '/';
}

static unsigned origin_of_constant(const Node *constant) {
    if (constant->type->kind != TYPE_TEXT)
        return 0;
    Text text = constant->text;
    if (!text.length)
        return FROM_EMPTY;
    if (text.bytes[0] != '~')
        return 0;
    return text.length == 1 ? FROM_TILDE : text.bytes[1] == '/' ? FROM_HOME : 0;
}

static void link_flows(Flows *flows, Flow *from, Flow *to) {
    APPEND(flows->arena, from->users, to);
}

static void define(Flows *flows, const Variable *variable, const Node *node, int position) {
    Flow *flow = &flows->variables[variable->id];
    link_flows(flows, &flows->nodes[operand(node, position)->id], flow);
    APPEND(flows->arena, flow->sources, (Source){&node->operands.items[position], flows->has_run});
}

static void open_to_outside(Flows *flows, const Variable *variable) {
    if (variable)
        flows->variables[variable->id].origins |= FROM_OUTSIDE;
}

static void read_definitions(Flows *flows, const Node *node) {
    switch (node->kind) {
    case NODE_DECLARE:
    case NODE_LET:
    case NODE_LOOP:
    case NODE_STEP:
    case NODE_FIND:
    case NODE_RETURN:
        if (node->variable && node->operands.count)
            define(flows, node->variable, node, 0);
        break;
    case NODE_ENTRIES:
        open_to_outside(flows, node->variable);
        if (node->second)
            define(flows, node->second, node, 0);
        break;
    case NODE_UPDATE:
        define(flows, node->second, node, 1);
        link_flows(flows, &flows->nodes[operand(node, 0)->id],
                   &flows->variables[node->variable->id]);
        define(flows, place_root(operand(node, 0)), node, 2);
        break;
    case NODE_ASSIGN:
        define(flows, place_root(operand(node, 0)), node, 1);
        break;
    case NODE_CALL:
        for (int i = 0; i < node->operands.count; i++)
            define(flows, node->function->parameters.items[i], node, i);
        break;
    case NODE_CLOSURE:
        for (int i = 0; i < node->operands.count; i++)
            define(flows, node->function->captures.items[i], node, i);
        break;
    case NODE_SWAP:
        FOR_EACH (place, node->operands)
            open_to_outside(flows, place_root(*place));
        break;
    case NODE_CAST:
    case NODE_FOLD:
        open_to_outside(flows, node->variable);
        open_to_outside(flows, node->second);
        break;
    default:
        break;
    }
    if (node->is_lent)
        open_to_outside(flows, place_root(node));
}

static void read_node(Flows *flows, const Node *node) {
    Flow *flow = &flows->nodes[node->id];
    flow->node = node;
    read_definitions(flows, node);
    bool is_made_of_parts = node->kind == NODE_LIST || node->kind == NODE_MAP;
    for (int i = 0; i < node->operands.count; i++) {
        read_node(flows, operand(node, i));
        if (passes_on(node, i)) {
            link_flows(flows, &flows->nodes[operand(node, i)->id], flow);
            is_made_of_parts = true;
        }
    }
    if (node->kind == NODE_CONSTANT)
        flow->origins = origin_of_constant(node);
    else if (node->kind == NODE_VARIABLE || node->kind == NODE_TAKE)
        link_flows(flows, &flows->variables[node->variable->id], flow);
    else if (node->kind == NODE_CALL)
        link_flows(flows, &flows->variables[node->function->result->id], flow);
    else if (!is_made_of_parts || has_flag(node, BUILTIN_VISITS))
        flow->origins = FROM_OUTSIDE;
}

// What becomes of these origins in a node that takes the value over.
static unsigned origins_in(const Node *user, unsigned origins) {
    if (!user || (user->kind != NODE_JOIN && !has_flag(user, BUILTIN_VISITS)))
        return origins;
    unsigned result = origins & (FROM_HOME | FROM_OUTSIDE);
    if (origins & FROM_TILDE)
        result |= user->kind != NODE_JOIN || joins_below(user) ? FROM_HOME : FROM_OUTSIDE;
    return origins & FROM_EMPTY ? result | FROM_OUTSIDE : result;
}

static void spread(Flows *flows, int count) {
    ARRAY(Flow *) pending = {0};
    for (int i = 0; i < count; i++)
        if (flows->nodes[i].origins)
            APPEND(flows->arena, pending, &flows->nodes[i]);
    while (pending.count) {
        const Flow *flow = pending.items[--pending.count];
        FOR_EACH (user, flow->users) {
            unsigned origins = origins_in((*user)->node, flow->origins);
            if (origins & ~(*user)->origins)
                APPEND(flows->arena, pending, *user);
            (*user)->origins |= origins;
        }
    }
}

Flows find_origins(Checker *checker, Arena *arena) {
    const Program *program = checker->program;
    int count = program->node_count + program->variable_count;
    Flow *all = NEW_ARRAY(arena, Flow, count);
    Flows flows = {arena, all, all + program->node_count, program->node_count, true};
    FOR_EACH (entry, checker->earlier_entries)
        read_node(&flows, *entry);
    flows.has_run = false;
    read_node(&flows, program->script);
    FOR_EACH (function, program->functions) {
        // A host or a later entry may call it with anything, or put another in its place.
        FOR_EACH (parameter, (*function)->parameters)
            open_to_outside(&flows, *parameter);
        open_to_outside(&flows, (*function)->result);
        read_node(&flows, (*function)->body);
    }
    spread(&flows, count);
    return flows;
}
