// Sources that are too long to write out.
#ifndef URO_TESTS_API_TEXT_H
#define URO_TESTS_API_TEXT_H

#include <stdio.h>
#include <stdlib.h>

static char source[1 << 20];
static size_t source_length;

// Adds `pattern` to `source` for each number below `count`, with `@` for it and `$` for the next.
static inline void add_numbered(const char *pattern, int count) {
    for (int number = 0; number < count; number++) {
        for (const char *at = pattern; *at; at++) {
            if (source_length > sizeof source - 16)
                abort();
            if (*at == '@' || *at == '$')
                source_length +=
                    (size_t)snprintf(source + source_length, 16, "%d", number + (*at == '$'));
            else
                source[source_length++] = *at;
        }
    }
    source[source_length] = '\0';
}

static inline void add(const char *text) {
    add_numbered(text, 1);
}

static inline void begin(const char *text) {
    source_length = 0;
    add(text);
}

#endif
