// Reads a directory with getdents64, which gives each entry's kind too, and merge-sorts the names.
#include "runtime/files/walk_listing.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

#include "runtime/files/memory.h"
#include "runtime/text/utf8.h"

enum { BUFFER_SIZE = 32 * 1024, SHORT_RUN = 8 };

static bool is_dots(const char *name) {
    return name[0] == '.' && (!name[1] || (name[1] == '.' && !name[2]));
}

static bool is_directory(int descriptor, const struct dirent64 *entry) {
    if (entry->d_type != DT_UNKNOWN)
        return entry->d_type == DT_DIR;
    Facts facts;
    return urt_facts_of_name(descriptor, entry->d_name, &facts) == 0 && facts.is_directory;
}

// Makes room for all that `wanted` bytes from getdents64 can hold.
static bool make_room(Listing *listing, size_t *capacity, size_t wanted) {
    if (wanted <= *capacity)
        return true;
    if (wanted > UINT32_MAX)
        return false;
    *capacity = *capacity ? 2 * wanted : wanted;
    char *names = realloc(listing->names, *capacity);
    if (!names)
        return false;
    listing->names = names;
    size_t most_entries = *capacity / offsetof(struct dirent64, d_name) + 1;
    Listed *entries = realloc(listing->entries, most_entries * sizeof *entries);
    if (entries)
        listing->entries = entries;
    return entries != NULL;
}

static inline void add_entry(Listing *listing, size_t *used, const char *name, bool is_directory) {
    Listed listed = {0, (uint32_t)*used, (uint16_t)strlen(name), is_directory};
    bytes_copy(listing->names + *used, name, listed.length + 1U);
    *used += listed.length + 1U;
    listing->entries[listing->count++] = listed;
    listing->directory_count += is_directory;
}

void urt_listing_add(ListingDraft *draft, const char *name, bool is_directory) {
    draft->size += offsetof(struct dirent64, d_name) + strlen(name) + 1;
    draft->has_failed =
        draft->has_failed || !make_room(&draft->listing, &draft->capacity, draft->size);
    if (!draft->has_failed)
        add_entry(&draft->listing, &draft->used, name, is_directory);
}

static int read_entries(Listing *listing, int descriptor, bool with_files) {
    _Alignas(struct dirent64) char buffer[BUFFER_SIZE];
    for (size_t total = 0, capacity = 0, used = 0;;) {
        ssize_t size = getdents64(descriptor, buffer, sizeof buffer);
        if (size <= 0)
            return size ? errno : 0;
        total += (size_t)size;
        if (!make_room(listing, &capacity, total))
            return ENOMEM;
        for (ssize_t at = 0; at < size;) {
            const struct dirent64 *entry = (const struct dirent64 *)(buffer + at);
            at += entry->d_reclen;
            if (is_dots(entry->d_name))
                continue;
            bool is_subdirectory = is_directory(descriptor, entry);
            if (is_subdirectory || with_files)
                add_entry(listing, &used, entry->d_name, is_subdirectory);
        }
    }
}

static inline bool precedes(const Listing *listing, const Listed *left, const Listed *right) {
    if (left->prefix != right->prefix)
        return left->prefix < right->prefix;
    return urt_text_compare(listed_name(listing, left), listed_name(listing, right)) < 0;
}

// `spare` has room for half of the entries.
static void merge_sort(const Listing *listing, Listed *entries, size_t count, Listed *spare) {
    if (count <= SHORT_RUN) {
        for (size_t sorted = 1; sorted < count; sorted++) {
            Listed entry = entries[sorted];
            size_t at = sorted;
            for (; at > 0 && precedes(listing, &entry, &entries[at - 1]); at--)
                entries[at] = entries[at - 1];
            entries[at] = entry;
        }
        return;
    }
    size_t half = count / 2;
    merge_sort(listing, entries, half, spare);
    merge_sort(listing, entries + half, count - half, spare);
    memcpy(spare, entries, half * sizeof *spare);
    const Listed *left = spare, *right = entries + half, *end = entries + count;
    for (Listed *to = entries; left < spare + half; to++) {
        bool takes_right = right < end && precedes(listing, right, left);
        *to = *(takes_right ? right : left);
        right += takes_right;
        left += !takes_right;
    }
}

// Names often begin alike, so the prefixes are taken from after what they all share.
static void sort(const Listing *listing, Listed *entries, size_t count, Listed *spare) {
    if (count < 2)
        return;
    Text first = listed_name(listing, entries);
    size_t shared = urt_utf8_ascii_length(first.bytes, first.length);
    for (size_t index = 1; index < count; index++) {
        size_t same = 0;
        while (same < shared && listing->names[entries[index].offset + same] == first.bytes[same])
            same++;
        shared = same;
    }
    for (size_t index = 0; index < count; index++)
        entries[index].prefix = urt_text_sort_prefix(listed_name(listing, &entries[index]), shared);
    merge_sort(listing, entries, count, spare);
}

static int put_in_order(Listing *listing) {
    Listed *entries = listing->entries, *spare = malloc((listing->count / 2 + 1) * sizeof *spare);
    if (!spare)
        return ENOMEM;
    size_t directories = 0;
    for (size_t index = 0; index < listing->count; index++) {
        Listed entry = entries[index];
        if (entry.is_directory) {
            entries[index] = entries[directories];
            entries[directories++] = entry;
        }
    }
    sort(listing, entries, directories, spare);
    sort(listing, entries + directories, listing->count - directories, spare);
    free(spare);
    return 0;
}

static int finish(Listing *listing, int error) {
    if (!error && listing->count)
        error = put_in_order(listing);
    if (error)
        urt_listing_free(listing);
    return error;
}

int urt_listing_read(Listing *listing, int descriptor, bool with_files) {
    *listing = (Listing){0};
    return finish(listing, read_entries(listing, descriptor, with_files));
}

int urt_listing_finish(ListingDraft *draft, Listing *listing) {
    *listing = draft->listing;
    return finish(listing, draft->has_failed ? ENOMEM : 0);
}

void urt_listing_free(Listing *listing) {
    free(listing->names);
    free(listing->entries);
    *listing = (Listing){0};
}

int urt_listing_is_empty(int descriptor, bool *is_empty) {
    _Alignas(struct dirent64) char buffer[4 * sizeof(struct dirent64)];
    for (*is_empty = true; *is_empty;) {
        ssize_t size = getdents64(descriptor, buffer, sizeof buffer);
        if (size <= 0)
            return size ? errno : 0;
        for (ssize_t at = 0; at < size && *is_empty;) {
            const struct dirent64 *entry = (const struct dirent64 *)(buffer + at);
            at += entry->d_reclen;
            *is_empty = is_dots(entry->d_name);
        }
    }
    return 0;
}
