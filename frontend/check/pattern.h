// The checks of constant globs and regular expressions.
#ifndef URO_FRONTEND_CHECK_PATTERN_H
#define URO_FRONTEND_CHECK_PATTERN_H

#include "frontend/check/checker.h"

// The character at `offset` of a Text, if the constant stands here just as it reads. Else all of
// it.
Span span_within(const Checker *checker, const Node *constant, size_t offset);

// `glob` or `matches`, which the parser has made a call of the row `name`.
Node *check_pattern_test(Checker *checker, const char *name, Nodes sides, Span span);

// Gives the call back, or an invalid node if it has a constant that would fail in every run.
Node *check_pattern_call(Checker *checker, Node *call);

// Warns if a constant glob is written in another syntax than it is read in.
void warn_of_glob(Checker *checker, const Node *pattern);

#endif
