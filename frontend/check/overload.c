// Chooses among the rows that share a name: the one whose parameters are the fewest casts away.
#include "frontend/check/call.h"

#include "frontend/check/cast.h"
#include "frontend/check/node.h"
#include "frontend/check/place.h"
#include "frontend/check/scope.h"

#include <string.h>

Overloads overloads_of(Checker *checker, const Name *name) {
    Meaning *meaning = meaning_of(checker, name);
    for (int i = 0; i < builtin_count && !meaning->has_overloads; i++)
        if (builtin_has_name(&builtins[i], name->text))
            APPEND(checker->arena, meaning->overloads,
                   read_signature(checker->types, &builtins[i]));
    meaning->has_overloads = true;
    return meaning->overloads;
}

// What `T` stands for in a call: the first argument that has it decides. NULL if none does.
static const Type *bind_any(Checker *checker, const Signature *signature, Nodes arguments) {
    for (int i = 0; i < arguments.count; i++) {
        const Type *parameter = signature->parameters.items[i].type;
        const Type *argument = arguments.items[i]->type;
        if (parameter->kind == TYPE_ANY)
            return argument;
        if (type_mentions(parameter, TYPE_ANY))
            return argument->kind == parameter->kind ? element_type(argument)
                                                     : type_of_kind(checker, TYPE_TEXT);
    }
    return NULL;
}

static const Type *substitute(Checker *checker, const Type *type, const Type *any) {
    if (type->kind == TYPE_ANY)
        return any;
    if (!type_mentions(type, TYPE_ANY))
        return type;
    const Type *part = substitute(checker, element_type(type), any);
    return composite_type(checker->types, type->kind, &part, 1);
}

static bool takes_count(const Signature *signature, int count) {
    int most = signature->parameters.count;
    return !(signature->builtin->flags & BUILTIN_FORM) &&
           (count == most || (count < most && signature->parameters.items[count].has_default));
}

static int call_cost(Checker *checker, const Signature *signature, Nodes arguments) {
    if (!takes_count(signature, arguments.count))
        return NO_CAST;
    const Type *any = bind_any(checker, signature, arguments);
    int total = 0;
    for (int i = 0; i < arguments.count; i++) {
        const Type *type = substitute(checker, signature->parameters.items[i].type, any);
        int cost = cast_cost(checker, arguments.items[i], type);
        if (cost == NO_CAST)
            return NO_CAST;
        total += cost;
    }
    return total;
}

// `type` is the parameter's, with what `T` stands for.
static Node *pass_argument(Checker *checker, const Parameter *parameter, Node *argument,
                           const Type *type, const char *role) {
    bool is_of_texts = type == text_list_type(checker);
    if (!parameter->is_ref)
        return is_of_texts ? require_list(checker, argument, role)
                           : require(checker, argument, type, role);
    if (is_of_texts && argument->type->kind != TYPE_LIST && argument->type->kind != TYPE_VARIANT)
        return REFUSE(checker, argument->span, "this must be a List, but it is %s",
                      a_type(checker, argument->type));
    return lend(checker, argument, type);
}

static Node *build_call(Checker *checker, const Signature *signature, Nodes arguments, Span span) {
    const Builtin *builtin = signature->builtin;
    if (!has_capability(checker, builtin_capabilities(builtin), span))
        return invalid_node(checker, span);
    const Type *any = bind_any(checker, signature, arguments);
    const Type *result = substitute(checker, signature->result, any);
    bool gives_count = result->kind == TYPE_COUNT || result->kind == TYPE_WHOLE;
    Node *call = new_node(checker, NODE_BUILTIN,
                          gives_count ? type_of_kind(checker, TYPE_INTEGER) : result, span);
    call->signature = signature;
    call->helper_type = any;
    checker->program->reads_arguments |= builtin_primitive(builtin) == PRIMITIVE_ARGUMENTS;
    call->actions = builtin->flags & BUILTIN_EFFECT ? ACTS_ON_WORLD : 0;
    for (int i = 0; i < signature->parameters.count; i++) {
        const Parameter *parameter = &signature->parameters.items[i];
        Node *argument = i < arguments.count
                             ? arguments.items[i]
                             : whole_constant(checker, TYPE_NUMBER, parameter->default_value, span);
        const char *role = cast_cost(checker, argument, parameter->type) != NO_CAST
                               ? ""
                               : arena_format(checker->arena, "argument %d of `%.*s`", i + 1,
                                              builtin_name_length(builtin->names), builtin->names);
        const Type *type = substitute(checker, parameter->type, any);
        argument = pass_argument(checker, parameter, argument, type, role);
        if (is_invalid(argument))
            return argument;
        add_operand(checker, call, argument);
    }
    call->is_literal = builtin->flags & BUILTIN_KEEPS_LITERAL && arguments.items[0]->is_literal;
    call->is_fixed =
        is_deterministic(builtin) && !is_composite(call->type) && are_fixed(call->operands);
    if (!gives_count)
        return call;
    Node *number = widen_count(checker, call);
    number->is_literal = result->kind == TYPE_WHOLE;
    return number;
}

