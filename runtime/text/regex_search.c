// A search goes straight to PCRE2's machine code, and all else waits until that gives an error.
// Both limits grow with the text, so that only backtracking reaches them, and never mere length.
//
// A search that can be interrupted is first given so few steps that it soon comes to a callout or
// to its end. If it needs more, it starts again in slower code, with a callout at every item.
#include "runtime/text/regex_search.h"

#include <string.h>

#include "runtime/core/heap.h"
#include "runtime/text/regex_literals.h"

enum {
    BASE_STEPS = 10 * 1000 * 1000,
    STEPS_FOR_A_BYTE = 64,
    FIRST_STACK = 1 << 20,
    BASE_STACK = 64 << 20,
    STACK_FOR_A_BYTE = 1024,
    // PCRE2 counts steps afresh at each place where it tries a match. In a longer text than this,
    // that leaves too long without a look at the time limit.
    LONGEST_UNWATCHED = 256,
    UNWATCHED_STEPS = 1000,
    // One step can read all of a text. This bounds the bytes that are read between two callouts.
    WATCHED_WORK_BITS = 26,
};

static int stop_if_interrupted(pcre2_callout_block *block, void *data) {
    (void)block;
    const Context *context = data;
    return context->interrupt ? PCRE2_ERROR_CALLOUT : 0;
}

// In coarse steps, so that short texts all share one setting.
static uint32_t all_steps(Text text) {
    uint64_t steps = BASE_STEPS + (uint64_t)STEPS_FOR_A_BYTE * (text.length & ~UINT32_C(0xfff));
    return steps < INT32_MAX ? (uint32_t)steps : INT32_MAX;
}

static uint32_t few_steps(Text text) {
    enum { LEAST = 16 };
    if (text.length <= LONGEST_UNWATCHED)
        return UNWATCHED_STEPS;
    return LEAST + (UINT32_C(1) << WATCHED_WORK_BITS >> (31 - __builtin_clz(text.length)));
}

static void limit_steps(RegexCache *cache, uint32_t limit) {
    if (UNLIKELY(limit != cache->match_limit))
        (void)pcre2_set_match_limit(cache->settings, cache->match_limit = limit);
}

// NULL if there can be no such code.
static const pcre2_code *watch(Context *context, Regex *regex, RegexWatch where) {
    (void)pcre2_set_callout(context->run.regexes->settings, stop_if_interrupted, context);
    return urt_regex_watched_code(context, regex, where);
}

static const pcre2_code *watch_each_try(Context *context, Regex *regex) {
    const pcre2_code *code = watch(context, regex, WATCH_EACH_TRY);
    return code ? code : regex->code;
}

// A pattern that is too large for so many callouts gets its steps bit by bit.
static const pcre2_code *allow_more_steps(Context *context, Regex *regex, Text text) {
    RegexCache *cache = context->run.regexes;
    const pcre2_code *code = watch(context, regex, WATCH_EACH_ITEM);
    uint32_t most = all_steps(text);
    limit_steps(cache, code || cache->match_limit > most / 2 ? most : 2 * cache->match_limit);
    return code ? code : watch_each_try(context, regex);
}

static size_t most_stack(const Context *context, Text text) {
    size_t most = BASE_STACK + (size_t)STACK_FOR_A_BYTE * text.length;
    size_t held = context->run.regexes->stack_size, room = urt_heap_room(&context->heap);
    return most > held && room < most - held ? held + room : most;
}

static void replace_stack(RegexCache *cache, pcre2_jit_stack *stack, size_t size) {
    pcre2_jit_stack_free(cache->stack);
    pcre2_jit_stack_assign(cache->settings, NULL, cache->stack = stack);
    urt_heap_count_outside(cache->context, &cache->stack_size, size);
}

// Returns false if it may not grow, or the system refuses.
static bool grow_stack(RegexCache *cache, size_t most) {
    size_t size = cache->stack ? 4 * cache->stack_size : FIRST_STACK;
    size = size < most ? size : most;
    pcre2_jit_stack *stack =
        size > cache->stack_size ? pcre2_jit_stack_create(size, size, NULL) : NULL;
    if (stack)
        replace_stack(cache, stack, size);
    return stack != NULL;
}

// Under a limit it may have taken all the room that there was.
static void give_stack_back(RegexCache *cache) {
    if (cache->context->heap.limit)
        replace_stack(cache, NULL, 0);
}

static bool lacks_literal(const Regex *regex, Text text) {
    RegexLiterals literals = urt_regex_literals(regex->pattern);
    for (int i = 0; i < literals.count; i++)
        if (!memmem(text.bytes, text.length, literals.items[i].bytes, literals.items[i].length))
            return true;
    return false;
}

static __attribute__((noreturn)) void fail_search(Context *context, int error) {
    if (error == PCRE2_ERROR_NOMEMORY)
        urt_fail_out_of_memory(context);
    if (error == PCRE2_ERROR_MATCHLIMIT)
        urt_fail(context, "the regular expression backtracks too much on this text; avoid a repeat "
                          "of a repeat, as in `(a+)+`, or make one possessive, as in `a++`");
    urt_fail(context, "the regular expression needs too much memory on this text; make a repeat "
                      "possessive, as in `(a|b)*+`, or see that its recursion ends");
}

static __attribute__((cold)) bool recover(Context *context, Regex *regex, const pcre2_code *code,
                                          Text text, size_t from, uint32_t options, int outcome) {
    RegexCache *cache = context->run.regexes;
    for (bool retries = outcome == PCRE2_ERROR_JIT_BADOPTION;; retries = false) { // no machine code
        if (outcome == PCRE2_ERROR_MATCHLIMIT && cache->match_limit < all_steps(text)) {
            give_stack_back(cache);
            code = allow_more_steps(context, regex, text);
            retries = true;
        }
        size_t most = most_stack(context, text), kibibytes = most / 1024;
        if (!retries && !(outcome == PCRE2_ERROR_JIT_STACKLIMIT && grow_stack(cache, most)))
            break;
        check_interrupt(context);
        (void)pcre2_set_heap_limit(cache->settings,
                                   kibibytes < UINT32_MAX ? (uint32_t)kibibytes : UINT32_MAX);
        outcome = pcre2_match(code, (PCRE2_SPTR)text.bytes, text.length, from, options,
                              regex->match, cache->settings);
    }
    give_stack_back(cache);
    check_interrupt(context);
    if (outcome < PCRE2_ERROR_NOMATCH && !lacks_literal(regex, text))
        fail_search(context, outcome);
    return outcome >= 0;
}

bool urt_regex_search(Context *context, Regex *regex, Text text, size_t from, uint32_t options) {
    RegexCache *cache = context->run.regexes;
    const pcre2_code *code = regex->code;
    if (!text.length)
        text.bytes = "";
    if (UNLIKELY(text.length > LONGEST_UNWATCHED && context->can_be_interrupted))
        code = watch_each_try(context, regex);
    limit_steps(cache, context->can_be_interrupted ? few_steps(text) : all_steps(text));
    int outcome = pcre2_jit_match(code, (PCRE2_SPTR)text.bytes, text.length, from, options,
                                  regex->match, cache->settings);
    if (LIKELY(outcome >= PCRE2_ERROR_NOMATCH))
        return outcome >= 0;
    return recover(context, regex, code, text, from, options, outcome);
}
