// Writes the typed tree for `uro emit typed`: one node a line, its operands indented below it.
#include "frontend/typed.h"
#include "runtime/number/number.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Arena *arena;
    ARRAY(char) text;
} Writer;

static const char *const node_names[NODE_KIND_COUNT] = {
    [NODE_INVALID] = "invalid",
    [NODE_CONSTANT] = "constant",
    [NODE_VARIABLE] = "variable",
    [NODE_TAKE] = "take",
    [NODE_CAST] = "cast",
    [NODE_BUILTIN] = "call",
    [NODE_NOT] = "not",
    [NODE_AND] = "and",
    [NODE_OR] = "or",
    [NODE_CHOICE] = "choice",
    [NODE_COMPARE] = "compare",
    [NODE_LET] = "let",
    [NODE_JOIN] = "join",
    [NODE_LIKE] = "like",
    [NODE_LIST] = "list",
    [NODE_INDEX] = "element",
    [NODE_COUNT] = "count",
    [NODE_CONTAINS] = "in",
    [NODE_CONCAT] = "concatenate",
    [NODE_POSITIONS] = "positions",
    [NODE_STEP] = "step",
    [NODE_KEY] = "key",
    [NODE_FOLD] = "fold",
    [NODE_BLOCK] = "block",
    [NODE_DECLARE] = "declare",
    [NODE_ASSIGN] = "assign",
    [NODE_UPDATE] = "update",
    [NODE_SWAP] = "swap",
    [NODE_IF] = "if",
    [NODE_WHILE] = "while",
    [NODE_LOOP] = "loop",
    [NODE_BREAK] = "break",
    [NODE_CONTINUE] = "continue",
    [NODE_RETURN] = "return",
    [NODE_CALL] = "call",
    [NODE_RECORD] = "record",
    [NODE_CLOSURE] = "closure",
    [NODE_APPLY] = "apply",
    [NODE_FIELD] = "field",
    [NODE_IS] = "is",
    [NODE_RANGE] = "range",
    [NODE_MAP] = "map",
    [NODE_LOOKUP] = "look up",
    [NODE_FIND] = "find",
    [NODE_ENTRIES] = "entries",
};

static const char *const step_names[] = {
    [STEP_WHERE] = "where",     [STEP_FIRST] = "first",    [STEP_LAST] = "last",
    [STEP_SKIP] = "skip",       [STEP_EACH] = "each",      [STEP_WITH] = "with",
    [STEP_WITHOUT] = "without", [STEP_ORDER] = "order by", [STEP_MAP] = "->",
    [STEP_UNIQUE] = "unique",   [STEP_GROUP] = "group by", [STEP_TOP] = "top",
    [STEP_DIVIDED] = "divided",
};

static const char *const comparison_names[] = {
    [OPERATOR_EQUAL] = "=",       [OPERATOR_NOT_EQUAL] = "!=", [OPERATOR_LESS] = "<",
    [OPERATOR_LESS_EQUAL] = "<=", [OPERATOR_GREATER] = ">",    [OPERATOR_GREATER_EQUAL] = ">=",
};

static void put(Writer *writer, const char *text) {
    for (; *text; text++)
        APPEND(writer->arena, writer->text, *text);
}

static void put_quoted(Writer *writer, Text text, bool is_binary) {
    put(writer, is_binary ? "b'" : "'");
    for (uint32_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (byte == '\'' || byte == '\\')
            put(writer, "\\");
        if (byte < ' ' || (byte >= 0x7f && is_binary))
            put(writer, arena_format(writer->arena, is_binary ? "\\x%02x" : "\\u{%x}", byte));
        else
            APPEND(writer->arena, writer->text, (char)byte);
    }
    put(writer, "'");
}