Node *try_builtin(Checker *checker, const char *name, Nodes arguments, Span span) {
    if (any_invalid(arguments))
        return invalid_node(checker, span);
    const Signature *best = NULL;
    int best_cost = 0;
    Overloads overloads = overloads_of(checker, name_of(checker, name));
    FOR_EACH (signature, overloads) {
        int cost = call_cost(checker, *signature, arguments);
        if (cost != NO_CAST && (!best || cost < best_cost)) {
            best = *signature;
            best_cost = cost;
        }
    }
    return best ? build_call(checker, best, arguments, span) : NULL;
}

// `Count` and `Whole` are no types that a script could write.
static const char *in_script_terms(Checker *checker, const char *signature) {
    static const TypeKind seen_as[][2] = {{TYPE_COUNT, TYPE_NUMBER}, {TYPE_WHOLE, TYPE_INTEGER}};
    for (int i = 0; i < COUNT_OF(seen_as); i++) {
        const char *inner = kinds[seen_as[i][0]].name;
        for (const char *at; (at = strstr(signature, inner));)
            signature = arena_format(checker->arena, "%.*s%s%s", (int)(at - signature), signature,
                                     kinds[seen_as[i][1]].name, at + strlen(inner));
    }
    return signature;
}

// How well a row that does not fit serves to say so: by the arguments that it does take, and then
// by being for what the first one holds. Bytes are the least likely to have been meant.
static int likeness(Checker *checker, const Signature *signature, Nodes arguments) {
    int score = 0;
    for (int i = 0; i < arguments.count; i++) {
        const Type *wanted = signature->parameters.items[i].type;
        const Type *given = optional_member(arguments.items[i]->type);
        if (wanted == given)
            score += i ? 2 : 2 * arguments.count + 2;
        else
            score +=
                (type_distance(checker, given, wanted) != NO_CAST) - (wanted->kind == TYPE_BYTES);
    }
    return score;
}

static void hint_signatures(Checker *checker, const char *name, Overloads overloads) {
    const char *forms = "";
    FOR_EACH (signature, overloads)
        forms = arena_format(checker->arena, "%s%s`%s%s`", forms, *forms ? " or " : "", name,
                             in_script_terms(checker, (*signature)->builtin->signature));
    report_hint(checker->unit, "it is called as %s", forms);
}

Node *call_builtin(Checker *checker, const char *name, Nodes arguments, Span span) {
    Node *call = try_builtin(checker, name, arguments, span);
    if (call)
        return call;
    // Building the likeliest row of the right length reports the argument that does not fit it.
    Overloads overloads = overloads_of(checker, name_of(checker, name));
    const Signature *nearest = NULL;
    FOR_EACH (signature, overloads)
        if (takes_count(*signature, arguments.count) &&
            (!nearest ||
             likeness(checker, *signature, arguments) > likeness(checker, nearest, arguments)))
            nearest = *signature;
    if (nearest)
        return build_call(checker, nearest, arguments, span);
    report_error(checker->unit, span, "`%s` does not take %d argument%s", name, arguments.count,
                 arguments.count == 1 ? "" : "s");
    hint_signatures(checker, name, overloads);
    return invalid_node(checker, span);
}
