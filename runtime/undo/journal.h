// Writing a run's journal, for `uro undo`. Each action notes its step first, and takes the note
// back if the step fails. Nothing here raises an error, and in a run that keeps no journal nothing
// happens.
#ifndef URO_RUNTIME_UNDO_JOURNAL_H
#define URO_RUNTIME_UNDO_JOURNAL_H

#include "runtime/files/action.h"
#include "runtime/files/location.h"
#include "runtime/undo/record.h"

typedef struct Journal Journal;

// Whether a note would be written, so that it is worth preparing.
bool urt_journal_is_kept(const Command *command);

// `at` and `other` give the record's paths, unless they are NULL. Returns 0 if the step may be
// taken. A run that can begin no journal goes on after a warning, but one whose journal fails later
// gets REFUSED_BY_JOURNAL and must stop, as undoing it would otherwise leave files out in silence.
int urt_journal_note(Command *command, Record record, const Parent *at, const Parent *other);

// Takes back the notes since a mark.
int64_t urt_journal_mark(const Command *command);
void urt_journal_retract(const Command *command, int64_t mark);

// Closes the journal, if there is one, and removes it if it has no step.
void urt_journal_close(Files *files);

#endif
