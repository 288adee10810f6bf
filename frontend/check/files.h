// File commands, `inside` and `location`.
#ifndef URO_FRONTEND_CHECK_FILES_H
#define URO_FRONTEND_CHECK_FILES_H

#include "frontend/check/checker.h"

Node *check_file_command(Checker *checker, const Syntax *syntax);
Node *check_log(Checker *checker, const Syntax *syntax);
Node *check_skipping(Checker *checker, const Syntax *syntax);

// For a call with PRIMITIVE_FILE_TIME: the true instant, as a key to sort by.
Node *exact_file_time(Checker *checker, Node *time);

// A stream that is in each directory of the list while it gives that one's name.
Node *visit_directories(Checker *checker, const Syntax *list, Span focus);
Node *check_count_inside(Checker *checker, const Syntax *syntax);
bool is_location(const Name *name);
Node *assign_location(Checker *checker, const Syntax *syntax);
void note_variable_read(Checker *checker, const Syntax *name);

// Needs the whole script, with its functions.
void refuse_hidden_properties(Checker *checker);

// ---- changes.c

// Tells the run which of the script's statements change files. Needs them in their final order.
void mark_changes(Checker *checker);

bool has_listing(const Node *node);

#endif
