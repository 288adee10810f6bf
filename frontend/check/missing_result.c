// A function that returns a value and names no result type is one mistake, which its first `return`
// reports. Its calls and its other returns would each be a further error.
#include "frontend/check/missing_result.h"

#include "frontend/check/function.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static bool returns_value(const Syntax *syntax) {
    if (syntax->kind == SYNTAX_RETURN)
        return child(syntax, 0) != NULL;
    FOR_EACH (each, syntax->children)
        if (*each && (*each)->kind != SYNTAX_LAMBDA && returns_value(*each))
            return true;
    return false;
}

void note_missing_results(Checker *checker, const Syntax *script) {
    FOR_EACH (each, script->children) {
        const Syntax *syntax = *each;
        if (syntax->kind == SYNTAX_FUNCTION && !child(syntax, 1) && child(syntax, 2) &&
            returns_value(child(syntax, 2)))
            meaning_of(checker, syntax->name)->lacks_result = true;
    }
}

Node *check_return_once(Checker *checker, const Syntax *syntax) {
    Node *node = check_return(checker, syntax);
    Variable *result = checker->function ? checker->function->result : NULL;
    if (result && result->type->kind == TYPE_VOID && is_invalid(node))
        result->type = node->type;
    return node;
}
