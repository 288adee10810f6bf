// A single value casts to a list of one text, so `s[0]` is all of `s` and `count s` is 1. Where one
// file's name may stand for a list of them, as in `"a.txt" where exists`, there has to be a sign
// that the script is after characters.
#include "frontend/check/trap.h"

#include "frontend/check/cast.h"
#include "frontend/check/known.h"

#include <string.h>

// Each is completed by the text as it was written, between `before` and `after`.
static const struct {
    const char *outcome;
    const char *before;
    const char *after;
} uses[] = {
    [TAKEN_BY_POSITION] = {"this is all of it", "for a character, write `at(", ", POSITION)`"},
    [TAKEN_BY_COUNT] = {"its count is 1", "for the number of characters, write `length(", ")`"},
    [TAKEN_BY_LOOP] = {"the loop runs once", "write `characters(", ")`, or `words` or `split`"},
    [TAKEN_BY_START] = {"this is all of it", "for its start, write `substring(", ", 0, COUNT)`"},
    [TAKEN_BY_END] = {"this is all of it", "for its end, write `concatenate(characters(",
                      ") last COUNT)`"},
    [TAKEN_BY_REST] = {"nothing is left", "for the rest of it, write `substring(", ", FROM)`"},
    [TAKEN_BY_REMOVAL] = {"no part of it is taken out", "write `replace(", ", PART, \"\")`"},
    [TAKEN_BY_CHARACTERS] = {"it is not taken apart", "write `characters(",
                             ")`, or `words` or `split`"},
};

void doubt_single_value(Checker *checker, const Node *value, ListUse use, Span span) {
    const Type *type = value->type;
    if (is_collection(type) || type->kind == TYPE_INVALID || type->kind == TYPE_VARIANT)
        return;
    const char *written = as_written(checker, value->span, "x");
    if (type->kind != TYPE_TEXT)
        written = arena_format(checker->arena, "text(%s)", written);
    const char *hint =
        arena_format(checker->arena, "%s%s%s", uses[use].before, written, uses[use].after);
    if (type->kind == TYPE_RECORD)
        hint = "a record has fields, such as `x.name`, and `[x]` is a list of it";
    else if (use == TAKEN_BY_LOOP && type_has_flag(type, KIND_NUMERIC))
        hint = arena_format(checker->arena, "to count, write `for i in 1..%s`",
                            as_written(checker, value->span, "n"));
    note_trap(checker, span,
              arena_format(checker->arena, "%s is taken for a list of one text, so %s",
                           a_type(checker, type), uses[use].outcome),
              hint);
}

static bool is_named(const Syntax *syntax, const Name *name) {
    return syntax && syntax->kind == SYNTAX_NAME && syntax->name == name;
}

// No entry's text can be equal to one without a colon.
static bool is_key_literal(const Syntax *syntax) {
    return syntax->kind == SYNTAX_NUMBER ||
           (syntax->kind == SYNTAX_TEXT &&
            (!syntax->text.length || !memchr(syntax->text.bytes, ':', syntax->text.length)));
}

// Whether the name is a position in brackets or a factor, or is compared with a key.
static bool serves_as_key(const Syntax *syntax, const Name *name) {
    bool is_product = syntax->kind == SYNTAX_PRODUCT;
    if ((is_product && is_named(child(syntax, 0), name)) ||
        ((is_product || syntax->kind == SYNTAX_INDEX) && is_named(child(syntax, 1), name)))
        return true;
    if (syntax->kind == SYNTAX_COMPARE && is_named(child(syntax, 0), name) &&
        is_key_literal(child(syntax, 1)))
        return true;
    FOR_EACH (each, syntax->children)
        if (*each && serves_as_key(*each, name))
            return true;
    return false;
}

