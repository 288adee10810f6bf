// Prints a diagnostic with its source line and a caret:
//
//     greet.uro:1:7: error: unknown function `lenght`
//         print lenght("abc")
//               ^~~~~~
//     hint: did you mean `length`?
//
// The caret's line repeats the source line's tabs and gives each other character its width on a
// terminal, so the two line up wherever the tab stops are.
#include "cli/report.h"

#include "cli/setting.h"

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <wchar.h>

#define INDENT "    "
#define ELLIPSIS "..."

// A longer line is cut to this many characters, with the caret near the middle.
enum { WINDOW = 120 };

#define RED "\033[1;31m"
#define MAGENTA "\033[1;35m"
#define GREEN "\033[1;32m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

static const char *paint(const char *colour) {
    return wants_colour() ? colour : "";
}

static void print_label(const char *colour, const char *label) {
    fprintf(stderr, "%s%s:%s ", paint(colour), label, paint(PLAIN));
}

__attribute__((format(printf, 4, 0))) static void
print_message(const char *opening, const char *colour, const char *label, const char *format,
              va_list arguments) {
    fputs(opening, stderr);
    print_label(colour, label);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void report_advice(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("", CYAN, "hint", format, arguments);
    va_end(arguments);
}

void report_caution(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("uro: ", MAGENTA, "warning", format, arguments);
    va_end(arguments);
}

bool report_failure(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("uro: ", RED, "error", format, arguments);
    va_end(arguments);
    return false;
}

typedef struct {
    const char *shown; // what to print for it
    int shown_length;
    int width;
} Character;

// Takes one character from `*next`. What a terminal would not show, or would obey, becomes `?`.
static Character take_character(const char **next, const char *end) {
    const char *start = *next;
    wchar_t code;
    size_t length = mbrtowc(&code, start, (size_t)(end - start), &(mbstate_t){0});
    bool valid = length >= 1 && length <= (size_t)(end - start);
    *next += valid ? length : 1;
    int width = !valid ? -1 : code == '\t' ? 1 : wcwidth(code);
    return width < 0 ? (Character){"?", 1, 1} : (Character){start, (int)length, width};
}

// The part of a line that is shown.
typedef struct {
    Character characters[WINDOW];
    size_t count;
    size_t skipped; // characters before it
    bool has_more;
} Excerpt;

static void cut_excerpt(Excerpt *excerpt, const uro_diagnostic *diagnostic) {
    // Source lines are UTF-8 whatever the user's locale is.
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t previous = uselocale(utf8);

    const char *next = diagnostic->source_line;
    const char *end = next + diagnostic->source_line_length;
    size_t skip = diagnostic->column > WINDOW * 3 / 4 ? diagnostic->column - WINDOW / 2 : 0;
    for (; excerpt->skipped < skip && next < end; excerpt->skipped++)
        take_character(&next, end);
    while (excerpt->count < WINDOW && next < end)
        excerpt->characters[excerpt->count++] = take_character(&next, end);
    excerpt->has_more = next < end;

    uselocale(previous);
    if (utf8)
        freelocale(utf8);
}

static void print_source(const Excerpt *excerpt) {
    fputs(excerpt->skipped ? INDENT ELLIPSIS : INDENT, stderr);
    for (size_t i = 0; i < excerpt->count; i++)
        fprintf(stderr, "%.*s", excerpt->characters[i].shown_length, excerpt->characters[i].shown);
    fputs(excerpt->has_more ? ELLIPSIS "\n" : "\n", stderr);
}

static void print_caret(const Excerpt *excerpt, const uro_diagnostic *diagnostic) {
    fprintf(stderr, INDENT "%*s", excerpt->skipped ? (int)sizeof ELLIPSIS - 1 : 0, "");
    size_t first = diagnostic->column - 1 - excerpt->skipped;
    int underlined = 0;
    for (size_t i = 0; i < excerpt->count && i < first + diagnostic->columns; i++) {
        const Character *character = &excerpt->characters[i];
        if (i >= first)
            underlined += character->width;
        else if (character->shown[0] == '\t')
            fputc('\t', stderr);
        else
            fprintf(stderr, "%*s", character->width, "");
    }
    fprintf(stderr, "%s^", paint(GREEN));
    for (int i = 1; i < underlined; i++)
        fputc('~', stderr);
    fprintf(stderr, "%s\n", paint(PLAIN));
}

void report_diagnostic(const uro_diagnostic *diagnostic, void *data) {
    (void)data;
    if (diagnostic->line == 0)
        fputs("uro: ", stderr);
    else
        fprintf(stderr, "%s:%zu:%zu: ", diagnostic->file, diagnostic->line, diagnostic->column);
    bool is_error = diagnostic->severity == URO_ERROR;
    print_label(is_error ? RED : MAGENTA, is_error ? "error" : "warning");
    fprintf(stderr, "%s\n", diagnostic->message);
    if (diagnostic->source_line_length > 0) {
        Excerpt excerpt = {0};
        cut_excerpt(&excerpt, diagnostic);
        print_source(&excerpt);
        print_caret(&excerpt, diagnostic);
    }
    if (diagnostic->hint)
        report_advice("%s", diagnostic->hint);
}

void report_time(const uro_script *script) {
    static const char *const names[URO_PHASE_COUNT] = {
        [URO_PHASE_CACHE] = "cache",       [URO_PHASE_CHECK] = "check",
        [URO_PHASE_LOWER] = "lower",       [URO_PHASE_OPTIMISE] = "optimise",
        [URO_PHASE_GENERATE] = "generate", [URO_PHASE_LINK] = "link",
        [URO_PHASE_RUN] = "run",
    };
    double total = 0;
    for (uro_phase phase = 0; phase < URO_PHASE_COUNT; phase++) {
        double seconds = uro_seconds(script, phase);
        if (seconds > 0)
            fprintf(stderr, "%-8s %10.2f ms\n", names[phase], seconds * 1000);
        total += seconds;
    }
    fprintf(stderr, "%-8s %10.2f ms\n", "total", total * 1000);
    uro_tier_report tiers = uro_tiers(script);
    if (tiers.cached_parts || tiers.compiled_parts)
        fprintf(stderr,
                "hot parts: %zu from the cache, %zu optimised in %.2f ms on another thread\n",
                tiers.cached_parts, tiers.compiled_parts, tiers.seconds * 1000);
}
