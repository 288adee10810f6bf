// A step's fields have tabs between them, and the last is a hash of all the others.
#include "runtime/undo/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { NUMBER_COUNT = 5 + RECORD_NUMBERS, LONGEST_FIELD = 21 };

const char *const urt_record_names[RECORD_KIND_COUNT] = {
    [RECORD_RUN] = "run",
    [RECORD_MOVED] = "moved",
    [RECORD_TRASHED] = "trashed",
    [RECORD_MADE] = "made",
    [RECORD_DIRECTORY] = "directory",
    [RECORD_PARTIAL] = "partial",
    [RECORD_APPENDED] = "appended",
    [RECORD_MODE] = "mode",
    [RECORD_MODIFIED] = "modified",
    [RECORD_ACCESSED] = "accessed",
    [RECORD_DROPPED] = "dropped",
    [RECORD_RAN] = "ran",
    [RECORD_FULL] = "full",
};

uint64_t urt_journal_hash(const void *bytes, size_t length, uint64_t seed) {
    return XXH64(bytes, length, seed);
}

static void spell_header(char header[JOURNAL_HEADER_SIZE + 1], JournalState state, int64_t length) {
    static const char *const states[] = {"open", "done", "undo"};
    snprintf(header, JOURNAL_HEADER_SIZE + 1, JOURNAL_TITLE "%d\n%s %012" PRId64 "\n",
             JOURNAL_VERSION, states[state], state == JOURNAL_DONE ? length : 0);
}

int urt_journal_write_header(int file, JournalState state, int64_t length) {
    char header[JOURNAL_HEADER_SIZE + 1];
    spell_header(header, state, length);
    ssize_t written = pwrite(file, header, JOURNAL_HEADER_SIZE, 0);
    return written == JOURNAL_HEADER_SIZE ? 0 : written < 0 ? errno : ENOSPC;
}

int urt_journal_read_header(const char *bytes, size_t length, JournalState *state) {
    for (*state = JOURNAL_OPEN; *state <= JOURNAL_UNDOING; ++*state) {
        char header[JOURNAL_HEADER_SIZE + 1];
        spell_header(header, *state, (int64_t)length);
        if (length >= JOURNAL_HEADER_SIZE && memcmp(bytes, header, JOURNAL_HEADER_SIZE) == 0)
            return 0;
    }
    size_t title = strlen(JOURNAL_TITLE);
    bool is_later = length > title && memcmp(bytes, JOURNAL_TITLE, title) == 0 &&
                    strtol(bytes + title, NULL, 10) > JOURNAL_VERSION;
    return is_later ? JOURNAL_TOO_NEW : JOURNAL_DAMAGED;
}

// printf would take longer than the write.
static char *put_number(char *to, int64_t number) {
    char digits[LONGEST_FIELD];
    char *first = digits + sizeof digits;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0)
        *--first = '-';
    *to++ = '\t';
    return mempcpy(to, first, (size_t)(digits + sizeof digits - first));
}

static char *put_path(char *to, const char *path) {
    *to++ = '\t';
    while (path) {
        size_t plain = strcspn(path, "\t\n\\");
        to = mempcpy(to, path, plain);
        if (!path[plain])
            break;
        *to++ = '\\';
        *to++ = path[plain] == '\t' ? 't' : path[plain] == '\n' ? 'n' : '\\';
        path += plain + 1;
    }
    return to;
}

size_t urt_record_size(const Record *record) {
    size_t paths =
        (record->path ? strlen(record->path) : 0) + (record->other ? strlen(record->other) : 0);
    return (size_t)(NUMBER_COUNT + 3) * LONGEST_FIELD + 2 * paths;
}

size_t urt_record_write(const Record *record, char *line) {
    const Identity *file = &record->identity;
    int64_t numbers[NUMBER_COUNT] = {file->type,         file->inode,       file->size,
                                     file->seconds,      file->nanoseconds, record->numbers[0],
                                     record->numbers[1], record->numbers[2]};
    char *end = put_path(put_path(stpcpy(line, urt_record_names[record->kind]), record->path),
                         record->other);
    for (int i = 0; i < NUMBER_COUNT; i++)
        end = put_number(end, numbers[i]);
    end = put_number(end, (uint32_t)urt_journal_hash(line, (size_t)(end - line), 0));
    *end++ = '\n';
    return (size_t)(end - line);
}

static char *unescape(char *path) {
    char *to = path;
    for (const char *from = path; *from; from++) {
        bool is_escaped = *from == '\\' && from[1];
        from += is_escaped;
        *to++ = !is_escaped ? *from : *from == 't' ? '\t' : *from == 'n' ? '\n' : *from;
    }
    *to = '\0';
    return path;
}

static bool read_number(const char *field, int64_t *number) {
    char *end;
    *number = strtoll(field, &end, 10);
    return end > field && !*end;
}

int urt_record_read(char *line, size_t length, Record *record) {
    enum { FIRST_NUMBER = 3, FIELD_COUNT = FIRST_NUMBER + NUMBER_COUNT };
    line[length] = '\0';
    char *last = strrchr(line, '\t');
    int64_t hash, numbers[NUMBER_COUNT];
    if (!last || strlen(line) != length || !read_number(last + 1, &hash) ||
        hash != (uint32_t)urt_journal_hash(line, (size_t)(last - line), 0))
        return JOURNAL_DAMAGED;
    char *fields[FIELD_COUNT];
    for (int i = 0; i < FIELD_COUNT; i++) {
        fields[i] = strsep(&line, "\t");
        if (!line || (i >= FIRST_NUMBER && !read_number(fields[i], &numbers[i - FIRST_NUMBER])))
            return JOURNAL_DAMAGED;
    }
    if (line != last + 1)
        return JOURNAL_DAMAGED;
    *record = (Record){RECORD_RUN,
                       {numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]},
                       {numbers[5], numbers[6], numbers[7]},
                       unescape(fields[1]),
                       unescape(fields[2])};
    for (; record->kind < RECORD_KIND_COUNT; record->kind++)
        if (strcmp(fields[0], urt_record_names[record->kind]) == 0)
            return 0;
    return JOURNAL_DAMAGED;
}
