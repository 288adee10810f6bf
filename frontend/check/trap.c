// Shows the finished tree to the rules for quiet traps.
#include "frontend/check/trap.h"

#include <string.h>

enum { LONGEST_QUOTE = 30 };

const char *as_written(Checker *checker, Span span, const char *example) {
    const char *start = checker->unit->source + span.start;
    size_t length = span.end - span.start;
    return length > LONGEST_QUOTE || memchr(start, '\n', length)
               ? example
               : arena_copy_text(checker->arena, start, length);
}

static void find_texts_as_lists(Checker *checker, const Node *node, bool *is_character) {
    doubt_text_as_list(checker, node, is_character);
    FOR_EACH (each, node->operands)
        find_texts_as_lists(checker, *each, is_character);
}

void find_traps(Checker *checker) {
    const Program *program = checker->program;
    Nodes bodies = {0};
    APPEND(checker->arena, bodies, program->script);
    for (int i = checker->earlier_functions; i < program->functions.count; i++)
        APPEND(checker->arena, bodies, program->functions.items[i]->body);

    bool *is_character = NEW_ARRAY(checker->arena, bool, program->variable_count);
    FOR_EACH (body, bodies)
        find_texts_as_lists(checker, *body, is_character);
    doubt_escapes(checker, bodies);
    doubt_bare_sorts(checker, bodies);
    doubt_lost_changes(checker);
}
