// What a name, a call or a field refers to. The user's names come before the built-in ones.
#include "frontend/check/checker.h"

static Node *call_named_builtin(Checker *checker, const Syntax *syntax, Nodes arguments) {
    const Name *name = syntax->name->folded;
    Overloads overloads = overloads_of(checker, name);
    if (!overloads.count)
        return refuse_unknown_function(checker, syntax);
    if (any_invalid(arguments))
        return invalid_node(checker, syntax->span);
    FOR_EACH (signature, overloads) {
        const Builtin *builtin = (*signature)->builtin;
        Node *form = builtin->flags & BUILTIN_FORM
                         ? apply_form(checker, builtin, arguments, syntax->focus)
                         : NULL;
        if (form)
            return form;
    }
    return call_builtin(checker, name->text, arguments, syntax->focus);
}

Node *check_name(Checker *checker, const Syntax *syntax) {
    Variable *variable = find_variable(checker, syntax->name);
    if (variable)
        return read_variable(checker, variable, syntax->focus);
    Overloads overloads = overloads_of(checker, syntax->name->folded);
    FOR_EACH (signature, overloads) {
        unsigned flags = (*signature)->builtin->flags;
        if (flags & BUILTIN_BARE)
            return call_named_builtin(checker, syntax, NO_NODES);
        if (flags & BUILTIN_ON_THIS) {
            Node *subject = read_this(checker, syntax->focus);
            return call_named_builtin(checker, syntax, NODES(subject));
        }
    }
    return refuse_unknown_name(checker, syntax);
}

Node *check_call(Checker *checker, const Syntax *syntax) {
    return call_named_builtin(checker, syntax, check_children(checker, syntax));
}

Node *try_field(Checker *checker, Node *receiver, const Syntax *syntax) {
    const char *name = arena_format(checker->arena, ".%s", syntax->name->folded->text);
    return try_builtin(checker, name, NODES(receiver), syntax->focus);
}

Node *check_field(Checker *checker, const Syntax *syntax) {
    Node *receiver = check_expression(checker, child(syntax, 0));
    Node *field = try_field(checker, receiver, syntax);
    if (field)
        return field;
    if (!overloads_of(checker, syntax->name->folded).count)
        return refuse_unknown_field(checker, syntax, receiver->type);
    return call_named_builtin(checker, syntax, NODES(receiver));
}
