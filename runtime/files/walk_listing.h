// The names in one directory, in Text order. A listing comes from malloc, and nothing here raises
// an error, so any thread may read one.
#ifndef URO_RUNTIME_FILES_WALK_LISTING_H
#define URO_RUNTIME_FILES_WALK_LISTING_H

#include "runtime/text/text.h"

typedef struct {
    uint64_t prefix; // orders most names without reading them
    uint32_t offset; // of its name, which has a terminator
    uint16_t length;
    bool is_directory;
} Listed;

typedef struct {
    char *names;
    Listed *entries; // the directories, then the files
    size_t count, directory_count;
} Listing;

// Returns 0, or an errno value and an empty listing.
int urt_listing_read(Listing *listing, int descriptor, bool with_files);
void urt_listing_free(Listing *listing);

// A listing that is put together name by name. All zeros is an empty one.
typedef struct {
    Listing listing;
    size_t size, capacity, used;
    bool has_failed;
} ListingDraft;

void urt_listing_add(ListingDraft *draft, const char *name, bool is_directory);
// Ends as `urt_listing_read` does.
int urt_listing_finish(ListingDraft *draft, Listing *listing);

// Reads no further than the first name. Returns 0 or an errno value.
int urt_listing_is_empty(int descriptor, bool *is_empty);

static inline Text listed_name(const Listing *listing, const Listed *entry) {
    return text_view(listing->names + entry->offset, entry->length);
}

#endif
