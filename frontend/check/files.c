// File commands, `inside` and `location`. All become calls of rows in the table of built-ins.
//
// A command is one call that gets whole lists: its items, and beside them what `to`, `as` or `from`
// gives for each. So the runtime knows the whole batch before its first action.
#include "frontend/check/files.h"

#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/new_name.h"
#include "frontend/check/node.h"
#include "frontend/check/pattern.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"
#include "runtime/files/choices.h"

#include <string.h>

// ---- Commands

// A `->` over the list, whose `this` and `index` no name refers to yet.
static Node *start_mapping(Checker *checker, Node *list, Span span) {
    Node *step = new_node(checker, NODE_STEP, list->type, span);
    step->step = STEP_MAP;
    add_operand(checker, step, list);
    step->variable = new_variable(checker, checker->this_name, element_type(list->type), span);
    step->index =
        new_variable(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), span);
    step->variable->is_read_only = step->index->is_read_only = true;
    return step;
}

static Node *finish_mapping(Checker *checker, Node *step, Node *value) {
    add_operand(checker, step, value);
    if (any_invalid(step->operands))
        return invalid_node(checker, step->span);
    step->type = list_type(checker->types, value->type);
    return step;
}

static Node *check_clause_value(Checker *checker, const Syntax *syntax, const Type *type) {
    return require(checker, check_expression(checker, syntax), type,
                   "what follows `to`, `as` or `from`");
}

// The clause's value for each of the items. With no `items`, the command is about `this` alone.
static Node *check_clause(Checker *checker, const Syntax *syntax, Variable *items,
                          const Type *type) {
    if (!items) {
        Node *value = check_clause_value(checker, syntax, type);
        return list_literal(checker, NODES(value), type, syntax->span);
    }
    Node *step = start_mapping(checker, read_variable(checker, items, syntax->span), syntax->span);
    int outer = open_scope(checker);
    bind_name(checker, checker->this_name, step->variable);
    bind_name(checker, checker->index_name, step->index);
    step->variable->is_element = true;
    Node *value = check_clause_value(checker, syntax, type);
    close_scope(checker, outer);
    return finish_mapping(checker, step, value);
}

static Node *this_as_items(Checker *checker, Span span) {
    if (!find_variable(checker, checker->this_name)->is_element) {
        report_error(checker->unit, span,
                     "this command has no list, and is not in a loop over one");
        report_hint(checker->unit, "name the files after it, or put it in `LIST { }`");
        return invalid_node(checker, span);
    }
    Node *item = require_kind(checker, read_this(checker, span), TYPE_TEXT, "the name of a file");
    return list_literal(checker, NODES(item), item->type, span);
}

static Node *collision_of(Checker *checker, const Syntax *command) {
    Collision collision = command->manner.is_forced    ? COLLISION_REPLACES
                          : command->manner.keeps_both ? COLLISION_KEEPS_BOTH
                                                       : COLLISION_REFUSES;
    return whole_constant(checker, TYPE_INTEGER, collision, command->focus);
}

static bool appends(const Signature *row) {
    return builtin_has_name(row->builtin, "<append>");
}

static Node *check_written_path(Checker *checker, const Syntax *syntax, const Signature *row) {
    Node *path = check_expression(checker, child(syntax, 1));
    if (path->type->kind == TYPE_LIST && appends(row)) {
        path = REFUSE(checker, path->span, "`append` writes to a file, but this is a list");
        report_hint(checker->unit, "write `add VALUE to LIST`");
    }
    return require_kind(checker, path, TYPE_TEXT, "the path after `to`");
}

static Node *write_lines(Checker *checker, const Syntax *syntax, const Signature *row, Node *path,
                         Node *lines, bool is_exact) {
    Nodes arguments =
        NODES(path, lines, whole_constant(checker, TYPE_LOGIC, is_exact, syntax->focus),
              collision_of(checker, syntax));
    arguments.count = row->parameters.count;
    return call_builtin(checker, syntax->name->text, arguments, syntax->focus);
}

