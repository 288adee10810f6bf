// Every optimisation asks here before it acts, so none can lack a switch or go unreported.
#include "ir/analysis/log.h"

#include <string.h>

const char *const optimisation_names[OPTIMISATION_COUNT] = {
    [OPTIMISATION_HOT_CODE] = "hot-code",
    [OPTIMISATION_FOLD] = "fold",
    [OPTIMISATION_INLINE] = "inline",
    [OPTIMISATION_UNROLL_RECURSION] = "unroll-recursion",
    [OPTIMISATION_PATTERN] = "pattern",
    [OPTIMISATION_PIECE] = "piece",
    [OPTIMISATION_VIEW] = "view",
    [OPTIMISATION_REUSE] = "reuse",
    [OPTIMISATION_MOVE] = "move",
    [OPTIMISATION_ONE_LOOKUP] = "one-lookup",
    [OPTIMISATION_STREAM] = "stream",
    [OPTIMISATION_THREADS] = "threads",
    [OPTIMISATION_TOP_K] = "top-k",
    [OPTIMISATION_LEAP] = "leap",
    [OPTIMISATION_PREFILTER] = "prefilter",
    [OPTIMISATION_SPECULATE] = "speculate",
    [OPTIMISATION_RANGE_CHECKS] = "range-checks",
    [OPTIMISATION_UNSHARE] = "unshare",
    [OPTIMISATION_IF_CONVERSION] = "if-conversion",
    [OPTIMISATION_QUOTIENT] = "quotient",
    [OPTIMISATION_POWER] = "power",
    [OPTIMISATION_VALUE_RANGES] = "value-ranges",
    [OPTIMISATION_VECTOR_BATCH] = "vector-batch",
};

static Optimisations set_named(const char *name) {
    for (int i = 0; i < OPTIMISATION_COUNT; i++)
        if (strcmp(name, optimisation_names[i]) == 0)
            return 1U << i;
    return strcmp(name, "all") == 0 ? (1U << OPTIMISATION_COUNT) - 1 : 0;
}

const char *read_optimisations(Arena *arena, const char *names, Optimisations *set) {
    *set = 0;
    for (const char *at = names; *at; at += *at == ',') {
        at += strspn(at, " ");
        size_t length = strcspn(at, ", ");
        const char *name = arena_copy_text(arena, at, length);
        if (length && !set_named(name))
            return name;
        *set |= set_named(name);
        at += length;
    }
    return NULL;
}

const char *quote_source(Unit *unit, Span span) {
    enum { LONGEST_QUOTE = 60 };
    const char *start = unit->source + span.start;
    uint32_t length = 0;
    while (span.start + length < span.end && start[length] != '\n' &&
           (length < LONGEST_QUOTE || (start[length] & 0xC0) == 0x80))
        length++;
    return arena_format(&unit->arena, "`%.*s%s`", (int)length, start,
                        span.start + length < span.end ? " ..." : "");
}

const char *naming(OptimisationLog *log, const char *words, const Node *other) {
    if (!log->keeps_remarks)
        return words;
    // It is not known here where the remark will stand, so a script of several files names each.
    Unit *unit = log->unit;
    FileLine place = unit_file_line(unit, (uint32_t)(unit_site(unit, other->span) >> 32));
    return arena_format(&unit->arena, "%s %s in line %u%s%s", words,
                        quote_source(unit, other->span), place.line, unit->uses.count ? " of " : "",
                        unit->uses.count ? place.path : "");
}

static void note(OptimisationLog *log, Remark remark) {
    if (!log->keeps_remarks)
        return;
    const char *words = remark.text;
    const char *mark = strchr(words, '@');
    if (mark) {
        remark.text = arena_format(&log->unit->arena, "%.*s%s%s", (int)(mark - words), words,
                                   quote_source(log->unit, remark.span), mark + 1);
        remark.line = (unsigned)(unit_site(log->unit, remark.span) >> 32);
    }
    APPEND(&log->unit->arena, log->remarks, remark);
}

bool apply(OptimisationLog *log, Optimisation optimisation, const Node *node, const char *words) {
    if (!is_switched_on(log, optimisation))
        return refrain(log, optimisation, node, "it is switched off");
    note(log, (Remark){optimisation, node->span, true, words, 0, NULL});
    return true;
}

bool refrain(OptimisationLog *log, Optimisation optimisation, const Node *node, const char *words) {
    note(log, (Remark){optimisation, node->span, false, words, 0, NULL});
    return false;
}

void note_hot_code(OptimisationLog *log, const Node *node, const char *symbol) {
    const char *kept = arena_copy_text(&log->unit->arena, symbol, strlen(symbol));
    note(log, (Remark){OPTIMISATION_HOT_CODE, node->span, true,
                       "it is optimised, as code that may run for long", 0, kept});
}