// A Text waits for the whole tree, which shows what the loop does with it.
void doubt_loop_subject(Checker *checker, const Syntax *loop, const Node *subject) {
    const Name *name = child(loop, 0)->name;
    if (subject->type->kind == TYPE_TEXT)
        return;
    doubt_single_value(checker, subject, TAKEN_BY_LOOP, subject->span);
    if (subject->type->kind != TYPE_MAP || !serves_as_key(child(loop, 3), name))
        return;
    const char *map = as_written(checker, subject->span, "m");
    note_trap(checker, subject->span,
              "with one name, a loop over a Map gets texts like `key: value`",
              arena_format(checker->arena, "write `for %s in keys(%s)` or `for key, value in %s`",
                           name->text, map, map));
}

// The Text that was cast to this list, or NULL.
static const Node *text_within(const Node *list) {
    const Node *text = is_cast(list, CAST_TO_LIST) ? operand(list, 0) : NULL;
    return text && (!is_cast(text, CAST_TO_TEXT) || text->is_explicit) ? text : NULL;
}

static bool is_one_character(const Node *node) {
    if (node->kind != NODE_CONSTANT || node->type->kind != TYPE_TEXT)
        return false;
    int count = 0;
    for (uint32_t i = 0; i < node->text.length; i++)
        count += (node->text.bytes[i] & 0xC0) != 0x80;
    return count == 1;
}

static bool is_call_of(const Node *node, const char *name) {
    return node->kind == NODE_BUILTIN && builtin_has_name(node->signature->builtin, name);
}

static bool takes_as_file(const Node *node, const Variable *element) {
    if (has_flag(node, BUILTIN_FILES | BUILTIN_ON_THIS | BUILTIN_RUNS))
        return mentions_variable(node, element);
    FOR_EACH (each, node->operands)
        if (takes_as_file(*each, element))
            return true;
    return false;
}

static bool takes_as_character(const Node *node, const Variable *element) {
    if (!node->operands.count)
        return false;
    const Node *first = operand(node, 0);
    if (first->kind == NODE_VARIABLE && first->variable == element &&
        (is_call_of(node, "codepoint") ||
         (node->kind == NODE_COMPARE && is_one_character(operand(node, 1))) ||
         (node->kind == NODE_CONTAINS && operand(node, 1)->operands.count &&
          is_one_character(operand(operand(node, 1), 0)))))
        return true;
    FOR_EACH (each, node->operands)
        if (takes_as_character(*each, element))
            return true;
    return false;
}

static void doubt_step(Checker *checker, const Node *step, const Node *text) {
    ListUse use = TAKEN_BY_CHARACTERS;
    if (step->step == STEP_FIRST || step->step == STEP_LAST || step->step == STEP_SKIP) {
        if (is_literal_value(text))
            return;
        use = step->step == STEP_FIRST  ? TAKEN_BY_START
              : step->step == STEP_LAST ? TAKEN_BY_END
                                        : TAKEN_BY_REST;
    } else if (step->step == STEP_WITHOUT) {
        const Node *others = operand(step, 1);
        if (others->kind != NODE_LIST || !others->operands.count ||
            !is_one_character(operand(others, 0)) || is_one_character(text))
            return;
        use = TAKEN_BY_REMOVAL;
    } else if (step->step != STEP_EACH && step->step != STEP_ORDER &&
               (!step->variable || is_one_character(text) ||
                !takes_as_character(operand(step, 1), step->variable))) {
        return;
    }
    doubt_single_value(checker, text, use, step->focus);
}

static void doubt_named_loop(Checker *checker, const Node *loop, const Node *text) {
    if (!loop->index || !loop->variable || loop->variable->name == checker->this_name)
        return;
    const Known *known = known_of(checker, text);
    bool is_path = known->with[TRAIT_ENDING] || known->subject == SUBJECT_LISTED ||
                   takes_as_file(operand(loop, 1), loop->variable);
    if (!is_path || takes_as_character(operand(loop, 1), loop->variable))
        doubt_single_value(checker, text, TAKEN_BY_LOOP, text->span);
}

