// How rows are to be written. The compiler passes one of these on.
#ifndef URO_RUNTIME_TABLES_STYLES_H
#define URO_RUNTIME_TABLES_STYLES_H

#include <string.h>

#include "runtime/core/ascii.h"
#include "runtime/core/value.h"

typedef enum {
    STYLE_CSV,
    STYLE_TSV,
    STYLE_JSON,
    STYLE_ALIGNED,
    STYLE_PRINTED, // aligned on a terminal, and else CSV
    STYLE_TEXTS,   // each as its text, as a declared record prints
} TableStyle;

// Added to a TableStyle.
enum {
    STYLE_MASK = 7,
    STYLE_IS_EXACT = 1 << 3,     // what looks like a formula is left as it is
    STYLE_IS_SINGLE = 1 << 4,    // one row, and not a list of them
    STYLE_FOLLOWS_PATH = 1 << 5, // the style holds only if the extension names none
    STYLE_APPENDS = 1 << 6,
};

static inline bool path_ends_with(Text path, const char *end) {
    size_t length = strlen(end);
    return path.length >= length && ascii_are_alike(path.bytes + path.length - length, end, length);
}

static inline TableStyle style_of_path(Text path, TableStyle otherwise) {
    if (path_ends_with(path, ".json") || path_ends_with(path, ".jsonl") ||
        path_ends_with(path, ".ndjson"))
        return STYLE_JSON;
    if (path_ends_with(path, ".tsv") || path_ends_with(path, ".tab"))
        return STYLE_TSV;
    return path_ends_with(path, ".csv") ? STYLE_CSV : otherwise;
}

#endif
