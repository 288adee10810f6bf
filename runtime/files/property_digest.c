// `sha256`, by libmd. It has a file of its own so that only a program that uses it links that.
#include <errno.h>
#include <sha2.h>
#include <unistd.h>

#include "runtime/files/property.h"
#include "runtime/files/state.h"
#include "runtime/text/text.h"

enum { BUFFER_SIZE = 32 << 10 };

Text urt_property_sha256(Context *context, Text path) {
    int descriptor = urt_open_regular(context, path);
    SHA2_CTX state;
    SHA256Init(&state);
    uint8_t buffer[BUFFER_SIZE];
    ssize_t length = 0;
    while (!context->interrupt &&
           (length = TEMP_FAILURE_RETRY(read(descriptor, buffer, sizeof buffer))) > 0)
        SHA256Update(&state, buffer, (size_t)length);
    int error = length < 0 ? errno : 0;
    close(descriptor);
    check_interrupt(context);
    if (error)
        urt_files_fail(context, "read", path, error);
    char digest[SHA256_DIGEST_STRING_LENGTH];
    SHA256End(&state, digest);
    return urt_text_from_bytes(context, digest, sizeof digest - 1);
}
