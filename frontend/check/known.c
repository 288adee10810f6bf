// Learns what is known of each value, bottom up and once for each node. A variable has what its
// value had if nothing ever changes it, and the element of a loop or a step has what its list had.
#include "frontend/check/known.h"

#include <string.h>

enum { LONGEST_JOIN = 255 };

static const Known nothing;

const Known *known_of(const Checker *checker, const Node *node) {
    const Known *known = checker->doubts.of_nodes.items[node->id];
    return known ? known : &nothing;
}

static const Known *known_of_operand(const Checker *checker, const Node *node, int position) {
    return known_of(checker, operand(node, position));
}

static Known *copy_of(Checker *checker, const Known *known) {
    Known *copy = NEW(checker->arena, Known);
    *copy = *known;
    return copy;
}

static const Known *of_literal(Checker *checker, Text text, Span span, bool is_complete) {
    Literal *literal = new_literal(checker->arena, text, span, is_complete);
    if (!is_complete && !literal->traits)
        return NULL;
    Known *known = NEW(checker->arena, Known);
    known->only = literal;
    known->shared_traits = literal->traits;
    known->is_written = is_complete;
    for (int i = 0; i < TRAIT_COUNT; i++)
        known->with[i] = has_trait(literal, i) ? literal : NULL;
    checker->doubts.traits |= literal->traits;
    return known;
}

static const Known *of_join(Checker *checker, const Node *join) {
    const Known *last = known_of_operand(checker, join, join->operands.count - 1);
    if (last->subject == SUBJECT_CONTENT)
        return copy_of(checker, &(Known){.subject = SUBJECT_CONTENT});
    char bytes[LONGEST_JOIN];
    uint32_t length = 0;
    bool is_complete = true;
    FOR_EACH (piece, join->operands) {
        const Known *known = known_of(checker, *piece);
        const Literal *literal = known->letter_case ? NULL : known->only;
        Text text = literal ? literal->text : (Text){"0", 1, 0};
        if (text.length > LONGEST_JOIN - length)
            return NULL;
        if (text.length)
            memcpy(bytes + length, text.bytes, text.length);
        length += text.length;
        is_complete &= literal && literal->is_complete;
    }
    Text text = {arena_copy_text(checker->arena, bytes, length), length, 0};
    return of_literal(checker, text, join->span, is_complete);
}

// Of a value that may be any of every `stride`th operand from `first` on.
static const Known *of_any(Checker *checker, const Node *node, int first, int stride) {
    if (first >= node->operands.count)
        return NULL;
    Known all = *known_of_operand(checker, node, first);
    bool is_known = false;
    for (int i = first; i < node->operands.count; i += stride) {
        const Known *part = known_of_operand(checker, node, i);
        is_known |= part != &nothing;
        for (int trait = 0; trait < TRAIT_COUNT; trait++)
            all.with[trait] = all.with[trait] ? all.with[trait] : part->with[trait];
        all.only = i == first ? all.only : NULL;
        all.shared_traits &= part->shared_traits;
        all.is_written &= part->is_written;
        all.subject = all.subject == part->subject ? all.subject : SUBJECT_NONE;
        all.letter_case = all.letter_case == part->letter_case ? all.letter_case : PRIMITIVE_NONE;
        all.is_recursive |= part->is_recursive;
        all.is_whole_listing &= part->is_whole_listing;
    }
    all.is_several = node->kind == NODE_LIST && node->operands.count > 1;
    return is_known ? copy_of(checker, &all) : NULL;
}

// A part of a list may be without any of its literals.
static const Known *of_some(Checker *checker, const Known *list) {
    if (list == &nothing)
        return NULL;
    return copy_of(checker, &(Known){.is_written = list->is_written,
                                     .subject = list->subject,
                                     .letter_case = list->letter_case,
                                     .is_recursive = list->is_recursive});
}

static const Known *of_element(Checker *checker, const Known *list) {
    if (!list->is_several && !list->is_whole_listing)
        return list == &nothing ? NULL : list;
    Known *element = copy_of(checker, list);
    element->is_several = element->is_whole_listing = false;
    return element;
}

static const Known *of_part(Checker *checker, const Node *call, Subject subject) {
    const Known *whole = known_of_operand(checker, call, 0);
    return copy_of(checker,
                   &(Known){.subject = subject,
                            .is_written = whole->is_written,
                            .letter_case = whole->letter_case,
                            .is_recursive = subject == SUBJECT_PARENT && whole->is_recursive});
}

