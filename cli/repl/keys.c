// A key is handed on at once, unless it ends a line, is a tab, or stands between the markers of a
// paste. Then all is read until the input has been quiet for a moment. That happens here, in raw
// mode: between two lines libedit leaves it, and the terminal then hides a line without its end.
#include "cli/repl/keys.h"

#include "cli/repl/paste_mode.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    QUIET_MILLISECONDS = 30,
    // Ctrl-C empties the terminal's queue, perhaps of the closing marker too.
    ABANDONED_MILLISECONDS = 500,
    CTRL_D = 4,
};

static volatile sig_atomic_t interrupted;

void note_interrupt(void) {
    interrupted = true;
}

bool is_interrupted(void) {
    return interrupted;
}

static bool arrives_within(int milliseconds) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int ready;
    do
        ready = poll(&input, 1, milliseconds);
    while (ready < 0 && errno == EINTR && !interrupted);
    return ready > 0;
}

static bool is_line_end(wchar_t code) {
    return code == '\n' || code == '\r';
}

// Whether the queue ends in the first `length` characters of `marker`.
static bool ends_in(const Keys *keys, const char *marker, size_t length) {
    if (keys->count < length)
        return false;
    for (size_t i = 0; i < length; i++)
        if (keys->items[keys->count - length + i].code != marker[i])
            return false;
    return true;
}

static bool ends_within_marker(const Keys *keys) {
    for (size_t length = 1; length < MARKER_LENGTH; length++)
        if (ends_in(keys, PASTE_START, length) || ends_in(keys, PASTE_END, length))
            return true;
    return false;
}

// Adds one character to the queue, or completes a marker and takes that out. Returns as `next_key`.
static int receive(Keys *keys, EditLine *line) {
    if (keys->count == keys->capacity) {
        size_t capacity = 2 * keys->capacity + 64;
        Key *items = realloc(keys->items, capacity * sizeof *items);
        if (!items)
            return -1;
        keys->items = items;
        keys->capacity = capacity;
    }
    wchar_t code;
    int result = el_wgetc(line, &code);
    if (result != 1)
        return result;
    keys->items[keys->count++] = (Key){code, keys->is_between_markers};
    bool starts = ends_in(keys, PASTE_START, MARKER_LENGTH);
    if (starts || ends_in(keys, PASTE_END, MARKER_LENGTH)) {
        keys->count -= MARKER_LENGTH;
        keys->is_between_markers = starts;
    }
    return 1;
}

static bool is_text(Key key) {
    return key.is_pasted || key.code != CTRL_D;
}

// Makes one line end of a pair, and marks the tabs as pasted if there are several lines.
static void tidy(Keys *keys) {
    size_t count = 0;
    bool has_lines = false;
    wchar_t line_end = 0; // the last key, if it ended a line
    for (size_t i = 0; i < keys->count; i++) {
        Key key = keys->items[i];
        if (line_end && is_line_end(key.code) && key.code != line_end) {
            line_end = 0;
            continue;
        }
        // A Ctrl-D that was sent before raw mode began is read as NUL.
        if (line_end && !key.code && !key.is_pasted)
            key.code = CTRL_D;
        has_lines |= line_end && is_text(key);
        line_end = is_line_end(key.code) ? key.code : 0;
        keys->items[count++] = key;
    }
    keys->count = count;
    for (size_t i = 0; i < count; i++)
        keys->items[i].is_pasted |= has_lines && keys->items[i].code == '\t';
}

static int fill(Keys *keys, EditLine *line) {
    keys->next = keys->count = 0;
    if (keys->has_ended) {
        keys->has_ended = false;
        return 0;
    }
    bool looks_ahead = false;
    do {
        int result = receive(keys, line);
        // With `edit off`, Ctrl-D is no key but the end of input. What has hung up is no terminal.
        keys->has_ended = result == 0 && keys->count && isatty(STDIN_FILENO);
        if (keys->has_ended)
            break;
        if (result != 1) {
            if (result == 0 || errno != EINTR) // `drop_keys` is to see that a paste was arriving
                keys->count = 0;
            return result;
        }
        wchar_t last = keys->count ? keys->items[keys->count - 1].code : 0;
        looks_ahead |= is_line_end(last) || last == '\t' || keys->is_between_markers;
    } while (!interrupted &&
             (!keys->count || keys->is_between_markers || ends_within_marker(keys) ||
              (looks_ahead && arrives_within(QUIET_MILLISECONDS))));
    tidy(keys);
    return 1;
}

int next_key(Keys *keys, EditLine *line, Key *key) {
    int result = interrupted || keys->next < keys->count ? 1 : fill(keys, line);
    if (interrupted) {
        errno = EINTR;
        return -1;
    }
    if (result == 1)
        *key = keys->items[keys->next++];
    return result;
}

bool has_more_text(const Keys *keys) {
    return keys->next < keys->count && is_text(keys->items[keys->next]);
}

void drop_keys(Keys *keys, EditLine *line) {
    interrupted = false;
    bool is_arriving = keys->is_between_markers || keys->next < keys->count;
    while (is_arriving && !interrupted)
        is_arriving = arrives_within(keys->is_between_markers ? ABANDONED_MILLISECONDS
                                                              : QUIET_MILLISECONDS) &&
                      receive(keys, line) == 1;
    keys->next = keys->count = 0;
    keys->is_between_markers = keys->has_ended = false;
}

void free_keys(Keys *keys) {
    free(keys->items);
}
