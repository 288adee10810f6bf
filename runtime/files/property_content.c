// `content`. The file is decoded as `lines` would, but its line ends stay as they are.
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/files/property.h"
#include "runtime/io/decoder.h"
#include "runtime/text/text.h"

enum { LEAST_ROOM = 4096, LONGEST_READ = 8 << 20 };

typedef struct {
    Resource resource;
    Decoder decoder;
} Reading;

static void close_reading(Resource *resource) {
    Decoder *decoder = &((Reading *)resource)->decoder;
    urt_decoder_close(decoder);
    if (decoder->descriptor >= 0)
        close(decoder->descriptor);
}

Text urt_property_content(Context *context, Text path) {
    Text name = urt_text_append(context, TEXT_LITERAL("\""), path);
    name = urt_text_append(context, name, TEXT_LITERAL("\"\0"));
    Reading *reading = urt_allocate(context, sizeof *reading);
    reading->resource.close = close_reading;
    urt_decoder_open(&reading->decoder, name.bytes);
    urt_resource_register(context, &reading->resource);
    urt_decoder_attach(&reading->decoder, urt_open_regular(context, path));

    struct stat status = {0};
    fstat(reading->decoder.descriptor, &status);
    if (status.st_size > TEXT_MAX_LENGTH - LEAST_ROOM)
        urt_fail(context, "%s is too large for a Text, whose limit is 2 GB; `lines` can read it",
                 name.bytes);
    Text content = urt_text_reserve(context, status.st_size + LEAST_ROOM);
    for (size_t length = 1; length; content = text_extend(content, length)) {
        content = text_make_room(context, content, LEAST_ROOM);
        size_t room = text_block(content)->capacity - content.length;
        length = urt_decoder_read(context, &reading->decoder, text_end(content),
                                  room < LONGEST_READ ? room : LONGEST_READ);
    }
    urt_resource_close(context, &reading->resource);
    urt_free(context, reading, sizeof *reading);
    text_release(context, name);
    return content;
}
