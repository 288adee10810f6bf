// A text in double quotes has no escapes, so "\n" is two characters. That is meant in a Windows
// path, and where the text goes to something that reads escapes itself: a regular expression,
// `rows` or another program. The tree is walked until no more variables are found to lead there.
#include "frontend/check/trap.h"

#include <ctype.h>
#include <string.h>

enum { MOST_ROUNDS = 8 };

typedef enum { USED_PLAINLY, USED_AS_SEPARATOR, USED_VERBATIM } Use;

typedef struct {
    Checker *checker;
    bool *is_verbatim; // by the id of a variable
    bool has_grown;
    bool reports;
} Walk;

static bool is_escape(Text text, uint32_t at) {
    return at + 1 < text.length && text.bytes[at] == '\\' && text.bytes[at + 1] &&
           strchr("nrt", text.bytes[at + 1]);
}

static uint32_t count_backslashes(const char *bytes, uint32_t length) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < length; i++)
        count += bytes[i] == '\\';
    return count;
}

// The letter of an escape that the text seems to hold, or 0.
static char find_escape(Text text, Use use) {
    if (text.length > 2 && isalpha((unsigned char)text.bytes[0]) && text.bytes[1] == ':' &&
        text.bytes[2] == '\\' && (text.length > 4 || text.bytes[text.length - 1] != 'n'))
        return 0; // a drive
    char found = 0;
    for (uint32_t i = 0; i < text.length; i++) {
        if (text.bytes[i] != '\\')
            continue;
        if (!is_escape(text, i))
            return 0;
        bool separates = use == USED_AS_SEPARATOR || i + 2 == text.length ||
                         isupper((unsigned char)text.bytes[i + 2]) || is_escape(text, i + 2);
        if (separates && (text.bytes[i + 1] != 'r' || text.length == 2))
            found = text.bytes[i + 1];
    }
    return found;
}

static void doubt_literal(Checker *checker, const Node *literal, Use use) {
    Text text = literal->text;
    Span span = literal->span;
    char letter = find_escape(text, use);
    // Between single quotes, each backslash was written twice.
    if (!letter || count_backslashes(text.bytes, text.length) !=
                       count_backslashes(checker->unit->source + span.start, span.end - span.start))
        return;
    const char *written = as_written(checker, span, "");
    const char *mend =
        written[0] == '"' && strlen(written) == text.length + 2 && !strchr(written, '\'')
            ? arena_format(checker->arena, "`'%.*s'`", (int)text.length, text.bytes)
            : arena_format(checker->arena, "`'...\\%c'` or `$'...\\%c'`", letter, letter);
    note_trap(checker, span,
              arena_format(checker->arena,
                           "between double quotes, `\\%c` is a backslash and a letter", letter),
              arena_format(checker->arena, "for %s, use single quotes: %s",
                           letter == 't' ? "a tab" : "a line end", mend));
}

static bool holds_control(const Node *node) {
    if (node->kind != NODE_CONSTANT || node->type->kind != TYPE_TEXT || !node->text.length)
        return false;
    return iscntrl((unsigned char)node->text.bytes[node->text.length - 1]);
}

static Use use_in_builtin(const Node *call, int position, Use outer) {
    Primitive primitive = primitive_of(call);
    const Builtin *row = call->signature->builtin;
    bool is_pattern =
        position == 1 && primitive >= PRIMITIVE_GLOB && primitive <= PRIMITIVE_SUBSTITUTE;
    // `replace(t, '\n', "\n")` writes escapes, and the reverse reads them.
    bool translates =
        position && call->operands.count == 3 &&
        (holds_control(operand(call, 3 - position)) ||
         (primitive == PRIMITIVE_SUBSTITUTE && operand(call, 1)->kind == NODE_CONSTANT &&
          operand(call, 1)->text.length == 2 && is_escape(operand(call, 1)->text, 0)));
    if (is_pattern || translates || has_flag(call, BUILTIN_RUNS) || reads_table(call) ||
        outer == USED_VERBATIM)
        return USED_VERBATIM;
    return position == 1 && (builtin_has_name(row, "split") || builtin_has_name(row, "join"))
               ? USED_AS_SEPARATOR
               : USED_PLAINLY;
}

// The variable that gets the operand's value, or its elements, or NULL.
static const Variable *receiver_of(const Node *node, int position) {
    switch (node->kind) {
    case NODE_CALL:
        return node->function->parameters.items[position];
    case NODE_CLOSURE:
        return node->function->captures.items[position];
    case NODE_ASSIGN:
    case NODE_UPDATE:
        return position ? place_root(operand(node, 0)) : NULL;
    default:
        return position ? NULL : node->variable;
    }
}

static void visit(Walk *walk, const Node *node, Use use) {
    const Variable *source = node->kind == NODE_CALL ? node->function->result : node->variable;
    if (use == USED_VERBATIM && source && !walk->is_verbatim[source->id])
        walk->has_grown = walk->is_verbatim[source->id] = true;
    if (walk->reports && use != USED_VERBATIM && node->kind == NODE_CONSTANT && !node->variable &&
        node->type->kind == TYPE_TEXT)
        doubt_literal(walk->checker, node, use);
    for (int i = 0; i < node->operands.count; i++) {
        const Variable *receiver = receiver_of(node, i);
        Use inner = node->kind == NODE_BUILTIN ? use_in_builtin(node, i, use) : use;
        visit(walk, operand(node, i),
              receiver && walk->is_verbatim[receiver->id] ? USED_VERBATIM : inner);
    }
}

void doubt_escapes(Checker *checker, Nodes bodies) {
    Walk walk = {.checker = checker,
                 .is_verbatim = NEW_ARRAY(checker->arena, bool, checker->program->variable_count),
                 .has_grown = true};
    for (int round = 0; round < MOST_ROUNDS && !walk.reports; round++) {
        walk.reports = !walk.has_grown;
        walk.has_grown = false;
        FOR_EACH (body, bodies)
            visit(&walk, *body, USED_PLAINLY);
    }
}
