// Casts that must succeed, and what to tell the user when they do not.
#include "frontend/check/cast.h"

#include "frontend/check/habit.h"
#include "frontend/check/node.h"

#include <string.h>

const char *a_type(Checker *checker, const Type *type) {
    if (type->kind == TYPE_VOID || type->kind == TYPE_NONE)
        return type->name;
    const char *name = type->name;
    if (type->kind == TYPE_COUNT || type->kind == TYPE_WHOLE)
        name = kinds[type->kind == TYPE_COUNT ? TYPE_NUMBER : TYPE_INTEGER].name;
    return arena_format(checker->arena, "%s %s", strchr("AEIOU", name[0]) ? "an" : "a", name);
}

#define WHAT_NARROWS ". That narrows a variable or a field, but no element, call or later step"
#define MIXING_REALS "convert one side: `real(x)` gives a Real, and `number(x)` a Number"
#define MIXING_COMPLEX "a Complex mixes with Reals: `real(x)` gives one"

static const struct {
    TypeKind from, to;
    const char *hint;
} conversions[] = {
    {TYPE_TEXT, TYPE_NUMBER, "`number(x)` reads a number from a text"},
    {TYPE_TEXT, TYPE_INTEGER, "`parseinteger(x) otherwise 0` reads an Integer from a text"},
    {TYPE_TEXT, TYPE_REAL, "`parsereal(x) otherwise 0` reads a Real from a text"},
    {TYPE_TEXT, TYPE_TIME, "`parsetime(x)` reads a Time from a text"},
    {TYPE_TEXT, TYPE_DURATION, "`parseduration(x)` reads a Duration from a text"},
    {TYPE_NUMBER, TYPE_LOGIC, "compare it, as in `x != 0`"},
    {TYPE_INTEGER, TYPE_LOGIC, "compare it, as in `x != 0`"},
    {TYPE_TEXT, TYPE_LOGIC, "compare it, as in `x != \"\"`"},
    {TYPE_NUMBER, TYPE_INTEGER,
     "`integer(x)` cuts a Number to an Integer, and `div(a, b)` divides Integers"},
    {TYPE_REAL, TYPE_INTEGER,
     "`integer(x)` cuts a Real to an Integer; `real(x)` and `number(x)` convert too"},
    {TYPE_REAL, TYPE_NUMBER, MIXING_REALS},
    {TYPE_NUMBER, TYPE_REAL, MIXING_REALS},
    {TYPE_INTEGER, TYPE_REAL, MIXING_REALS},
    {TYPE_RATIONAL, TYPE_NUMBER,
     "convert one side: `rational(x)` gives a Rational, and `number(x)` a Number"},
    {TYPE_NUMBER, TYPE_RATIONAL,
     "convert one side: `rational(x)` gives a Rational, and `number(x)` a Number"},
    {TYPE_COMPLEX, TYPE_RATIONAL, MIXING_COMPLEX},
    {TYPE_RATIONAL, TYPE_COMPLEX, MIXING_COMPLEX},
    {TYPE_COMPLEX, TYPE_NUMBER,
     "a Complex mixes with Reals: `real(x)` gives one, and so do `z.re` and `abs(z)`"},
    {TYPE_NUMBER, TYPE_COMPLEX, MIXING_COMPLEX},
    {TYPE_TEXT, TYPE_BYTES, "`bytes(x)` gives the bytes of a text"},
    {TYPE_ENUM, TYPE_NUMBER, "`integer(x)` is the member's value"},
    {TYPE_ENUM, TYPE_INTEGER, "`integer(x)` is the member's value"},
    {TYPE_LIST, TYPE_SET, "`set(list)` makes a set of a list"},
    {TYPE_LIST, TYPE_LOGIC, "`count list > 0` tells whether a list has elements"},
    {TYPE_LIST, TYPE_TEXT, "`join(list, \", \")` makes one text, and `list[0]` is an element"},
    {TYPE_LIST, TYPE_NUMBER, "`count list` is its length, and `list[0]` is an element"},
    {TYPE_TIME, TYPE_NUMBER, "use a field such as `t.year`, or add a period such as `2 days`"},
    {TYPE_NUMBER, TYPE_TIME, "a Time is written like `3 june 2000` or `date(3, 6, 2000)`"},
    {TYPE_NUMBER, TYPE_DURATION, "give it a unit, as in `5 minutes`"},
    {TYPE_DURATION, TYPE_NUMBER, "`d / 1 second` is a Number, and `5 minutes` a Duration"},
    {TYPE_TIME, TYPE_INSTANT, "`instant(t)` gives an Instant, and `time(i)` a Time"},
    {TYPE_INSTANT, TYPE_TIME, "`instant(t)` gives an Instant, and `time(i)` a Time"},
};

