// Checks a script that arrives one entry at a time, as at a prompt. The checker stays open between
// entries, and the unit's source grows by each, so a position means the same to all of them.
#ifndef URO_FRONTEND_CHECK_SESSION_H
#define URO_FRONTEND_CHECK_SESSION_H

#include "frontend/typed.h"

typedef struct Session Session;

Session *open_session(Unit *unit);

// The names that the kept entries have defined.
KnownNames known_names(Session *session);

// Each of these two begins an entry, which stays unless `drop_entry` follows.
//
// The program's script is this entry's statements alone.
Program *check_entry(Session *session, const Syntax *entry);
// The name of the type of an entry that is one expression.
const char *type_of_entry(Session *session, const Syntax *entry);

// Forgets what the latest entry has defined, and brings back what it has replaced.
void drop_entry(Session *session);

#endif
