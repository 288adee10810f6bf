// Reading Bytes, which LLVM inlines into a script.
#include "runtime/text/bytes_value.h"

int64_t urt_bytes_length(Text bytes) {
    return bytes.length;
}

int64_t urt_bytes_at(Context *context, Site site, Text bytes, int64_t position) {
    int64_t index = position < 0 ? position + bytes.length : position;
    if (UNLIKELY((uint64_t)index >= bytes.length))
        urt_bytes_fail_index(context, site, position, bytes.length);
    return (unsigned char)bytes.bytes[index];
}
