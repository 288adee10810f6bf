// A step costs one write, which outlasts a kill. Nothing is synced, since that would make each
// rename take hundreds of times as long.
#include "runtime/undo/journal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/state.h"
#include "runtime/files/trash_path.h"
#include "runtime/io/output.h"
#include "runtime/undo/store.h"

typedef struct {
    char *bytes;
    size_t size;
} Buffer;

// The directory of the last path, which is slow to ask the kernel for.
typedef struct {
    uint64_t command; // it holds only within one, and until that moves a directory
    struct stat directory;
    size_t length;
    Buffer path;
} KnownPath;

struct Journal {
    int file, directory; // -1 if it could not be begun
    char name[JOURNAL_NAME_SIZE];
    int64_t start;  // of the steps
    int64_t length; // of the steps
    bool is_given_up;
    KnownPath paths[2];
    Buffer line;
};

static bool reserve(Buffer *buffer, size_t size) {
    char *bytes = size > buffer->size ? realloc(buffer->bytes, size) : buffer->bytes;
    if (bytes && size > buffer->size)
        *buffer = (Buffer){bytes, size};
    return bytes != NULL;
}

// Returns NULL and sets errno if it cannot be told.
static const char *path_of(const Command *command, KnownPath *known, const Parent *at) {
    struct stat status = {0}; // which stands for the command's own directory
    if (at->directory != command->directory && fstat(at->directory, &status) != 0)
        return NULL;
    if (known->command != command->number || !is_same_file(&known->directory, &status)) {
        char *directory = urt_trash_path_of(at->directory);
        size_t length = directory ? strlen(directory) + 1 : 0;
        bool has_room = directory && reserve(&known->path, length + NAME_MAX + 1);
        if (has_room) {
            *stpcpy(known->path.bytes, directory) = '/';
            *known = (KnownPath){command->number, status, length, known->path};
        }
        free(directory);
        if (!has_room)
            return NULL;
    }
    memcpy(known->path.bytes + known->length, at->name, strlen(at->name) + 1);
    return known->path.bytes;
}

// Empty if there is no memory for it.
static Text spell(Journal *journal, const Record *record) {
    if (!reserve(&journal->line, urt_record_size(record)))
        return TEXT_LITERAL("");
    return text_view(journal->line.bytes, urt_record_write(record, journal->line.bytes));
}

static void give_up(Context *context, Journal *journal, const char *where, int error) {
    journal->is_given_up = true;
    urt_warn(context, context->site,
             "`uro undo` cannot take this run back, as no journal can be written%s%s: %s",
             *where ? " in " : "", where, urt_store_error(error));
}

static void begin(Context *context, Journal *journal) {
    *journal = (Journal){.file = -1, .directory = -1};
    Record first = {RECORD_RUN, .numbers = {time(NULL)}, context->files->location,
                    context->script_path};
    Text start = spell(journal, &first);
    journal->start = JOURNAL_HEADER_SIZE + start.length;
    Store store;
    int error = urt_store_open(&store, true);
    if (!error)
        error = start.length ? urt_store_add(&store, start, journal->name, &journal->file) : ENOMEM;
    if (error) {
        give_up(context, journal, store.path, error);
    } else {
        urt_store_unlock(&store);
        journal->directory = store.directory;
        store.directory = -1;
    }
    urt_store_close(&store);
}

// A step that was cut short is left for the next one, or for closing, to replace.
static int add(Journal *journal, const Record *record) {
    Text line = spell(journal, record);
    if (!line.length)
        return ENOMEM;
    ssize_t written =
        pwrite(journal->file, line.bytes, line.length, journal->start + journal->length);
    if (written != line.length)
        return written < 0 ? errno : ENOSPC;
    journal->length += line.length;
    return 0;
}

bool urt_journal_is_kept(const Command *command) {
    const Context *context = command->context;
    const Journal *journal = context->files->journal;
    return context->file_settings.keeps_journal && !command->plan && !command->is_undoing &&
           !(journal && journal->is_given_up);
}

static int add_with_paths(Command *command, Record record, const Parent *at, const Parent *other) {
    Journal *journal = command->context->files->journal;
    if ((at && !(record.path = path_of(command, &journal->paths[0], at))) ||
        (other && !(record.other = path_of(command, &journal->paths[1], other))))
        return errno;
    if (record.identity.type == S_IFDIR)
        journal->paths[0].command = journal->paths[1].command = 0;
    return add(journal, &record);
}

int urt_journal_note(Command *command, Record record, const Parent *at, const Parent *other) {
    if (!urt_journal_is_kept(command))
        return 0;
    Context *context = command->context;
    Journal *journal = context->files->journal;
    if (!journal) {
        if (!(journal = context->files->journal = malloc(sizeof *journal)))
            return ENOMEM;
        begin(context, journal);
    }
    if (journal->length > MAX_JOURNAL_BYTES) {
        add(journal, &(Record){.kind = RECORD_FULL});
        journal->is_given_up = true;
        urt_warn(context, context->site,
                 "the journal is full, so `uro undo` cannot take back the rest of this run");
    }
    int error = journal->is_given_up ? 0 : add_with_paths(command, record, at, other);
    // These two are not undone in any case, and `drop` is how a full disk gets room.
    if (!error || record.kind == RECORD_DROPPED || record.kind == RECORD_RAN)
        return 0;
    if (!journal->length) {
        give_up(context, journal, "", error);
        return 0;
    }
    command->journal_error = error;
    return REFUSED_BY_JOURNAL;
}

int64_t urt_journal_mark(const Command *command) {
    const Journal *journal = command->context->files->journal;
    return journal ? journal->length : 0;
}

void urt_journal_retract(const Command *command, int64_t mark) {
    Journal *journal = command->context->files->journal;
    if (journal && !journal->is_given_up && journal->length > mark &&
        ftruncate(journal->file, journal->start + mark) == 0)
        journal->length = mark;
}

void urt_journal_close(Files *files) {
    Journal *journal = files->journal;
    files->journal = NULL;
    if (!journal)
        return;
    if (journal->file >= 0) {
        int64_t length = journal->start + journal->length;
        if (!journal->length)
            unlinkat(journal->directory, journal->name, 0);
        else if (ftruncate(journal->file, length) == 0)
            urt_journal_write_header(journal->file, JOURNAL_DONE, length);
        close(journal->file);
        close(journal->directory);
    }
    free(journal->paths[0].path.bytes);
    free(journal->paths[1].path.bytes);
    free(journal->line.bytes);
    free(journal);
}
