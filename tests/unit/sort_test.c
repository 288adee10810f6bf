// Sorting by prefixes must give the order that comparing the keys gives, with ties left in place.
#include "runtime/collections/list.h"
#include "runtime/number/number.h"
#include "tests/unit/support.h"

typedef void MakeKey(Context *context, uint64_t *seed, void *key);

static void make_text(Context *context, uint64_t *seed, void *key) {
    const char *openings[] = {"", "", "a long opening, ", "A lóng opening, "};
    const char *pieces[] = {"a", "A", "Z",      "[",    "@", "ss", "ß",
                            "é", "e", "\u0301", "\xff", "β", ""};
    Text text = text_of(openings[next_random(seed) % 4]);
    for (uint64_t count = next_random(seed) % 5; count > 0; count--) {
        Text piece = text_of(pieces[next_random(seed) % 13]);
        text = urt_text_append(context, text, piece.length ? piece : TEXT_LITERAL("\0"));
    }
    *(Text *)key = text;
}

static void make_small_number(__attribute__((unused)) Context *context, uint64_t *seed, void *key) {
    *(Number *)key = (Number){(int64_t)(next_random(seed) % 201) - 100, next_random(seed) % 3};
}

static void make_any_number(__attribute__((unused)) Context *context, uint64_t *seed, void *key) {
    const char *digits[] = {"0",
                            "1",
                            "-1",
                            "9.99",
                            "1.000000000000000000000000000000001",
                            "-1.0000000000000001",
                            "9223372036854775807"};
    const int exponents[] = {0, 0, 1, -1, -18, 19, 30, 6000, -6000};
    char written[80];
    int length = snprintf(written, sizeof written, "%se%d", digits[next_random(seed) % 7],
                          exponents[next_random(seed) % 9]);
    if (!urt_number_parse(written, (size_t)length, key))
        cr_assert_fail("%s", written);
}

static void make_integer(__attribute__((unused)) Context *context, uint64_t *seed, void *key) {
    int64_t bits = (int64_t)next_random(seed);
    *(int64_t *)key = bits >> next_random(seed) % 64;
}

static void make_logic(__attribute__((unused)) Context *context, uint64_t *seed, void *key) {
    *(bool *)key = next_random(seed) % 2;
}

static const struct {
    const Shape *shape;
    MakeKey *make;
} kinds[] = {{&urt_text_shape, make_text},
             {&urt_number_shape, make_small_number},
             {&urt_number_shape, make_any_number},
             {&urt_integer_shape, make_integer},
             {&urt_logic_shape, make_logic}};

enum { KINDS = sizeof kinds / sizeof *kinds };

static SortKey make_key(Context *context, uint64_t *seed, int kind, int64_t count) {
    const Shape *shape = kinds[kind].shape;
    List *values = urt_list_new(context, count, shape);
    while (values->count < count)
        kinds[kind].make(context, seed, list_at(values, values->count++, shape));
    return (SortKey){values, shape, (int64_t)(next_random(seed) % 2)};
}

// Strictly, so that a row of positions in this order cannot hold one twice.
static bool comes_before(const SortKey keys[2], int64_t one, int64_t other) {
    for (const SortKey *key = keys; key < keys + 2; key++) {
        const Shape *shape = key->shape;
        int order = shape->operations->compare(list_at(key->values, one, shape),
                                               list_at(key->values, other, shape), shape);
        if (order)
            return key->descending ? order > 0 : order < 0;
    }
    return one < other;
}

TEST_IN_CONTEXT(sort, is_ordered_and_stable_for_each_pair_of_keys) {
    uint64_t seed = 5;
    for (int turn = 0; turn < 4 * KINDS * KINDS; turn++) {
        int64_t count = (int64_t)(next_random(&seed) % (turn % 2 ? 3000 : 40));
        SortKey keys[2];
        keys[0] = make_key(context, &seed, turn % KINDS, count);
        keys[1] = make_key(context, &seed, turn / KINDS % KINDS, count);
        List *list = urt_list_new(context, count, &urt_integer_shape);
        for (; list->count < count; list->count++)
            ((int64_t *)list_elements(list))[list->count] = list->count;
        int64_t wanted = (int64_t)(next_random(&seed) % 60);
        List *front =
            urt_list_sort_first(context, list_retained(list), &urt_integer_shape, 2, keys, wanted);
        list = urt_list_sort_first(context, list, &urt_integer_shape, 2, keys, INT64_MAX);
        cr_assert_eq(front->count, wanted < count ? wanted : count);
        cr_assert_arr_eq(list_elements(front), list_elements(list), front->count * sizeof(int64_t));
        list_release(context, front, &urt_integer_shape);
        const int64_t *positions = list_elements(list);
        for (int64_t index = 1; index < count; index++)
            if (!comes_before(keys, positions[index - 1], positions[index]))
                cr_assert_fail("turn %d, element %d", turn, (int)index);
        list_release(context, list, &urt_integer_shape);
        list_release(context, keys[0].values, keys[0].shape);
        list_release(context, keys[1].values, keys[1].shape);
    }
}

TEST_IN_CONTEXT(sort, elements_can_be_their_own_keys) {
    const Shape *shape = &urt_text_shape;
    List *list = list_push_text(context, urt_list_new(context, 0, shape), text_of("B"));
    list = list_push_text(context, list, urt_text_from_bytes(context, "a", 1));
    List *sorted = urt_list_sort_first(context, list_retained(list), shape, 1,
                                       &(SortKey){.shape = shape}, INT64_MAX);
    cr_expect(text_equal(*(Text *)list_elements(sorted), text_of("a")));
    cr_expect(text_equal(*(Text *)list_elements(list), text_of("B")));
    list_release(context, sorted, shape);
    list_release(context, list, shape);
}
