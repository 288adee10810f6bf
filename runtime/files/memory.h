// What is known of files, so that each costs one statx however many steps of a chain ask about it.
//
// Two rules keep that from going stale in a script that waits for a change. A place in the script
// that asks twice about one file is in a loop, so it gets a fresh answer. And all is forgotten
// after a second in which nothing was asked.
#ifndef URO_RUNTIME_FILES_MEMORY_H
#define URO_RUNTIME_FILES_MEMORY_H

#include <sys/stat.h>

#include "runtime/core/value.h"

// Packed, as the facts of every file of a walk may be kept.
typedef struct __attribute__((packed, aligned(4))) {
    int64_t seconds; // a Unix timestamp
    uint32_t nanoseconds;
} FileTime;

static inline FileTime file_time(struct timespec time) {
    return (FileTime){time.tv_sec, (uint32_t)time.tv_nsec};
}

typedef struct {
    int64_t size;
    FileTime modification, access, creation;
    uint32_t askers; // a bit for each site that has been told
    bool is_directory : 1;
    bool is_fetched : 1; // or else only the kind is known
    bool is_link : 1;
    bool is_regular : 1;
    bool is_read_only : 1;
    bool has_creation : 1;
    bool has_total_size : 1; // `size` is that of all below the directory
} Facts;

static inline Facts facts_of_mode(mode_t mode) {
    return (Facts){.is_directory = S_ISDIR(mode),
                   .is_fetched = true,
                   .is_link = S_ISLNK(mode),
                   .is_regular = S_ISREG(mode),
                   .is_read_only = !(mode & (S_IWUSR | S_IWGRP | S_IWOTH))};
}

// One statx that follows no link. These return 0 or an errno value, and any thread may call them.
int urt_facts_of_name(int directory, const char *name, Facts *facts);
int urt_facts_of_path(int directory, Text path, Facts *facts);

enum { MEMORY_SITES = 32 };

// Records are only appended, and are indexed when one is first looked for. So a walk that never
// comes back to a file pays for no hashing.
typedef struct {
    char *records;
    size_t length, capacity, count;
    size_t indexed_length;
    uint32_t *slots; // a record's offset plus 1, or 0
    size_t slot_count;
    Site sites[MEMORY_SITES];
    size_t site_count;
    int64_t last_asked; // in milliseconds
} Memory;

void urt_memory_clear(Memory *memory);
// Lent until the memory next changes. NULL if the path is not known.
Facts *urt_memory_find(Memory *memory, Text path);
// Takes the place of what was known of the path. If there is no room, all is forgotten.
void urt_memory_add(Memory *memory, Text path, const Facts *facts);
// Begins a question, and returns the site's bit in `askers`.
uint32_t urt_memory_ask(Memory *memory, Site site);

#endif
