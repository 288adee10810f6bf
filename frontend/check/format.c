// A template is a join of texts and calls of `format`. A constant format is read here, by the
// runtime's own reader, and the call gets the word that it makes.
#include "frontend/check/format.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/expression.h"
#include "frontend/check/node.h"
#include "frontend/check/pattern.h"
#include "runtime/text/format_spec.h"

#include <string.h>

static bool has_directive(Text format) {
    const char *sign = format.length ? memchr(format.bytes, '%', format.length) : NULL;
    FormatSpec spec;
    return sign && urt_read_format(format, false, &spec).message;
}

static void hint_format(Checker *checker, const Node *value, Text format) {
    const Type *written = is_cast(value, CAST_TO_TEXT) ? operand(value, 0)->type : value->type;
    FormatSpec spec;
    if (written->kind == TYPE_TIME || written->kind == TYPE_INSTANT)
        report_hint(checker->unit, "a time takes a pattern such as `%%Y-%%m-%%d`, or a width");
    else if (written->kind == TYPE_DURATION)
        report_hint(checker->unit, "make numbers of it, as in `{d / 1 hour:.1f}`");
    else if (written->kind == TYPE_TEXT && has_directive(format))
        report_hint(checker->unit, "a pattern of a time needs a Time: `parsetime(x)` reads one");
    else if (has_directive(format))
        report_hint(checker->unit, "write `.2f` for `%%.2f`, and `>5` for `%%5d`");
    else if (value->type->kind == TYPE_TEXT && !urt_read_format(format, false, &spec).message)
        hint_conversion(checker, written, type_of_kind(checker, TYPE_NUMBER));
    else if (value->type->kind == TYPE_TEXT)
        report_hint(checker->unit, "a text takes such formats as `<12`, `>8`, `*^9` and `.5`");
}

// A pattern of a time without a `%` is given back as it is.
static void warn_of_layout(Checker *checker, const Node *format) {
    FormatSpec spec;
    if (format->kind != NODE_CONSTANT || urt_read_format(format->text, true, &spec).message ||
        !spec.width || !strchr("<>^", *format->text.bytes))
        return;
    report_warning(checker->unit, format->span, "a time takes a pattern, so this is not its width");
    report_hint(checker->unit, "lay out its text, as in `format(text(t), \">20\")`");
}

Node *compile_format(Checker *checker, Node *call) {
    if (primitive_of(call) == PRIMITIVE_TIME_FORMAT)
        warn_of_layout(checker, operand(call, 1));
    if (primitive_of(call) != PRIMITIVE_FORMAT || operand(call, 1)->kind != NODE_CONSTANT)
        return call;
    Node *value = operand(call, 0), *format = operand(call, 1);
    FormatSpec spec;
    FormatFault fault = urt_read_format(format->text, value->type->kind == TYPE_TEXT, &spec);
    if (fault.message && !fault.offset && is_cast(value, CAST_TO_TEXT)) {
        report_error(checker->unit, format->span, "this format does not take %s",
                     a_type(checker, operand(value, 0)->type));
        hint_format(checker, value, format->text);
        return invalid_node(checker, call->span);
    }
    if (fault.message) {
        report_error(checker->unit,
                     fault.offset ? span_within(checker, format, fault.offset) : format->span, "%s",
                     fault.message);
        hint_format(checker, value, format->text);
        return invalid_node(checker, call->span);
    }
    Node *word = whole_constant(checker, TYPE_INTEGER, spec.word, format->span);
    return call_builtin(checker, "<format>", NODES(value, word), call->focus);
}

// A time takes a pattern. A format without a `%` of its own lays out its usual text.
static bool takes_pattern(const Node *value, const Syntax *format) {
    if (value->type->kind != TYPE_TIME && value->type->kind != TYPE_INSTANT)
        return false;
    FOR_EACH (part, format->children)
        if ((*part)->kind == SYNTAX_TEXT && has_directive((*part)->text))
            return true;
    return format->children.count == 1 && child(format, 0)->kind == SYNTAX_HOLE;
}

static Node *check_hole(Checker *checker, const Syntax *hole) {
    Node *value = check_expression(checker, child(hole, 0));
    const Syntax *written = child(hole, 1);
    if (is_invalid(value) || !written)
        return is_invalid(value) ? value : as_text(checker, value);
    Node *format = check_template(checker, written);
    bool is_number = value->type->kind == TYPE_REAL ||
                     cast_cost(checker, value, type_of_kind(checker, TYPE_NUMBER)) != NO_CAST;
    if (!is_number && !takes_pattern(value, written))
        value = as_text(checker, value);
    return compile_format(checker,
                          call_builtin(checker, "format", NODES(value, format), written->span));
}

Node *check_template(Checker *checker, const Syntax *syntax) {
    Nodes pieces = {0};
    FOR_EACH (part, syntax->children)
        APPEND(checker->arena, pieces,
               ((*part)->kind == SYNTAX_HOLE ? check_hole : check_expression)(checker, *part));
    if (any_invalid(pieces))
        return invalid_node(checker, syntax->span);
    if (!pieces.count)
        return text_constant(checker, (Text){.bytes = ""}, syntax->span);
    if (pieces.count > 1)
        return join_texts(checker, pieces, syntax->span);
    // A cast that a hole has made is meant, and a variable in one is no place.
    Node *only = pieces.items[0];
    return only->kind == NODE_CONSTANT || only->kind == NODE_BUILTIN
               ? only
               : node_with(checker, NODE_JOIN, only->type, syntax->span, pieces);
}
