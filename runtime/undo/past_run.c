// The whole journal is read and checked before any step of it is taken back.
#include "runtime/undo/past_run.h"

#include <fcntl.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static int read_whole(PastRun *past, size_t *length) {
    struct stat status;
    if (fstat(past->file, &status) != 0)
        return errno;
    if (!S_ISREG(status.st_mode) || status.st_size > 2 * (off_t)MAX_JOURNAL_BYTES)
        return JOURNAL_DAMAGED;
    *length = (size_t)status.st_size;
    if (!(past->bytes = calloc(*length + 1, 1)))
        return ENOMEM;
    ssize_t got = read(past->file, past->bytes, *length);
    return got == status.st_size ? 0 : got < 0 ? errno : EIO;
}

// A last line without its end was cut short as it was written, so its step was never taken.
static int read_steps(PastRun *past, size_t length) {
    char *end = past->bytes + length, *line = past->bytes + JOURNAL_HEADER_SIZE;
    size_t most = 1;
    for (const char *at = line; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        most++;
    if (!(past->steps = calloc(most, sizeof *past->steps)))
        return ENOMEM;
    for (char *stop; (stop = memchr(line, '\n', (size_t)(end - line))); line = stop + 1) {
        PastStep step = {.offset = line - past->bytes};
        if (urt_record_read(line, (size_t)(stop - line), &step.record) ||
            (step.record.kind == RECORD_RUN) != !past->run.path)
            return JOURNAL_DAMAGED;
        if (step.record.kind == RECORD_RUN)
            past->run = step.record;
        else
            past->steps[past->count++] = step;
    }
    return past->run.path && (line == end || past->state != JOURNAL_DONE) ? 0 : JOURNAL_DAMAGED;
}

static int compare_paths(const void *one, const void *other) {
    return strcmp(((const PastStep *)one)->record.path, ((const PastStep *)other)->record.path);
}

static void keep(void *step) {
    (void)step;
}

static bool follows(const Record *append, const Record *earlier) {
    return !append->numbers[2] &&
           append->identity.size - earlier->identity.size == earlier->numbers[0];
}

static int link_appends(PastRun *past) {
    void *latest = NULL; // by path
    int error = 0;
    for (PastStep *step = past->steps; step < past->steps + past->count && !error; step++) {
        if (step->record.kind == RECORD_APPENDED) {
            PastStep **known = (PastStep **)tsearch(step, &latest, compare_paths);
            error = known ? 0 : ENOMEM;
            bool continues = known && *known != step && follows(&step->record, &(*known)->record);
            step->first_append = continues ? (*known)->first_append : step;
            if (known)
                *known = step;
        } else if (step->record.kind != RECORD_DIRECTORY) {
            tdestroy(latest, keep);
            latest = NULL;
        }
    }
    tdestroy(latest, keep);
    return error;
}

int urt_past_run_open(PastRun *past, const Store *store, const char *name, bool to_change) {
    int flags = (to_change ? O_RDWR : O_RDONLY) | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    *past = (PastRun){.file = openat(store->directory, name, flags)};
    if (past->file < 0 || flock(past->file, (to_change ? LOCK_EX : LOCK_SH) | LOCK_NB) != 0)
        return errno;
    size_t length = 0;
    int error = read_whole(past, &length);
    if (!error)
        error = urt_journal_read_header(past->bytes, length, &past->state);
    if (!error)
        error = read_steps(past, length);
    return error ? error : link_appends(past);
}

void urt_past_run_close(PastRun *past) {
    if (past->file >= 0)
        close(past->file);
    free(past->steps);
    free(past->bytes);
    *past = (PastRun){.file = -1};
}
