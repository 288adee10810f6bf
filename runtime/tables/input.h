// The bytes of a table: a file or standard input, unpacked and in UTF-8. Its start is kept as a
// sample, from which its form is told.
#ifndef URO_RUNTIME_TABLES_INPUT_H
#define URO_RUNTIME_TABLES_INPUT_H

#include "runtime/io/chunks.h"
#include "runtime/io/decoder.h"
#include "runtime/io/progress.h"
#include "runtime/tables/archive.h"

enum { SAMPLE_SIZE = 1 << 20 };

typedef struct {
    ChunkStream stream; // what follows the sample
    Resource resource;
    Text name;   // in quotes, with a terminator
    Text sample; // CHUNK_PADDING zeros follow it
    bool owns_descriptor;
    bool has_guessed_encoding;
    bool is_drained; // nothing follows `undecoded`
    // For a regular file that is neither packed nor decoded: where the sample begins, and the end.
    bool is_plain;
    int64_t start, end;

    Text *record; // if set, it gets all that is read from a pipe
    Reading reading;
    Text packed, undecoded; // what has been read ahead of each layer
    Archive *archive;
    Decoder decoder;
} Input;

// `path` is NULL for standard input, and `encoding` may be empty. Sets all but `record`.
void urt_input_open(Context *context, Input *input, const Text *path, Text encoding);
// Makes the sample twice as long, unless the input has ended.
void urt_input_extend_sample(Context *context, Input *input);
void urt_input_close(Context *context, Input *input);

#endif
