// Fetches facts, and keeps them in a log of records with an open-addressed index.
#include "runtime/files/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "runtime/files/location.h"
#include "runtime/text/text.h"

enum { MOST_BYTES = 128 << 20, LONGEST_PAUSE = 1000 };

typedef struct {
    Facts facts;
    uint32_t length;
    char path[];
} Record;

int urt_facts_of_name(int directory, const char *name, Facts *facts) {
    struct statx status;
    unsigned wanted =
        STATX_TYPE | STATX_MODE | STATX_SIZE | STATX_MTIME | STATX_ATIME | STATX_BTIME;
    if (statx(directory, name, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT, wanted, &status) != 0)
        return errno;
    *facts = facts_of_mode(status.stx_mode);
    facts->size = (int64_t)status.stx_size;
    facts->modification = (FileTime){status.stx_mtime.tv_sec, status.stx_mtime.tv_nsec};
    facts->access = (FileTime){status.stx_atime.tv_sec, status.stx_atime.tv_nsec};
    facts->creation = (FileTime){status.stx_btime.tv_sec, status.stx_btime.tv_nsec};
    facts->has_creation = (status.stx_mask & STATX_BTIME) != 0;
    return 0;
}

int urt_facts_of_path(int directory, Text path, Facts *facts) {
    // A slash at the end would make the kernel follow a link.
    if (path.length && path.length < PATH_MAX && text_end(path)[-1] != '/' &&
        !memchr(path.bytes, '\0', path.length)) {
        char name[PATH_MAX];
        memcpy(name, path.bytes, path.length);
        name[path.length] = '\0';
        return urt_facts_of_name(directory, name, facts);
    }
    Parent parent;
    int error = urt_parent_open(directory, path, &parent);
    if (!error)
        error = urt_facts_of_name(parent.directory, parent.name, facts);
    urt_parent_close(&parent);
    return error;
}

void urt_memory_clear(Memory *memory) {
    free(memory->records);
    free(memory->slots);
    memory->records = NULL;
    memory->slots = NULL;
    memory->length = memory->capacity = memory->count = 0;
    memory->indexed_length = memory->slot_count = 0;
}

static size_t record_size(size_t path_length) {
    return (offsetof(Record, path) + path_length + 7) & ~(size_t)7;
}

static Record *record_at(const Memory *memory, size_t offset) {
    return (Record *)(memory->records + offset);
}

static uint32_t *slot_for(const Memory *memory, Text path) {
    for (size_t at = XXH3_64bits(path.bytes, path.length);; at++) {
        uint32_t *slot = &memory->slots[at & (memory->slot_count - 1)];
        if (!*slot)
            return slot;
        const Record *record = record_at(memory, *slot - 1);
        if (text_equal(path, text_view(record->path, record->length)))
            return slot;
    }
}

static bool update_index(Memory *memory) {
    if (memory->slot_count < 2 * memory->count) {
        size_t count = 64;
        while (count < 2 * memory->count)
            count *= 2;
        free(memory->slots);
        memory->slots = calloc(count, sizeof *memory->slots);
        memory->slot_count = memory->slots ? count : 0;
        memory->indexed_length = 0;
    }
    while (memory->slots && memory->indexed_length < memory->length) {
        const Record *record = record_at(memory, memory->indexed_length);
        *slot_for(memory, text_view(record->path, record->length)) =
            (uint32_t)memory->indexed_length + 1;
        memory->indexed_length += record_size(record->length);
    }
    return memory->slots != NULL;
}

Facts *urt_memory_find(Memory *memory, Text path) {
    if (!path.length || !memory->count || !update_index(memory))
        return NULL;
    uint32_t slot = *slot_for(memory, path);
    return slot ? &record_at(memory, slot - 1)->facts : NULL;
}

void urt_memory_add(Memory *memory, Text path, const Facts *facts) {
    size_t end = memory->length + record_size(path.length);
    if (end > memory->capacity) {
        char *records = end <= MOST_BYTES ? realloc(memory->records, 2 * end) : NULL;
        if (!records) {
            urt_memory_clear(memory);
            return;
        }
        memory->records = records;
        memory->capacity = 2 * end;
    }
    Record *record = record_at(memory, memory->length);
    record->facts = *facts;
    record->length = path.length;
    bytes_copy(record->path, path.bytes, path.length);
    memory->length = end;
    memory->count++;
}

// Where sites outnumber the bits, the later ones share the last, which only costs a statx.
uint32_t urt_memory_ask(Memory *memory, Site site) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &clock);
    int64_t now = clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
    if (memory->last_asked && now - memory->last_asked > LONGEST_PAUSE)
        urt_memory_clear(memory);
    memory->last_asked = now;
    for (size_t bit = 0; bit < MEMORY_SITES && bit < memory->site_count; bit++)
        if (memory->sites[bit] == site)
            return 1U << bit;
    if (memory->site_count == MEMORY_SITES)
        return 1U << (MEMORY_SITES - 1);
    memory->sites[memory->site_count] = site;
    return 1U << memory->site_count++;
}
