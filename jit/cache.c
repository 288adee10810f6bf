// An entry is one file, with a header, the object and its hot parts. It is named by a hash of all
// that the object depends on. Only line tables hold the names of files: running code has only the
// unit's lines.
//
// The first digit of the name picks one of 16 shelves, each a directory with its own share of the
// bounds, so making room looks at a few files and not at all of them. An entry appears by a rename
// and is checked as it is read, so processes need no lock, and a crash needs no `fsync`.
#include "jit/cache.h"

#include "jit/build_id.h"
#include "jit/file.h"
#include "jit/target.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#define FORMAT "uro-obj2" // its last character is the version

enum { SHELF_ENTRIES = 32, SHELF_BYTES = 8 << 20, NAME_LENGTH = 32 };

typedef XXH128_hash_t Key;

typedef struct {
    char format[8];
    uint64_t checksum; // of the rest of the file
    Key key;
    uint16_t has_warnings, has_tiers;
    int32_t unfinished_runs;
    uint64_t length;
    uint64_t second;
    uint64_t parts_length;
} Header;

_Static_assert(sizeof(Header) % 8 == 0, "the object that follows must be aligned");

static size_t start_of_parts(size_t object_length) {
    return sizeof(Header) + (object_length + 7) / 8 * 8;
}

typedef struct {
    char text[NAME_LENGTH + 1];
} CacheName;

static void add_to_key(XXH3_state_t *state, const void *bytes, size_t length) {
    XXH3_128bits_update(state, &length, sizeof length);
    XXH3_128bits_update(state, bytes, length);
}

// Line tables say where the source is.
static void add_place_to_key(XXH3_state_t *state, const Unit *unit) {
    char directory[PATH_MAX];
    FOR_EACH (section, unit->sections)
        add_to_key(state, section->path, strlen(section->path));
    if (getcwd(directory, sizeof directory))
        add_to_key(state, directory, strlen(directory));
}

static Key key_of(const uro_script *script) {
    XXH3_state_t state = {0};
    XXH3_128bits_reset(&state);
    Output build = find_build_id();
    add_to_key(&state, build.bytes, build.length);
    const Host *host = find_host();
    add_to_key(&state, host->cpu, strlen(host->cpu));
    add_to_key(&state, host->features, strlen(host->features));
    int options[] = {level_number(script),
                     script->options.verify,
                     may_run_in_tiers(script),
                     (int)script->unit.host.forbidden,
                     script->options.uninterruptible,
                     (int)script->middle.off};
    add_to_key(&state, options, sizeof options);
    if (script->observers.is_debugged)
        add_place_to_key(&state, &script->unit);
    add_to_key(&state, script->unit.source, script->unit.source_length);
    FOR_EACH (section, script->unit.uses)
        add_to_key(&state, section, sizeof *section);
    FOR_EACH (finding, script->unit.findings)
        add_to_key(&state, *finding, strlen(*finding));
    return XXH3_128bits_digest(&state);
}

static CacheName name_of(Key key) {
    CacheName name;
    snprintf(name.text, sizeof name.text, "%016" PRIx64 "%016" PRIx64, key.high64, key.low64);
    return name;
}

static uint64_t checksum_of(const char *file, size_t size) {
    return XXH3_64bits(file + offsetof(Header, key), size - offsetof(Header, key));
}

// What is in the cache gets run, so nobody else may be able to put it there.
static int open_private(int parent, const char *name, int flags, struct stat *status) {
    int file = openat(parent, name, flags | O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0 || (fstat(file, status) == 0 && status->st_uid == geteuid() &&
                     !(status->st_mode & (S_IWGRP | S_IWOTH))))
        return file;
    close(file);
    return -1;
}

static void make_cache_directory(const uro_script *script) {
    const char *path = script->options.cache_directory;
    if (mkdir(path, S_IRWXU) == 0 || errno != ENOENT)
        return;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    mkdir(dirname(copy), S_IRWXU);
    mkdir(path, S_IRWXU);
}

// Returns a descriptor, or -1.
static int open_shelf(const uro_script *script, const CacheName *name, bool create) {
    if (create)
        make_cache_directory(script);
    struct stat status;
    int cache = open_private(AT_FDCWD, script->options.cache_directory, O_DIRECTORY, &status);
    if (cache < 0)
        return -1;
    char digit[] = {name->text[0], '\0'};
    if (create)
        mkdirat(cache, digit, S_IRWXU);
    int shelf = open_private(cache, digit, O_DIRECTORY | O_NOFOLLOW, &status);
    close(cache);
    return shelf;
}

// Returns memory to free, or NULL. Reading an entry renews its time, and so its place on the shelf.
static char *read_entry(int shelf, const CacheName *name, size_t *size) {
    struct stat status;
    int file = open_private(shelf, name->text, O_NOFOLLOW, &status);
    if (file < 0)
        return NULL;
    *size = (size_t)status.st_size;
    bool may_be_entry = S_ISREG(status.st_mode) && *size > sizeof(Header) && *size <= SHELF_BYTES;
    char *bytes = may_be_entry ? malloc(*size) : NULL;
    if (bytes && read(file, bytes, *size) != status.st_size) {
        free(bytes);
        bytes = NULL;
    }
    futimens(file, NULL);
    close(file);
    return bytes;
}

