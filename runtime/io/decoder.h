// Reads a descriptor as UTF-8. A byte-order mark is dropped and decides the encoding; without one
// it is the encoding that was named, or else UTF-8. Bytes that make no sense in it pass through.
#ifndef URO_RUNTIME_IO_DECODER_H
#define URO_RUNTIME_IO_DECODER_H

#include <fcntl.h>
#include <iconv.h>

#include "runtime/core/context.h"

enum { DECODER_RAW_SIZE = 16 * 1024, DECODER_LEAST_ROOM = 64 };

typedef struct {
    int descriptor;
    // If set, it gives the bytes in place of `urt_decoder_fetch`.
    size_t (*fetch)(Context *context, void *source, char *to, size_t room);
    void *source;
    const char *name; // of the input, for errors
    bool may_wait;    // a read can block, so output is flushed before it
    bool has_started, has_ended;
    bool has_limit;
    size_t limit;     // the bytes that are still to be read
    size_t unit_size; // of the converter's encoding: 1, 2 or 4 bytes
    bool is_big_endian;
    iconv_t converter; // NULL for UTF-8
    size_t raw_from, raw_to;
    char raw[DECODER_RAW_SIZE]; // read but not yet converted
} Decoder;

// For `open`, which waits for the writer of a FIFO where no interrupt reaches. The decoder can wait
// in its place.
static inline int flags_for_decoder(const Context *context) {
    return context->can_be_interrupted ? O_NONBLOCK : 0;
}

// Leaves the decoder without a descriptor.
void urt_decoder_open(Decoder *decoder, const char *name);
// Takes any encoding that the C library's iconv knows; another is an error.
void urt_decoder_set_encoding(Context *context, Decoder *decoder, Text encoding);
void urt_decoder_attach(Decoder *decoder, int descriptor);
// Leaves the descriptor open.
void urt_decoder_close(Decoder *decoder);

// Waits only until it has some bytes, and returns how many: 0 at the end of the input.
// `room` is at least DECODER_LEAST_ROOM.
size_t urt_decoder_read(Context *context, Decoder *decoder, char *to, size_t room);

// The same for the bytes of the descriptor, as they are.
size_t urt_decoder_fetch(Context *context, Decoder *decoder, char *to, size_t room);

// What is left of the bytes that the compiler has read from the descriptor, or NULL.
Text *urt_sampled_start(const Context *context, int descriptor);

// The name of the UTF-16 or UTF-32 that an input without a mark seems to be in, or NULL.
const char *urt_guess_wide_encoding(const char *bytes, size_t length);

#endif