// The path may choose the style, so here it runs before the rows.
static Node *check_table_write(Checker *checker, const Syntax *syntax, const Signature *row,
                               Node *value) {
    const Syntax *written = child(syntax, 0);
    int style = written && written->kind == SYNTAX_STYLED ? written->style
                : has_rows(value->type)                   ? STYLE_CSV | STYLE_FOLLOWS_PATH
                                                          : STYLE_TEXTS | STYLE_FOLLOWS_PATH;
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Node *path = keep_in(checker, block, "path", check_written_path(checker, syntax, row));
    Node *content =
        table_text(checker, block, value, style | (appends(row) ? STYLE_APPENDS : 0), path);
    add_operand(checker, block,
                write_lines(checker, syntax, row,
                            read_variable(checker, path->variable, path->span), content, true));
    return block;
}

// `write` and `append`, whose value is written first and so runs first.
static Node *check_write(Checker *checker, const Syntax *syntax, const Signature *row) {
    const Syntax *written = child(syntax, 0);
    bool is_styled = written && written->kind == SYNTAX_STYLED;
    Node *value = written ? check_optional(checker, is_styled ? child(written, 0) : written)
                          : read_this(checker, syntax->focus);
    if (is_styled || has_records(value->type))
        return check_table_write(checker, syntax, row, value);
    value = require(checker, is_collection(value->type) ? value : as_text(checker, value),
                    text_list_type(checker), "what is written");
    Variable *lines = temporary(checker, "lines", value);
    Node *call = write_lines(checker, syntax, row, check_written_path(checker, syntax, row),
                             read_variable(checker, lines, value->span), syntax->manner.is_exact);
    return new_statement(checker, NODE_BLOCK, syntax->span,
                         NODES(declaration(checker, lines, value, value->span), call));
}

Node *check_file_command(Checker *checker, const Syntax *syntax) {
    if (!has_capability(checker, CAPABILITY_FILES, syntax->focus))
        return invalid_node(checker, syntax->span);
    const Signature *row = overloads_of(checker, syntax->name).items[0];
    checker->program->has_file_commands = true;
    if (row->parameters.items[0].type->kind == TYPE_TEXT)
        return check_write(checker, syntax, row);
    Node *block = new_statement(checker, NODE_BLOCK, syntax->span, NO_NODES);
    Variable *items = NULL;
    Node *list = child(syntax, 0) ? as_list(checker, check_expression(checker, child(syntax, 0)))
                                  : this_as_items(checker, syntax->focus);
    if (child(syntax, 0) && syntax->children.count > 1) {
        items = temporary(checker, "items", list);
        add_operand(checker, block, declaration(checker, items, list, list->span));
        list = read_variable(checker, items, list->span);
    }
    Nodes arguments = {0};
    APPEND(checker->arena, arguments,
           require(checker, list, text_list_type(checker), "the list of a file command"));
    for (int i = 1; i < syntax->children.count; i++) {
        const Type *type = element_type(row->parameters.items[i].type);
        APPEND(checker->arena, arguments,
               child(syntax, i) ? check_clause(checker, child(syntax, i), items, type)
                                : list_literal(checker, NO_NODES, type, syntax->focus));
    }
    Node *names = arguments.items[arguments.count - 1];
    if (arguments.count < row->parameters.count)
        APPEND(checker->arena, arguments, collision_of(checker, syntax));
    if (arguments.count < row->parameters.count)
        APPEND(checker->arena, arguments, extension_rule(checker, syntax, names));
    add_operand(checker, block,
                call_builtin(checker, syntax->name->text, arguments, syntax->focus));
    return block;
}

Node *check_log(Checker *checker, const Syntax *syntax) {
    Node *is_on = whole_constant(checker, TYPE_LOGIC, syntax->logic, syntax->span);
    return call_builtin(checker, "<log>", NODES(is_on), syntax->span);
}

// ---- Listings, `inside` and `location`

Node *check_skipping(Checker *checker, const Syntax *syntax) {
    Nodes globs = check_items(checker, child(syntax, 0));
    FOR_EACH (glob, globs)
        warn_of_glob(checker, *glob);
    Node *list = require_gathered(checker, globs, type_of_kind(checker, TYPE_TEXT),
                                  "what follows `skipping`", syntax->span);
    const char *row = arena_format(checker->arena, "<%s skipping>", syntax->name->folded->text);
    return call_builtin(checker, row, NODES(list), syntax->focus);
}