static bool is_sound(const char *file, size_t size, Key key) {
    const Header *header = (const Header *)file;
    return memcmp(header->format, FORMAT, sizeof header->format) == 0 &&
           XXH128_isEqual(header->key, key) &&
           start_of_parts(header->length) + header->parts_length == size &&
           header->checksum == checksum_of(file, size);
}

static bool can_cache(const uro_script *script) {
    return script->options.cache_directory && !script->cache.is_shunned && find_build_id().bytes;
}

CacheEntry find_in_cache(uro_script *script) {
    if (!can_cache(script))
        return (CacheEntry){0};
    Key key = key_of(script);
    CacheName name = name_of(key);
    int shelf = open_shelf(script, &name, false);
    if (shelf < 0)
        return (CacheEntry){0};
    size_t size = 0;
    char *file = read_entry(shelf, &name, &size);
    close(shelf);
    if (!file || !is_sound(file, size, key)) {
        free(file);
        return (CacheEntry){0};
    }
    script->cache.file = file;
    const Header *header = (const Header *)file;
    return (CacheEntry){{file + sizeof *header, header->length, header->second},
                        header->has_warnings,
                        header->has_tiers,
                        {file + start_of_parts(header->length), header->parts_length, 0},
                        header->unfinished_runs};
}

// What a shelf holds: entries, and unfinished ones, whose names go on after a dot.
typedef struct {
    int count;
    off_t bytes;
    char oldest[NAME_MAX + 1];
    struct timespec oldest_time;
} Stock;

static bool is_earlier(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

static Stock take_stock(DIR *shelf, int descriptor) {
    Stock stock = {0};
    rewinddir(shelf);
    for (const struct dirent *item = readdir(shelf); item; item = readdir(shelf)) {
        struct stat status;
        if (strspn(item->d_name, "0123456789abcdef") != NAME_LENGTH ||
            fstatat(descriptor, item->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
            !S_ISREG(status.st_mode))
            continue;
        if (stock.count == 0 || is_earlier(status.st_mtim, stock.oldest_time)) {
            snprintf(stock.oldest, sizeof stock.oldest, "%s", item->d_name);
            stock.oldest_time = status.st_mtim;
        }
        stock.count++;
        stock.bytes += status.st_size;
    }
    return stock;
}

static bool make_room(DIR *shelf, int descriptor, size_t size) {
    for (;;) {
        Stock stock = take_stock(shelf, descriptor);
        if (stock.count < SHELF_ENTRIES && (size_t)stock.bytes + size <= SHELF_BYTES)
            return true;
        if (unlinkat(descriptor, stock.oldest, 0) != 0 && errno != ENOENT)
            return false;
    }
}

static void write_entry(int shelf, const CacheName *name, Output contents) {
    char temporary[NAME_MAX + 1];
    snprintf(temporary, sizeof temporary, "%s.%08x", name->text, arc4random());
    int file = openat(shelf, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file >= 0 &&
        (write_and_close(file, contents) || renameat(shelf, temporary, shelf, name->text) != 0))
        unlinkat(shelf, temporary, 0);
}

static void shelve(const uro_script *script, const CacheName *name, Output file) {
    int descriptor = open_shelf(script, name, true);
    if (descriptor < 0)
        return;
    DIR *shelf = fdopendir(descriptor);
    if (!shelf) {
        close(descriptor);
        return;
    }
    if (make_room(shelf, descriptor, file.length))
        write_entry(descriptor, name, file);
    closedir(shelf);
}

void store_in_cache(const uro_script *script, CacheEntry entry) {
    size_t parts_start = start_of_parts(entry.object.length);
    size_t size = parts_start + entry.hot_parts.length;
    char *file = can_cache(script) && size <= SHELF_BYTES ? calloc(1, size) : NULL;
    if (!file)
        return;
    Header *header = (Header *)file;
    *header = (Header){.key = key_of(script),
                       .has_warnings = entry.has_warnings,
                       .has_tiers = entry.has_tiers,
                       .unfinished_runs = entry.unfinished_runs,
                       .length = entry.object.length,
                       .second = entry.object.second,
                       .parts_length = entry.hot_parts.length};
    memcpy(header->format, FORMAT, sizeof header->format);
    memcpy(file + sizeof *header, entry.object.bytes, entry.object.length);
    if (entry.hot_parts.length)
        memcpy(file + parts_start, entry.hot_parts.bytes, entry.hot_parts.length);
    header->checksum = checksum_of(file, size);
    CacheName name = name_of(header->key);
    shelve(script, &name, (Output){.bytes = file, .length = size});
    free(file);
}
