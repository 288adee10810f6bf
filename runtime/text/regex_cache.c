// A pattern is known by its bytes, as an address may come to hold another text. A full set gives up
// its entries in turn: dropping the least recently used would miss every time in a loop over
// slightly too many patterns.
#include "runtime/text/regex_cache.h"

#include <stdlib.h>

#include "runtime/core/heap.h"
#include "runtime/core/shape.h"
#include "runtime/text/regex_cost.h"
#include "runtime/text/text.h"

enum {
    LONGEST_SHOWN_PATTERN = 60,
    SHARE_OF_LIMIT = 8, // the patterns that are not in use keep to an eighth of the memory
    BYTES_TO_PARSE = 4, // what PCRE2 takes for each byte of a pattern while it compiles
};

static void drop_regex(RegexCache *cache, Regex **place) {
    Regex *regex = *place;
    if (!regex)
        return;
    *place = NULL;
    if (cache->latest == regex)
        cache->latest = NULL;
    cache->counted -= regex->counted;
    urt_heap_count_outside(cache->context, &regex->counted, 0);
    pcre2_match_data_free(regex->match);
    for (int watch = 0; watch < WATCH_COUNT; watch++)
        pcre2_code_free(regex->watched[watch]);
    pcre2_code_free(regex->code);
    free(regex);
}

static void drop_all(RegexCache *cache) {
    for (int set = 0; set < REGEX_SETS; set++)
        for (int way = 0; way < REGEX_WAYS; way++)
            drop_regex(cache, &cache->sets[set][way]);
}

static size_t size_of_code(const pcre2_code *code) {
    size_t size = 0, machine_size = 0;
    if (code) {
        (void)pcre2_pattern_info(code, PCRE2_INFO_SIZE, &size);
        (void)pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &machine_size);
    }
    return size + machine_size;
}

// The regex must be in the cache, which frees it if this fails.
static void count_regex(RegexCache *cache, Regex *regex) {
    size_t size = sizeof *regex + regex->pattern.length + size_of_code(regex->code) +
                  pcre2_get_match_data_size(regex->match);
    for (int watch = 0; watch < WATCH_COUNT; watch++)
        size += size_of_code(regex->watched[watch]);
    size_t before = regex->counted;
    urt_heap_count_outside(cache->context, &regex->counted, size);
    cache->counted += size - before;
}

static void close_cache(Resource *resource) {
    RegexCache *cache = (RegexCache *)resource;
    drop_all(cache);
    urt_heap_count_outside(cache->context, &cache->stack_size, 0);
    pcre2_jit_stack_free(cache->stack);
    pcre2_match_context_free(cache->settings);
    cache->context->run.regexes = NULL; // a session closes resources, and goes on
    free(cache);
}

static RegexCache *open_cache(Context *context) {
    RegexCache *cache = calloc(1, sizeof *cache);
    if (!cache || !(cache->settings = pcre2_match_context_create(NULL))) {
        free(cache);
        urt_fail_out_of_memory(context);
    }
    cache->resource.close = close_cache;
    cache->context = context;
    urt_resource_register(context, &cache->resource);
    return context->run.regexes = cache;
}

// Whether these two letters begin a setting, such as `(*CRLF)`, and not a verb, such as `(*FAIL)`.
static bool begins_setting(const char *name) {
    for (const char *known = "AN BS CR LF LI NO NU UC UT "; *known; known += 3)
        if (name[0] == known[0] && name[1] == known[1])
            return true;
    return false;
}

// Settings have to stay at the very start.
static size_t settings_length(Text pattern) {
    const char *at = pattern.bytes, *end = at + pattern.length, *close;
    while (end - at > 4 && at[0] == '(' && at[1] == '*' && begins_setting(at + 2) &&
           (close = memchr(at, ')', (size_t)(end - at))))
        at = close + 1;
    return (size_t)(at - pattern.bytes);
}

