// Archives that follow each other in one file, as `cat` joins them, are read as one.
#include "runtime/tables/archive.h"

#include <inttypes.h>
#include <zlib.h>
#include <zstd.h>

#include "runtime/core/heap.h"
#include "runtime/io/chunks.h"

enum { PACKED_SIZE = 64 << 10, GZIP_WINDOW = 15 + 16, GZIP_MEMORY = 40 << 10 };

struct Archive {
    Resource resource;
    Context *context;
    size_t counted; // of the memory that the library has taken
    const char *name;
    Fetch *fetch;
    void *source;
    ZSTD_DCtx *zstd; // NULL for gzip
    z_stream gzip;
    bool is_between; // one archive has ended, and no other has begun
    const char *fault;
    int64_t line, column; // that have been reached
    ZSTD_inBuffer packed;
    char bytes[PACKED_SIZE];
};

static void close_resource(Resource *resource) {
    Archive *archive = (Archive *)resource;
    urt_heap_count_outside(archive->context, &archive->counted, 0);
    if (archive->zstd)
        ZSTD_freeDCtx(archive->zstd);
    else
        inflateEnd(&archive->gzip);
}

static bool begins_with(Text start, Text magic) {
    return start.length >= magic.length && memcmp(start.bytes, magic.bytes, magic.length) == 0;
}

Archive *urt_archive_open(Context *context, Text start, const char *name, Fetch *fetch,
                          void *source) {
    // The second is a frame to be skipped, with which `pzstd` begins.
    bool is_zstd = begins_with(start, TEXT_LITERAL("\x28\xb5\x2f\xfd")) ||
                   begins_with(start, TEXT_LITERAL("\x50\x2a\x4d\x18"));
    if (!is_zstd && !begins_with(start, TEXT_LITERAL("\x1f\x8b")))
        return NULL;
    Archive *archive = memset(urt_allocate(context, sizeof *archive), 0, offsetof(Archive, bytes));
    archive->context = context;
    archive->name = name;
    archive->fetch = fetch;
    archive->source = source;
    archive->line = archive->column = 1;
    archive->packed.src = archive->bytes;
    if (is_zstd ? !(archive->zstd = ZSTD_createDCtx())
                : inflateInit2(&archive->gzip, GZIP_WINDOW) != Z_OK)
        urt_fail_out_of_memory(context);
    archive->resource.close = close_resource;
    urt_resource_register(context, &archive->resource);
    return archive;
}

static size_t unpack_zstd(Archive *archive, char *to, size_t room) {
    ZSTD_outBuffer out = {to, room, 0};
    size_t before = archive->packed.pos;
    size_t hint = ZSTD_decompressStream(archive->zstd, &out, &archive->packed);
    if (ZSTD_isError(hint))
        archive->fault = ZSTD_getErrorName(hint);
    if (out.pos || archive->packed.pos > before)
        archive->is_between = hint == 0;
    return out.pos;
}

// Tapes and some tools fill a file up with zeros.
static size_t unpack_gzip(Archive *archive, char *to, size_t room) {
    ZSTD_inBuffer *packed = &archive->packed;
    while (archive->is_between && packed->pos < packed->size && !archive->bytes[packed->pos])
        packed->pos++;
    if (archive->is_between && packed->pos == packed->size)
        return 0;
    z_stream *gzip = &archive->gzip;
    if (archive->is_between)
        inflateReset(gzip);
    gzip->next_in = (Bytef *)archive->bytes + packed->pos;
    gzip->avail_in = (uInt)(packed->size - packed->pos);
    gzip->next_out = (Bytef *)to;
    gzip->avail_out = (uInt)room;
    int status = inflate(gzip, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        archive->fault = gzip->msg ? gzip->msg : zError(status);
    archive->is_between = status == Z_STREAM_END;
    packed->pos = packed->size - gzip->avail_in;
    return room - gzip->avail_out;
}

static void note_place(Archive *archive, const char *bytes, size_t length) {
    const char *last = memrchr(bytes, '\n', length);
    archive->column = last ? bytes + length - last : archive->column + (int64_t)length;
    for (size_t at = 0; last && at + STRIDE <= length; at += STRIDE)
        archive->line += __builtin_popcountll(stride_equal(bytes + at, '\n'));
    for (size_t at = length - length % STRIDE; at < length; at++)
        archive->line += bytes[at] == '\n';
}

size_t urt_archive_read(Context *context, Archive *archive, char *to, size_t room) {
    ZSTD_inBuffer *packed = &archive->packed;
    while (!archive->fault) {
        check_interrupt(context);
        size_t count = (archive->zstd ? unpack_zstd : unpack_gzip)(archive, to, room);
        // A frame's header says how large a window it needs, which is not yet touched here.
        urt_heap_count_outside(context, &archive->counted,
                               archive->zstd ? ZSTD_sizeof_DCtx(archive->zstd) : GZIP_MEMORY);
        note_place(archive, to, count);
        if (count)
            return count;
        if (archive->fault || packed->pos < packed->size)
            continue;
        packed->pos = 0;
        packed->size = archive->fetch(context, archive->source, archive->bytes, PACKED_SIZE);
        if (!packed->size && archive->is_between)
            return 0;
        if (!packed->size)
            urt_fail(context,
                     "line %" PRId64 " of %s, column %" PRId64 ": the archive is cut off here",
                     archive->line, archive->name, archive->column);
    }
    urt_fail(context, "line %" PRId64 " of %s, column %" PRId64 ": the archive is damaged: %s",
             archive->line, archive->name, archive->column, archive->fault);
}

void urt_archive_close(Context *context, Archive *archive) {
    urt_resource_close(context, &archive->resource);
    urt_free(context, archive, sizeof *archive);
}
