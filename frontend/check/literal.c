// Tells what a text literal looks like, for the rules that doubt a test or a path.
#include "frontend/check/known.h"

#include "frontend/check/time.h"

#include <ctype.h>
#include <string.h>

// No name and no path that someone types is longer, and the work on each literal stays small.
enum { LONGEST = 255, LONGEST_QUOTE = 60 };

// Endings that names have for other reasons are left out: tar, com, js, min, d and single digits.
static const char common_extensions[] =
    " 7z aac avi bak bat bmp bz2 c cpp cr2 css csv deb dll dmg doc docx epub exe flac gif gz h heic"
    " htm html ico ini iso java jpeg jpg json log m4a md mkv mov mp3 mp4 o odt ogg pdf png ppt pptx"
    " psd py pyc rar raw rs rtf sh sql srt svg swp tex tgz tif tiff tmp toml tsv txt uro wav webm"
    " webp xls xlsx xml xz yaml yml zip zst ";
static const char wrapping_extensions[] =
    " asc bak bz2 crdownload enc gpg gz in j2 lz4 md5 old orig part sha256 sig swp xmp xz zst ";

static bool is_listed(const char *list, Text text) {
    char word[sizeof " crdownload "] = " ";
    if (!text.length || text.length + sizeof "  " > sizeof word)
        return false;
    for (uint32_t i = 0; i < text.length; i++) {
        if (!isalnum((unsigned char)text.bytes[i]))
            return false;
        word[i + 1] = (char)tolower((unsigned char)text.bytes[i]);
    }
    word[text.length + 1] = ' ';
    return strstr(list, word) != NULL;
}

bool is_common_extension(Text text) {
    return is_listed(common_extensions, text);
}

Text after_last_dot(Text text) {
    uint32_t start = text.length;
    while (start && text.bytes[start - 1] != '.')
        start--;
    return (Text){text.bytes + start, text.length - start, 0};
}

// Copies the text with a `0` for each pair of brackets and what is in it.
static size_t copy_outside_brackets(char *out, Text text) {
    size_t length = 0;
    for (const char *at = text.bytes, *end = at + text.length; at < end; at++) {
        const char *close = *at == '[' || *at == '{'
                                ? memchr(at, *at == '[' ? ']' : '}', (size_t)(end - at))
                                : NULL;
        out[length++] = close || !*at ? '0' : *at;
        at = close ? close : at;
    }
    out[length] = '\0';
    return length;
}

static bool has_any(const char *text, char first, char last) {
    for (; *text; text++)
        if (*text >= first && *text <= last)
            return true;
    return false;
}

static bool begins(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool looks_like_glob(const char *text, size_t length) {
    const char *star_dot = strstr(text, "*.");
    if (star_dot && (isalpha((unsigned char)star_dot[2]) || strcmp(text, "*.*") == 0))
        return true;
    bool has_word = has_any(text, 'a', 'z') || has_any(text, 'A', 'Z') || strchr(text, '/');
    return (text[0] == '*' || text[length - 1] == '*') && has_word && !strpbrk(text, " #");
}

static bool begins_with_variable(Text text, const char *variable) {
    size_t length = strlen(variable);
    return text.length >= length && memcmp(text.bytes, variable, length) == 0 &&
           (text.length == length || text.bytes[length] == '/');
}

// The `jpg` of `{jpg,png}`.
static Text first_choice(Text text) {
    const char *comma =
        text.length && text.bytes[0] == '{' ? memchr(text.bytes, ',', text.length) : NULL;
    return comma ? (Text){text.bytes + 1, (uint32_t)(comma - text.bytes - 1), 0} : text;
}

static unsigned traits_of(Text written) {
    char text[LONGEST + 1] = "";
    if (!written.length || written.length > LONGEST)
        return 0;
    size_t length = copy_outside_brackets(text, written);
    ASSUME(length > 0);
    const char *dot = strrchr(text, '.');
    Text ending = first_choice(after_last_dot(written));
    bool has_star = strchr(text, '*') && !strstr(text, "\\*");
    bool has_percent = strchr(text, '%');
    const bool has[TRAIT_COUNT] = {
        [TRAIT_DOT] = dot,
        [TRAIT_STAR] = has_star,
        [TRAIT_STAR_AS_RUN] = has_star && (!has_percent || begins(text, "*.")),
        [TRAIT_GLOB] = has_star && !has_percent && looks_like_glob(text, length),
        [TRAIT_FLAT_GLOB] = text[0] == '*' && !memmem(written.bytes, written.length, "**", 2) &&
                            !memchr(written.bytes, '/', written.length),
        [TRAIT_QUESTION] = strchr(text, '?') && !has_percent,
        [TRAIT_PERCENT_DOT] = begins(text, "%."),
        [TRAIT_ALTERNATIVES] = strpbrk(text + 1, ",| ") && strcmp(text + 1, ",v") != 0,
        [TRAIT_ENDING] = dot && dot > text && dot[-1] != '/' && is_common_extension(ending),
        [TRAIT_WRAPPER] = is_listed(wrapping_extensions, ending),
        [TRAIT_REGEX_ENDING] = dot && dot > text && dot[-1] == '\\' && text[length - 1] == '$' &&
                               is_common_extension((Text){dot + 1, (uint32_t)strlen(dot) - 2, 0}),
        [TRAIT_DOT_SLASH] = begins(text, "./"),
        [TRAIT_LAST_SLASH] = text[length - 1] == '/',
        [TRAIT_DATE_LETTERS] = !has_percent && (strcasestr(text, "yy") || strcasestr(text, "mm") ||
                                                strcasestr(text, "dd")),
        [TRAIT_CAPITAL] = has_any(text, 'A', 'Z'),
        [TRAIT_SMALL_LETTER] = has_any(text, 'a', 'z'),
        [TRAIT_ISO_TIME] = has_iso_form(written),
        [TRAIT_ISO_START] = strspn(text, "0123456789") == 4 && text[4] == '-',
        [TRAIT_HOME_VARIABLE] =
            begins_with_variable(written, "$HOME") || begins_with_variable(written, "${HOME}"),
    };
    unsigned traits = 0;
    for (int i = 0; i < TRAIT_COUNT; i++)
        traits |= (unsigned)has[i] << i;
    return traits;
}

Literal *new_literal(Arena *arena, Text text, Span span, bool is_complete) {
    Literal *literal = NEW(arena, Literal);
    *literal = (Literal){text, span, traits_of(text), is_complete, false};
    return literal;
}

const char *quotable(Arena *arena, const Literal *literal, const char *example) {
    Text text = literal->text;
    if (!literal->is_complete || text.length > LONGEST_QUOTE)
        return example;
    for (uint32_t i = 0; i < text.length; i++)
        if (!isprint((unsigned char)text.bytes[i]) || text.bytes[i] == '"')
            return example;
    return arena_copy_text(arena, text.bytes, text.length);
}