Node *exact_file_time(Checker *checker, Node *time) {
    const char *row = arena_format(checker->arena, "<exact %s>", time->signature->builtin->names);
    Node *exact = call_builtin(checker, row, time->operands, time->focus);
    exact->span = time->span;
    return exact;
}

// Whether the list has only what stands in the script, straight or by way of a variable.
static bool is_written_out(const Node *list, int depth) {
    if (list->kind == NODE_VARIABLE)
        return depth && !list->variable->last_change && list->variable->first_value &&
               is_written_out(list->variable->first_value, depth - 1);
    if (list->kind != NODE_LIST && list->kind != NODE_CAST)
        return list->kind == NODE_CONSTANT;
    FOR_EACH (element, list->operands)
        if (!is_written_out(*element, depth))
            return false;
    return true;
}

Node *visit_directories(Checker *checker, const Syntax *list, Span focus) {
    Node *names = require(checker, as_list(checker, check_expression(checker, list)),
                          text_list_type(checker), "what follows `inside`");
    Node *is_written = whole_constant(checker, TYPE_INTEGER, is_written_out(names, 2), focus);
    if (is_stream(names))
        names = built_whole(checker, names);
    return call_builtin(checker, "<inside>", NODES(names, is_written), focus);
}

Node *check_count_inside(Checker *checker, const Syntax *syntax) {
    Node *directories = visit_directories(checker, child(syntax, 1), syntax->focus);
    Node *count = check_expression(checker, child(syntax, 0));
    if (any_invalid(NODES(directories, count)))
        return invalid_node(checker, syntax->span);
    Node *counts =
        finish_mapping(checker, start_mapping(checker, directories, syntax->focus), count);
    const Builtin sum = {.symbol = "sum"};
    return apply_form(checker, &sum, NODES(counts), syntax->focus);
}

bool is_location(const Name *name) {
    return strcmp(name->folded->text, "location") == 0;
}

Node *assign_location(Checker *checker, const Syntax *syntax) {
    if (syntax->counts || (syntax->operation && syntax->operation != OPERATOR_ADD))
        return REFUSE(checker, syntax->focus, "`location` is a Text, and takes only `=` and `+=`");
    Node *path = require_kind(checker, check_expression(checker, child(syntax, 1)), TYPE_TEXT,
                              "a value for `location`");
    if (syntax->operation) {
        Node *old = call_builtin(checker, "location", NO_NODES, syntax->focus);
        path = join_texts(checker, NODES(old, path), syntax->span);
    }
    return call_builtin(checker, "<set location>", NODES(path), syntax->focus);
}

// ---- Variables that hide properties

void note_variable_read(Checker *checker, const Syntax *name) {
    const Variable *subject = find_variable(checker, checker->this_name);
    if (!subject || !subject->is_read_only || subject->is_element)
        return;
    Overloads overloads = overloads_of(checker, name->name->folded);
    FOR_EACH (row, overloads) {
        if (((*row)->builtin->flags & (BUILTIN_ON_THIS | BUILTIN_YIELDS)) == BUILTIN_ON_THIS) {
            APPEND(checker->arena, checker->hidden_properties, name);
            return;
        }
    }
}

bool has_listing(const Node *node) {
    FOR_EACH (each, node->operands)
        if (has_listing(*each))
            return true;
    return has_flag(node, BUILTIN_LISTING);
}

void refuse_hidden_properties(Checker *checker) {
    if (!checker->hidden_properties.count)
        return;
    bool lists_files = has_listing(checker->program->script);
    FOR_EACH (function, checker->program->functions)
        lists_files = lists_files || has_listing((*function)->body);
    if (!lists_files)
        return;
    FOR_EACH (read, checker->hidden_properties) {
        const Name *name = (*read)->name;
        report_error(checker->unit, (*read)->focus,
                     "`%s` could be the script's variable or the property of each file",
                     name->text);
        report_hint(checker->unit, "rename the variable, or write `%s(this)` for the property",
                    name->folded->text);
    }
}