// The pattern as `(?C)(?:PATTERN)`, or NULL. The `\E` ends an open `\Q`. If a comment of `(?x)`
// swallows the end, a second try puts a line end before it.
static pcre2_code *compile_with_callout(Text pattern) {
    static const char *const endings[] = {"\\E)", "\n)"};
    char *bytes = malloc(pattern.length + sizeof "(?C)(?:\\E)");
    if (!bytes)
        return NULL;
    size_t before = settings_length(pattern);
    char *end = stpcpy(mempcpy(bytes, pattern.bytes, before), "(?C)(?:");
    end = mempcpy(end, pattern.bytes + before, pattern.length - before);
    pcre2_code *code = NULL;
    RegexFault fault;
    for (size_t i = 0; i < sizeof endings / sizeof *endings && !code; i++)
        code =
            urt_regex_compile(text_view(bytes, (size_t)(stpcpy(end, endings[i]) - bytes)), &fault);
    free(bytes);
    if (code)
        (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    return code;
}

// The JIT of PCRE2 10.42 remembers where a repeat has failed, and wrongly trusts that after a
// choice between texts of different lengths: `(a|)\w[ab]+[ab]` misses "aba". A callout in front
// stops it from remembering. This errs toward yes.
static bool has_repeat_after_choice(Text pattern) {
    bool has_group = false, has_choice = false;
    for (uint32_t at = 0; at < pattern.length; at++) {
        char byte = pattern.bytes[at];
        if (has_choice && (byte == '*' || byte == '+' || byte == '{'))
            return true;
        has_group |= byte == '(';
        has_choice |= has_group && byte == '|';
    }
    return false;
}

static Regex *compile(Context *context, Text pattern) {
    check_interrupt(context);
    if (context->time_limit && urt_regex_is_too_slow(pattern, context->time_limit))
        urt_fail(context,
                 "out of time: the regular expression ignores case in too many wide ranges");
    size_t for_parsing = 0;
    urt_heap_count_outside(context, &for_parsing, (size_t)BYTES_TO_PARSE * pattern.length);
    urt_heap_count_outside(context, &for_parsing, 0);
    RegexFault fault;
    pcre2_code *code = urt_regex_compile(pattern, &fault);
    if (!code) {
        size_t shown = urt_text_offset_of(pattern, LONGEST_SHOWN_PATTERN);
        urt_fail(context, "%s, in `%.*s%s`", fault.message, (int)shown, pattern.bytes,
                 shown < pattern.length ? "..." : "");
    }
    pcre2_code *safer = has_repeat_after_choice(pattern) ? compile_with_callout(pattern) : NULL;
    if (safer) {
        pcre2_code_free(code);
        code = safer;
    } else {
        // Where the system refuses executable memory, PCRE2 interprets the pattern.
        (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    }
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    Regex *regex = match ? malloc(sizeof *regex + pattern.length) : NULL;
    if (!regex) {
        pcre2_match_data_free(match);
        pcre2_code_free(code);
        urt_fail_out_of_memory(context);
    }
    *regex = (Regex){.code = code,
                     .match = match,
                     .offsets = pcre2_get_ovector_pointer(match),
                     .pattern = text_view(regex->bytes, pattern.length)};
    bytes_copy(regex->bytes, pattern.bytes, pattern.length);
    return regex;
}

static __attribute__((noinline)) Regex *look_up(Context *context, Text pattern) {
    RegexCache *cache = context->run.regexes ? context->run.regexes : open_cache(context);
    uint64_t hash = urt_text_shape_hash(&pattern, 0, &urt_text_shape);
    Regex **set = cache->sets[hash % REGEX_SETS];
    size_t way = 0;
    for (; way < REGEX_WAYS && set[way]; way++)
        if (text_equal(set[way]->pattern, pattern))
            return cache->latest = set[way];
    if (context->heap.limit && cache->counted > context->heap.limit / SHARE_OF_LIMIT) {
        drop_all(cache);
        way = 0;
    }
    Regex *regex = compile(context, pattern);
    if (way == REGEX_WAYS)
        way = cache->evictions++ % REGEX_WAYS;
    drop_regex(cache, &set[way]);
    count_regex(cache, set[way] = regex);
    return cache->latest = regex;
}

Regex *urt_regex_of(Context *context, Text pattern) {
    const RegexCache *cache = context->run.regexes;
    return LIKELY(cache && cache->latest && text_equal(cache->latest->pattern, pattern))
               ? cache->latest
               : look_up(context, pattern);
}

static pcre2_code *compile_with_all_callouts(Text pattern) {
    RegexFault fault;
    pcre2_code *code = urt_regex_compile_with(pattern, PCRE2_AUTO_CALLOUT, &fault);
    if (code)
        (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    return code;
}

const pcre2_code *urt_regex_watched_code(Context *context, Regex *regex, RegexWatch watch) {
    if (watch == WATCH_NOWHERE)
        return regex->code;
    if (!regex->watched[watch]) {
        check_interrupt(context);
        regex->watched[watch] = watch == WATCH_EACH_TRY ? compile_with_callout(regex->pattern)
                                                        : compile_with_all_callouts(regex->pattern);
        count_regex(context->run.regexes, regex);
    }
    return regex->watched[watch];
}
