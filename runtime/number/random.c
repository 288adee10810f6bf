// The generator is Steele, Lea and Flood's SplitMix64. A Context seeds it at its first use, from
// URO_SEED or else from the system.
#include "runtime/number/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/random.h>

#include "runtime/collections/list.h"
#include "runtime/core/bytes.h"
#include "runtime/core/watchdog.h"
#include "runtime/number/number_scale.h"

static uint64_t step(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

// Any text is a seed.
static __attribute__((noinline)) uint64_t find_seed(const Context *context) {
    const char *given = getenv("URO_SEED");
    uint64_t seed = 0;
    for (const char *at = given; at && *at; at++)
        seed = step(&seed) ^ (unsigned char)*at;
    if ((!given || !*given) && getrandom(&seed, sizeof seed, GRND_NONBLOCK) != sizeof seed)
        seed = (uint64_t)urt_steady_nanoseconds() ^ (uintptr_t)context;
    return seed;
}

static uint64_t next_bits(Context *context) {
    if (UNLIKELY(!context->random_state))
        context->random_state = find_seed(context);
    return step(&context->random_state);
}

// From 0 to `most`, each as likely, by Lemire's product with a rare second draw.
static uint64_t up_to(Context *context, uint64_t most) {
    uint64_t count = most + 1;
    if (!count)
        return next_bits(context);
    for (;;) {
        Unsigned128 product = (Unsigned128)next_bits(context) * count;
        if (LIKELY((uint64_t)product >= count) || (uint64_t)product >= -count % count)
            return (uint64_t)(product >> 64);
    }
}

double urt_random_real(Context *context) {
    return (double)(next_bits(context) >> 11) * 0x1p-53;
}

int64_t urt_random_whole(Context *context, int64_t from, int64_t to) {
    if (from > to)
        urt_fail(context, "`random` has no number from %" PRId64 " up to %" PRId64, from, to);
    return (int64_t)((uint64_t)from + up_to(context, (uint64_t)to - (uint64_t)from));
}

static void exchange(char *one, char *other, size_t size) {
    char held[16];
    for (size_t done = 0, part; done < size; done += part) {
        part = size - done < sizeof held ? size - done : sizeof held;
        bytes_copy(held, one + done, part);
        bytes_copy(one + done, other + done, part);
        bytes_copy(other + done, held, part);
    }
}

List *urt_list_shuffle(Context *context, List *taken, const Shape *element) {
    List *list = urt_list_unshare(context, taken, element);
    for (int64_t last = list->count - 1; last > 0; last--) {
        check_interrupt(context);
        exchange(list_at(list, last, element),
                 list_at(list, (int64_t)up_to(context, (uint64_t)last), element),
                 (size_t)element->size);
    }
    return list;
}