static void put_constant(Writer *writer, const Node *node) {
    if (type_storage(node->type) == STORAGE_TEXT) {
        put_quoted(writer, node->text, node->type->kind == TYPE_BYTES);
    } else if (node->type->kind == TYPE_NUMBER) {
        char digits[NUMBER_TEXT_MAX + 1];
        digits[urt_number_write(node->number, digits)] = '\0';
        put(writer, digits);
    } else if (node->type->kind == TYPE_REAL) {
        put(writer, arena_format(writer->arena, "%.17g", node->real));
    } else if (node->type->kind == TYPE_RATIONAL) {
        put(writer, arena_format(writer->arena, "%" PRId64 "/%" PRIu64, node->number.coefficient,
                                 node->number.scale));
    } else if (node->type->kind == TYPE_COMPLEX) {
        put(writer,
            arena_format(writer->arena, "%.17g%+.17gj", node->complex.re, node->complex.im));
    } else if (node->type->kind == TYPE_ENUM) {
        FOR_EACH (member, node->type->parts)
            if (member->value == node->whole)
                put(writer, member->name->text);
    } else if (node->type->kind == TYPE_NONE) {
        put(writer, "none");
    } else if (node->type->kind == TYPE_LOGIC) {
        put(writer, node->whole ? "true" : "false");
    } else {
        put(writer, arena_format(writer->arena, "%" PRId64, node->whole));
    }
}

// What tells this node from others of its kind, or NULL.
static const char *detail(Arena *arena, const Node *node) {
    switch (node->kind) {
    case NODE_CAST:
        return describe_cast(arena, node);
    case NODE_BUILTIN: {
        const char *names = node->signature->builtin->names;
        return arena_copy_text(arena, names, (size_t)builtin_name_length(names));
    }
    case NODE_CALL:
    case NODE_CLOSURE:
        return node->function->name->text;
    case NODE_FIELD:
        return operand(node, 0)->type->parts.items[node->part].name->text;
    case NODE_IS:
        return part_type(operand(node, 0)->type, node->part)->name;
    case NODE_CONSTANT:
    case NODE_RETURN:
        return NULL;
    case NODE_COMPARE:
        return comparison_names[node->operation];
    case NODE_STEP:
        return step_names[node->step];
    case NODE_KEY:
        return node->descending ? "desc" : "asc";
    case NODE_DECLARE:
        return arena_format(arena, "%s : %s", node->variable->name->text,
                            node->variable->type->name);
    default:
        return node->variable ? node->variable->name->text : NULL;
    }
}

static void put_node(Writer *writer, const Node *node, int depth) {
    for (int i = 0; i < depth; i++)
        put(writer, "  ");
    put(writer, node_names[node->kind]);
    const char *more = detail(writer->arena, node);
    if (more || node->kind == NODE_CONSTANT)
        put(writer, " ");
    if (more)
        put(writer, more);
    if (node->kind == NODE_CONSTANT)
        put_constant(writer, node);

    if (node->type->kind != TYPE_VOID && node->kind != NODE_CAST) {
        put(writer, " : ");
        put(writer, node->type->name);
    }
    put(writer, "\n");
    FOR_EACH (child, node->operands)
        put_node(writer, *child, depth + 1);
}

static void put_function(Writer *writer, const Function *function) {
    const char *linkage = function->foreign ? "extern " : function->is_exported ? "export " : "";
    put(writer, arena_format(writer->arena, "%sfunction %s : %s\n", linkage, function->name->text,
                             function->result->type->name));
    FOR_EACH (each, function->parameters)
        put(writer,
            arena_format(writer->arena, "  %s %s : %s\n", (*each)->is_ref ? "ref" : "parameter",
                         (*each)->name->text, (*each)->type->name));
    if (!function->foreign)
        put_node(writer, function->body, 1);
}

const char *describe_program(Unit *unit, const Program *program) {
    Writer writer = {.arena = &unit->arena};
    FOR_EACH (function, program->functions)
        put_function(&writer, *function);
    FOR_EACH (statement, program->script->operands)
        put_node(&writer, *statement, 0);
    APPEND(writer.arena, writer.text, '\0');
    return writer.text.items;
}
