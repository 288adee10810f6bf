// The keys that libedit gets, read ahead far enough to tell a paste from typing.
#ifndef URO_CLI_REPL_KEYS_H
#define URO_CLI_REPL_KEYS_H

#include <histedit.h>
#include <stdbool.h>
#include <wchar.h>

typedef struct {
    wchar_t code;
    bool is_pasted;
} Key;

// All zeros is an empty queue.
typedef struct {
    Key *items;
    size_t next, count, capacity; // those from `next` to `count` are still to be given
    bool is_between_markers;
    bool has_ended; // the input ends after the queue
} Keys;

// Returns 1 with a key, 0 at the end of input, or -1 with errno, which is EINTR after Ctrl-C.
// `line` must have its built-in reader.
int next_key(Keys *keys, EditLine *line, Key *key);

// Whether more text came with the line that has just ended.
bool has_more_text(const Keys *keys);

// Drops what was read ahead, and the rest of a paste that is still arriving.
void drop_keys(Keys *keys, EditLine *line);

void free_keys(Keys *keys);

// For a signal handler: Ctrl-C was pressed. That holds until `drop_keys`.
void note_interrupt(void);
bool is_interrupted(void);

#endif