static bool gives_character(const Node *node, const bool *is_character) {
    if (node->kind == NODE_VARIABLE)
        return is_character[node->variable->id];
    return is_call_of(node, "at") || is_call_of(node, "character") ||
           (node->kind == NODE_INDEX && primitive_of(operand(node, 0)) == PRIMITIVE_CHARACTERS);
}

static bool lists_characters(const Node *list) {
    while (list->kind == NODE_STEP && list->step != STEP_MAP)
        list = operand(list, 0);
    if (list->kind == NODE_VARIABLE && list->variable->first_value)
        list = list->variable->first_value;
    return primitive_of(list) == PRIMITIVE_CHARACTERS;
}

// As "aeiou", "0123456789" and "+-*/" do, and hardly any word.
static bool looks_like_alphabet(Text text) {
    enum { LONG_ASCENT = 5 };
    uint32_t ascent = 1;
    while (ascent < text.length && text.bytes[ascent] > text.bytes[ascent - 1])
        ascent++;
    uint32_t signs = 0;
    while (signs < text.length && text.bytes[signs] &&
           strchr(" \t\n.,;:!?+-*/()[]{}", text.bytes[signs]))
        signs++;
    return ascent >= LONG_ASCENT || (signs == text.length && signs > 2);
}

static bool is_proper_part(Text part, Text whole) {
    return part.length && part.length < whole.length &&
           memmem(whole.bytes, whole.length, part.bytes, part.length);
}

// `x in "a"` is a list of one choice. doubt_comparison.c has a literal in a computed text.
static void doubt_search(Checker *checker, const Node *search, const bool *is_character) {
    const Node *part = operand(search, 0), *list = operand(search, 1);
    if (!is_cast(list, CAST_TO_LIST) &&
        (list->kind != NODE_LIST || list->operands.count != 1 || list->is_literal))
        return;
    const Node *text = operand(list, 0);
    if (text->type->kind != TYPE_TEXT || text->kind == NODE_CAST || is_one_character(text) ||
        (is_literal_value(part) && is_literal_value(text)))
        return;
    const Known *sought = known_of(checker, part), *within = known_of(checker, text);
    bool is_mistake = gives_character(part, is_character);
    if (!within->is_written)
        is_mistake = !sought->is_written && sought->subject != SUBJECT_EXTENSION;
    else if (within->only && sought->is_written && sought->only)
        is_mistake = is_proper_part(sought->only->text, within->only->text) ||
                     (is_one_character(part) && within->only->text.length > part->text.length);
    else if (within->only)
        is_mistake |= !is_file_subject(sought) && looks_like_alphabet(within->only->text);
    else
        is_mistake |= part->kind == NODE_CONSTANT;
    if (is_mistake)
        note_trap(checker, search->focus, "`in` looks for an element of a list, so here it is `=`",
                  "for a part of a text, write `contains(TEXT, PART)`");
}

void doubt_text_as_list(Checker *checker, const Node *node, bool *is_character) {
    if (!node->operands.count)
        return;
    const Node *first = operand(node, 0), *text = text_within(first);
    if (node->kind == NODE_DECLARE)
        is_character[node->variable->id] = gives_character(first, is_character);
    else if (node->variable && (node->kind == NODE_LOOP || node->kind == NODE_STEP))
        is_character[node->variable->id] = lists_characters(first);

    if (is_step(node, STEP_WITHOUT) && is_cast(first, CAST_ENTRIES))
        note_trap(checker, node->focus, "as a list, a Map has texts like `key: value`",
                  "write `remove KEY from m`, or `keys(m) without KEY`");
    else if (node->kind == NODE_CONTAINS)
        doubt_search(checker, node, is_character);
    else if (text && node->kind == NODE_STEP)
        doubt_step(checker, node, text);
    else if (text && node->kind == NODE_LOOP)
        doubt_named_loop(checker, node, text);
    else if (text && (is_call_of(node, "join") || primitive_of(node) == PRIMITIVE_SHUFFLE))
        doubt_single_value(checker, text, TAKEN_BY_CHARACTERS, node->focus);
}
