// The usual patterns, such as `name`, `*.ext` and `IMG*.{jpg,png}`, are compared at both ends. Any
// other becomes a row of states, and all that the text can have reached are followed together, so
// nothing is tried twice. Each jump leads forward, so one pass over the row finds them.
#include "runtime/text/glob.h"

#include "runtime/core/watched.h"
#include "runtime/text/glob_bracket.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

typedef enum {
    STATE_CHARACTER,
    STATE_ANY,
    STATE_BRACKET,
    STATE_STAR,
    STATE_STARS,
    STATE_DIRECTORIES, // stars, with a `/` after them
    STATE_OPEN,
    STATE_COMMA,
    STATE_CLOSE,
} StateKind;

enum { NO_STATE = -1, STATES_ON_STACK = 128 };

// A `{` or a `,` is a character until its brace is closed. Until then its `link` leads back to the
// `{` or `,` before it.
typedef struct {
    int32_t code;  // of a character; a bracket's offset; for a comma, the state of its `}`
    int32_t link;  // from a `{` or a `,` to the next `,` or `}` of that brace
    uint8_t kind;  // a StateKind
    bool is_live;  // the text so far leads here
    bool is_begun; // for a comma: the text so far leads to the start of its brace
} State;

// ---- The usual patterns

static size_t plain_end(Text pattern, size_t at, bool in_brace) {
    for (; at < pattern.length; at++) {
        notice_time_at(at);
        char byte = pattern.bytes[at];
        if (byte == '*' || byte == '?' || byte == '[' || byte == '{' || byte == '\\' ||
            !utf8_is_ascii(byte) || (in_brace && (byte == ',' || byte == '}')))
            break;
    }
    return at;
}

// Whether the text is `middle` and then `ending`, after a star if there is one.
static bool ends_as(Text text, bool has_star, Text middle, Text ending) {
    if (text.length < middle.length + ending.length)
        return false;
    size_t start = text.length - middle.length - ending.length;
    return bytes_equal(text.bytes + start + middle.length, ending.bytes, ending.length) &&
           bytes_equal(text.bytes + start, middle.bytes, middle.length) &&
           (!start || (has_star && !memchr(text.bytes, '/', start)));
}

// Returns false if the pattern is more than a star, plain text and a brace of plain texts, each of
// which may be left out.
static bool match_usual(Text text, Text pattern, bool *matches) {
    bool has_star = pattern.bytes[0] == '*';
    size_t from = has_star ? 1 : 0, at = plain_end(pattern, from, false);
    Text middle = text_slice(pattern, from, at);
    if (at == pattern.length) {
        *matches = ends_as(text, has_star, middle, TEXT_LITERAL(""));
        return true;
    }
    int choices = 0;
    for (char opener = '{'; at < pattern.length && pattern.bytes[at] == opener; opener = ',') {
        notice_time_at((uint64_t)choices);
        notice_time_for(text.length);
        size_t start = at + 1;
        at = plain_end(pattern, start, true);
        *matches = *matches || ends_as(text, has_star, middle, text_slice(pattern, start, at));
        choices++;
    }
    return choices > 1 && at + 1 == pattern.length && pattern.bytes[at] == '}';
}

// ---- Any pattern

// `last` is the brace's last `,`, or else its `{`. Returns what was open before the brace.
static int32_t close_brace(State *states, int32_t last, int32_t close) {
    if (states[last].code == '{')
        return states[last].link;
    states[close].kind = STATE_CLOSE;
    for (int32_t next = close;;) {
        State *state = &states[last];
        int32_t previous = state->link;
        bool is_open = state->code == '{';
        *state = (State){.code = close, .link = next, .kind = is_open ? STATE_OPEN : STATE_COMMA};
        if (is_open)
            return previous;
        next = last;
        last = previous;
    }
}

static StateKind read_stars(Text pattern, size_t *at) {
    size_t start = *at;
    while (*at < pattern.length && pattern.bytes[*at] == '*') {
        notice_time_at(*at);
        ++*at;
    }
    if (*at == start)
        return STATE_STAR;
    return *at < pattern.length && pattern.bytes[*at] == '/' ? STATE_DIRECTORIES : STATE_STARS;
}

