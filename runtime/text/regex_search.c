// A search goes straight to PCRE2's machine code, and all else waits until that gives an error.
// Both limits grow with the text, so that only backtracking reaches them, and never mere length.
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
};

static int stop_if_interrupted(pcre2_callout_block *block, void *data) {
    (void)block;
    const Context *context = data;
    return context->interrupt ? PCRE2_ERROR_CALLOUT : 0;
}

static void limit_steps(RegexCache *cache, Text text) {
    // In coarse steps, so that short texts all share one setting.
    uint64_t steps = BASE_STEPS + (uint64_t)STEPS_FOR_A_BYTE * (text.length & ~UINT32_C(0xfff));
    uint32_t limit = steps < INT32_MAX ? (uint32_t)steps : INT32_MAX;
    if (UNLIKELY(limit != cache->match_limit))
        (void)pcre2_set_match_limit(cache->settings, cache->match_limit = limit);
}

static size_t most_stack(const Context *context, Text text) {
    size_t most = BASE_STACK + (size_t)STACK_FOR_A_BYTE * text.length;
    return context->heap.limit && context->heap.limit < most ? context->heap.limit : most;
}

// Returns false if it may not grow, or the system refuses.
static bool grow_stack(RegexCache *cache, size_t most) {
    size_t size = cache->stack ? 4 * cache->stack_size : FIRST_STACK;
    size = size < most ? size : most;
    pcre2_jit_stack *stack =
        size > cache->stack_size ? pcre2_jit_stack_create(size, size, NULL) : NULL;
    if (!stack)
        return false;
    pcre2_jit_stack_free(cache->stack);
    pcre2_jit_stack_assign(cache->settings, NULL, cache->stack = stack);
    cache->stack_size = size;
    return true;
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
    size_t most = most_stack(context, text), kibibytes = most / 1024;
    (void)pcre2_set_heap_limit(cache->settings,
                               kibibytes < UINT32_MAX ? (uint32_t)kibibytes : UINT32_MAX);
    bool retries = outcome == PCRE2_ERROR_JIT_BADOPTION; // there is no machine code
    while (retries || (outcome == PCRE2_ERROR_JIT_STACKLIMIT && grow_stack(cache, most))) {
        check_interrupt(context);
        outcome = pcre2_match(code, (PCRE2_SPTR)text.bytes, text.length, from, options,
                              regex->match, cache->settings);
        retries = false;
    }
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
    if (UNLIKELY(text.length > LONGEST_UNWATCHED && context->can_be_interrupted)) {
        code = urt_regex_watched_code(regex);
        (void)pcre2_set_callout(cache->settings, stop_if_interrupted, context);
    }
    limit_steps(cache, text);
    int outcome = pcre2_jit_match(code, (PCRE2_SPTR)text.bytes, text.length, from, options,
                                  regex->match, cache->settings);
    if (LIKELY(outcome >= PCRE2_ERROR_NOMATCH))
        return outcome >= 0;
    return recover(context, regex, code, text, from, options, outcome);
}