void hint_conversion(Checker *checker, const Type *from, const Type *to) {
    if (from->kind == TYPE_VARIANT && from->parts.count == 2 &&
        (part_type(from, 0)->is_error || part_type(from, 1)->is_error)) {
        report_hint(checker->unit, "it may be an Error, so open it first with `otherwise`, or "
                                   "with `if x is Error { ... }`" WHAT_NARROWS);
        return;
    }
    if (from->kind == TYPE_VARIANT &&
        (from->parts.count > 2 || member_of_kind(from, TYPE_NONE) < 0)) {
        report_hint(checker->unit, "test what it holds first: `if x is %s { ... }`" WHAT_NARROWS,
                    part_type(from, 0)->name);
        return;
    }
    if (from->kind == TYPE_VARIANT) {
        report_hint(checker->unit, "it may be none, so open it first: `x otherwise FALLBACK`, or "
                                   "`if x is not none { ... }`" WHAT_NARROWS);
        return;
    }
    if (from->kind == TYPE_NONE) {
        report_hint(checker->unit, "only an optional, such as `%s?`, can be none", to->name);
        return;
    }
    if (to->kind == TYPE_VARIANT) {
        hint_conversion(checker, from, part_type(to, 0));
        return;
    }
    if (from->kind == TYPE_LIST && to->kind == TYPE_LIST) {
        if (element_type(from)->kind == TYPE_TEXT && element_type(to)->kind == TYPE_NUMBER)
            report_hint(checker->unit,
                        "convert the texts with `list -> number(this)`; `1, 2` is a list of "
                        "texts: write `[1, 2]`");
        else
            hint_conversion(checker, element_type(from), element_type(to));
        return;
    }
    TypeKind wanted = to->kind == TYPE_WHOLE ? TYPE_INTEGER : to->kind;
    wanted = wanted == TYPE_COUNT ? TYPE_NUMBER : wanted;
    for (int i = 0; i < COUNT_OF(conversions); i++)
        if (conversions[i].from == from->kind && conversions[i].to == wanted)
            report_hint(checker->unit, "%s", conversions[i].hint);
}

Node *require(Checker *checker, Node *value, const Type *target, const char *role) {
    Node *cast = coerce(checker, value, target);
    if (cast)
        return cast;
    if (target->kind == TYPE_LOGIC && refuse_bit_operator(checker, value))
        return invalid_node(checker, value->span);
    report_error(checker->unit, value->span, "%s must be %s, but this is %s", role,
                 a_type(checker, target), a_type(checker, value->type));
    hint_conversion(checker, value->type, target);
    return invalid_node(checker, value->span);
}

Node *require_kind(Checker *checker, Node *value, TypeKind kind, const char *role) {
    return require(checker, value, type_of_kind(checker, kind), role);
}

// Any list would do, so the message does not name the texts that it would be cast to.
Node *require_list(Checker *checker, Node *value, const char *role) {
    Node *cast = coerce(checker, value, text_list_type(checker));
    if (cast)
        return cast;
    report_error(checker->unit, value->span, "%s must be a List, but this is %s", role,
                 a_type(checker, value->type));
    hint_conversion(checker, value->type, text_list_type(checker));
    return invalid_node(checker, value->span);
}

Node *as_list(Checker *checker, Node *value) {
    if (value->type->kind == TYPE_SET)
        value = coerce(checker, value, list_type(checker->types, element_type(value->type)));
    if (value->type->kind == TYPE_LIST && element_type(value->type)->kind != TYPE_NOTHING)
        return value;
    return require_list(checker, value, "what stands here");
}