// Returns the number of states, after which comes one for the end.
static int32_t read_states(Text pattern, State *states) {
    int32_t count = 0, open = NO_STATE;
    for (size_t at = 0; at < pattern.length; count++) {
        notice_time_at((uint64_t)count);
        char byte = pattern.bytes[at];
        size_t bracket_end = byte == '[' ? urt_glob_bracket(pattern, at, UTF8_STRAY).end : 0;
        if (bracket_end) {
            states[count] = (State){.kind = STATE_BRACKET, .code = (int32_t)at};
            at = bracket_end;
            continue;
        }
        at += byte == '\\' && at + 1 < pattern.length;
        Character character = text_character(pattern, at);
        at += character.size;
        states[count] = (State){.kind = STATE_CHARACTER, .code = character.code, .link = open};
        if (byte == '*')
            states[count].kind = (uint8_t)read_stars(pattern, &at);
        else if (byte == '?')
            states[count].kind = STATE_ANY;
        else if (byte == '{' || (byte == ',' && open != NO_STATE))
            open = count;
        else if (byte == '}' && open != NO_STATE)
            open = close_brace(states, open, count);
    }
    states[count] = (State){0};
    return count;
}

// Adds the states that are reached without a character.
static void spread(State *states, int32_t count, bool at_name_start) {
    for (State *state = states; state < states + count; state++) {
        if (state->is_begun || (state->is_live && state->kind == STATE_OPEN)) {
            state[1].is_live = true;
            states[state->link].is_begun = states[state->link].kind == STATE_COMMA;
            state->is_begun = false;
        }
        if (!state->is_live || state->kind < STATE_STAR)
            continue;
        (state->kind == STATE_COMMA ? &states[state->code] : state + 1)->is_live = true;
        if (state->kind == STATE_DIRECTORIES && at_name_start)
            state[2].is_live = true;
    }
}

static bool accepts(const State *state, Text pattern, int32_t code) {
    if (state->kind == STATE_CHARACTER)
        return state->code == code;
    return code != '/' && (state->kind == STATE_ANY ||
                           (state->kind == STATE_BRACKET &&
                            urt_glob_bracket(pattern, (size_t)state->code, code).accepts));
}

// Moves every live state over one character. Returns whether any is left.
static bool advance(State *states, int32_t count, Text pattern, int32_t code) {
    bool is_any_live = states[count].is_live = false;
    for (int32_t i = count - 1; i >= 0; i--) {
        State *state = &states[i];
        if (!state->is_live)
            continue;
        state->is_live = state->kind == STATE_STARS || state->kind == STATE_DIRECTORIES ||
                         (state->kind == STATE_STAR && code != '/');
        state[1].is_live |= accepts(state, pattern, code);
        is_any_live |= state->is_live || state[1].is_live;
    }
    return is_any_live;
}

static bool follow(Text text, Text pattern, State *states) {
    int32_t count = read_states(pattern, states);
    states[0].is_live = true;
    spread(states, count, true);
    for (size_t at = 0, work = 0; at < text.length;) {
        Character character = text_character(text, at);
        at += character.size;
        notice_time_between(work, work + pattern.length);
        work += pattern.length;
        if (!advance(states, count, pattern, character.code))
            return false;
        spread(states, count, character.code == '/');
    }
    return states[count].is_live;
}

// In `**/*.ext`, only the last part of the path can match what follows the slash.
static bool is_about_last_part(Text pattern) {
    return pattern.length > 3 && bytes_equal(pattern.bytes, "**/", 3) &&
           !memchr(pattern.bytes + 3, '/', pattern.length - 3) &&
           !memmem(pattern.bytes + 3, pattern.length - 3, "**", 2);
}

bool urt_glob_matches(Text text, Text pattern) {
    if (is_about_last_part(pattern)) {
        const char *slash = text.length ? memrchr(text.bytes, '/', text.length) : NULL;
        text = text_slice(text, slash ? (size_t)(slash + 1 - text.bytes) : 0, text.length);
        pattern = text_slice(pattern, 3, pattern.length);
    }
    size_t head = plain_end(pattern, 0, false);
    if (text.length < head || !bytes_equal(text.bytes, pattern.bytes, head))
        return false;
    if (head == pattern.length)
        return head == text.length;
    bool matches = false;
    if (match_usual(text_slice(text, head, text.length), text_slice(pattern, head, pattern.length),
                    &matches))
        return matches;
    State few[STATES_ON_STACK];
    if (pattern.length < STATES_ON_STACK)
        return follow(text, pattern, few);
    size_t size = (pattern.length + (size_t)1) * sizeof(State);
    State *many = urt_resize_scratch(NULL, 0, size);
    matches = many && follow(text, pattern, many);
    urt_resize_scratch(many, size, 0);
    return matches;
}