static const Known *of_builtin(Checker *checker, const Node *call) {
    Primitive primitive = primitive_of(call);
    if (has_flag(call, BUILTIN_LISTING))
        return copy_of(checker, &(Known){.subject = SUBJECT_LISTED,
                                         .is_recursive = primitive == PRIMITIVE_DEEP_LISTING,
                                         .is_whole_listing = true});
    const Builtin *row = call->signature->builtin;
    if (builtin_has_name(row, "parent"))
        return of_part(checker, call, SUBJECT_PARENT);
    bool edits = primitive == PRIMITIVE_SUBSTITUTE || builtin_has_name(row, "replace");
    if (builtin_has_name(row, "content") ||
        (edits && known_of_operand(checker, call, 0)->subject == SUBJECT_CONTENT))
        return copy_of(checker, &(Known){.subject = SUBJECT_CONTENT});
    switch (primitive) {
    case PRIMITIVE_FULLNAME:
        return of_part(checker, call, SUBJECT_FULLNAME);
    case PRIMITIVE_NAME:
        return of_part(checker, call, SUBJECT_NAME);
    case PRIMITIVE_EXTENSION:
        return of_part(checker, call, SUBJECT_EXTENSION);
    case PRIMITIVE_DATE_TEXT:
        return of_part(checker, call, SUBJECT_DATE);
    case PRIMITIVE_TRIM: {
        const Known *whole = known_of_operand(checker, call, 0);
        return whole->subject == SUBJECT_CONTENT ? NULL : whole;
    }
    case PRIMITIVE_LOWER:
    case PRIMITIVE_UPPER: {
        Known *known = copy_of(checker, known_of_operand(checker, call, 0));
        known->letter_case = primitive;
        known->with[TRAIT_CAPITAL] = known->with[TRAIT_SMALL_LETTER] = NULL;
        return known;
    }
    default: {
        bool makes_set = call->type->kind == TYPE_SET && call->operands.count == 1;
        return makes_set ? known_of_operand(checker, call, 0) : NULL;
    }
    }
}

static const Known *of_node(Checker *checker, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->type->kind == TYPE_TEXT ? of_literal(checker, node->text, node->span, true)
                                             : NULL;
    case NODE_VARIABLE:
        return node->variable->last_change ? NULL
                                           : checker->doubts.of_variables.items[node->variable->id];
    case NODE_JOIN:
        return of_join(checker, node);
    case NODE_LIST:
    case NODE_CONCAT:
        return of_any(checker, node, 0, 1);
    case NODE_MAP:
        return of_any(checker, node, 0, 2);
    case NODE_CHOICE:
        // Otherwise its condition may be there to keep a literal out.
        return operand(node, 1)->kind == NODE_CONSTANT && operand(node, 2)->kind == NODE_CONSTANT
                   ? of_any(checker, node, 1, 1)
                   : NULL;
    case NODE_LET:
        return known_of_operand(checker, node, 1);
    case NODE_INDEX:
        return of_some(checker, known_of_operand(checker, node, 0));
    case NODE_STEP:
        return node->step == STEP_MAP ? known_of_operand(checker, node, 1)
                                      : of_some(checker, known_of_operand(checker, node, 0));
    case NODE_CAST:
        if (node->cast == CAST_TO_TEXT && operand(node, 0)->type->kind == TYPE_TIME)
            return of_part(checker, node, SUBJECT_TIME);
        return node->cast == CAST_TO_LIST ? known_of_operand(checker, node, 0) : NULL;
    case NODE_BUILTIN:
        return of_builtin(checker, node);
    default:
        return NULL;
    }
}

// One list may hold both extensions and names, and be searched for each.
static void note_file_name(Checker *checker, const Node *test) {
    Subject subject = known_of_operand(checker, test, 0)->subject;
    Literal *dotted = known_of_operand(checker, test, 1)->with[TRAIT_DOT];
    if (dotted && (subject == SUBJECT_LISTED || subject == SUBJECT_FULLNAME))
        dotted->is_file_name = !has_trait(dotted, TRAIT_STAR);
}

static void learn_node(Checker *checker, const Node *node) {
    const Known **of_variables = checker->doubts.of_variables.items;
    for (int i = 0; i < node->operands.count; i++) {
        learn_node(checker, operand(node, i));
        const Known *known = known_of_operand(checker, node, i);
        if (node->kind == NODE_CLOSURE)
            of_variables[node->function->captures.items[i]->id] = known;
        else if (i == 0 && (node->kind == NODE_DECLARE || node->kind == NODE_LET))
            of_variables[node->variable->id] = known;
        else if (i == 0 && node->variable && (node->kind == NODE_LOOP || node->kind == NODE_STEP))
            of_variables[node->variable->id] = of_element(checker, known);
    }
    if (node->kind == NODE_COMPARE || node->kind == NODE_CONTAINS || is_step(node, STEP_WITHOUT))
        note_file_name(checker, node);
    checker->doubts.of_nodes.items[node->id] = of_node(checker, node);
}

void learn_values(Checker *checker) {
    Doubts *doubts = &checker->doubts;
    const Program *program = checker->program;
    while (doubts->of_nodes.count < program->node_count)
        APPEND(checker->arena, doubts->of_nodes, NULL);
    while (doubts->of_variables.count < program->variable_count)
        APPEND(checker->arena, doubts->of_variables, NULL);
    learn_node(checker, program->script);
    for (int i = checker->earlier_functions; i < program->functions.count; i++)
        learn_node(checker, program->functions.items[i]->body);
}
