// The format of a run's journal, which docs/undo.md describes: two lines of header, and then a line
// for each step. A step is written before it is taken and never confirmed, so whoever reads it asks
// the disk whether it happened.
#ifndef URO_RUNTIME_UNDO_RECORD_H
#define URO_RUNTIME_UNDO_RECORD_H

#include <sys/stat.h>

#include "runtime/core/value.h"

#define JOURNAL_TITLE "uro journal "
enum { JOURNAL_VERSION = 1 };

// The second line says this, and for a finished run the length of the file.
typedef enum { JOURNAL_OPEN, JOURNAL_DONE, JOURNAL_UNDOING } JournalState;

// Beside each kind: what its `path`, its `other` path and its `numbers` are.
typedef enum {
    RECORD_RUN,       // the first: the location; the script's name; when it began
    RECORD_MOVED,     // from; to; 1 if it is a copy on another file system, whose source goes
    RECORD_TRASHED,   // from; its path in the trash
    RECORD_MADE,      // a new file or tree; the digest of a tree
    RECORD_DIRECTORY, // a new, empty one
    RECORD_PARTIAL,   // the temporary name of a copy
    RECORD_APPENDED,  // the file; the length and the hash of what is added, and 1 if it is new
    RECORD_MODE,      // the file; its old mode and its new one
    RECORD_MODIFIED,  // the file; the seconds and nanoseconds of its old time, and the new seconds
    RECORD_ACCESSED,  // the same
    RECORD_DROPPED,
    RECORD_RAN,  // the program
    RECORD_FULL, // what the run did after this is not in the journal
    RECORD_KIND_COUNT,
} RecordKind;

// A file as it was before the step, or for RECORD_MADE and a copy as it will be after. The device
// is left out, as its number may be another after a restart.
typedef struct {
    int64_t type; // the S_IFMT bits
    int64_t inode, size;
    int64_t seconds, nanoseconds; // of its last change; ANY_TIME if it is still to be created
} Identity;

enum { ANY_TIME = -1, RECORD_NUMBERS = 3 };

typedef struct {
    RecordKind kind;
    Identity identity;
    int64_t numbers[RECORD_NUMBERS];
    const char *path, *other; // absolute; NULL stands for an empty one
} Record;

static inline Identity identity_of(const struct stat *status) {
    return (Identity){status->st_mode & S_IFMT, (int64_t)status->st_ino, status->st_size,
                      status->st_mtim.tv_sec, status->st_mtim.tv_nsec};
}

extern const char *const urt_record_names[RECORD_KIND_COUNT];

uint64_t urt_journal_hash(const void *bytes, size_t length, uint64_t seed);

// The header has one length in every state, so that it can be written over.
enum { JOURNAL_HEADER_SIZE = 32 };
int urt_journal_write_header(int file, JournalState state, int64_t length);

// These two return 0 or a JournalFault.
typedef enum { JOURNAL_DAMAGED = -200, JOURNAL_TOO_NEW } JournalFault;
int urt_journal_read_header(const char *bytes, size_t length, JournalState *state);
// Takes a line without its end. The paths are unescaped where they stand, and point into it.
int urt_record_read(char *line, size_t length, Record *record);

// The most bytes that its line can take.
size_t urt_record_size(const Record *record);
// Returns the length of the line, with its end.
size_t urt_record_write(const Record *record, char *line);

#endif
