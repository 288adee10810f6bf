// The special lookups of a map, its copies, and what removal leaves behind.
#include "runtime/collections/list.h"
#include "runtime/collections/map.h"
#include "tests/unit/support.h"

static const ShapePart word_key = {.shape = &urt_integer_shape};
static const ShapePart number_key = {.shape = &urt_number_shape};
static const ShapePart text_key = {.shape = &urt_text_shape};
static const Shape words = {&urt_map_operations, sizeof(Map *), "Set", 1, &word_key};
static const Shape numbers = {&urt_map_operations, sizeof(Map *), "Set", 1, &number_key};
static const Shape texts = {&urt_map_operations, sizeof(Map *), "Set", 1, &text_key};

TEST_IN_CONTEXT(map, finds_a_number_in_any_encoding) {
    Map *map = urt_map_new(context, &numbers);
    cr_expect_null(urt_map_find_number(map, (Number){3, 0}));
    urt_map_insert(context, map, &(Number){300, 2}, &numbers);
    urt_map_insert(context, map, &(Number){150, 2}, &numbers);
    cr_expect_eq(urt_map_find_number(map, (Number){3, 0}), map_entry(map, 0));
    cr_expect_eq(urt_map_find_number(map, (Number){30, 1}), map_entry(map, 0));
    cr_expect_eq(urt_map_find_number(map, (Number){15, 1}), map_entry(map, 1));
    cr_expect_null(urt_map_find_number(map, (Number){150, 0}));
    urt_map_free(context, map, &numbers);
}

TEST_IN_CONTEXT(map, a_copy_keeps_its_own_keys) {
    Map *map = urt_map_new(context, &texts);
    for (const char *name = "abc"; *name; name++) {
        Text key = urt_text_from_bytes(context, name, 1);
        urt_map_insert(context, map, &key, &texts);
        text_release(context, key);
    }
    map = urt_map_without(context, map, &TEXT_LITERAL("a"), &texts);
    map->references++;
    cr_expect_eq(urt_map_without(context, map, &TEXT_LITERAL("z"), &texts), map);
    Map *copy = urt_map_without(context, map, &TEXT_LITERAL("b"), &texts);
    cr_expect_not_null(urt_map_find_text(map, text_of("b")));
    urt_map_operations.release(context, &map, &texts);
    cr_expect_null(urt_map_find_text(copy, text_of("b")));
    cr_expect_eq(urt_map_find_text(copy, text_of("c")), map_entry(copy, 0));
    urt_map_operations.release(context, &copy, &texts);
}

TEST_IN_CONTEXT(map, as_a_queue_has_no_gap_in_front_and_shrinks) {
    enum { COUNT = 5000 };
    Map *map = urt_map_new(context, &words);
    for (int64_t key = 0; key < COUNT; key++)
        urt_map_insert(context, map, &key, &words);
    int64_t wrong = 0;
    for (int64_t key = 0; key < 4 * COUNT; key++) {
        wrong += !map_entry(map, 0) || urt_map_find_word(map, key) != map_entry(map, 0);
        urt_map_remove(context, map, &key, &words);
        if (key < 3 * COUNT)
            urt_map_insert(context, map, &(int64_t){key + COUNT}, &words);
    }
    cr_expect_eq(wrong, 0);
    cr_expect_eq(map->used, 0);
    cr_expect_leq(map->capacity, 8);
    urt_map_free(context, map, &words);
}

static void miss_a_long_key(Context *context) {
    urt_map_fail_key(context, 1, &TEXT_LITERAL("first line\nsecond line"), &texts);
}

Test(map, names_a_missing_key_in_one_line) {
    expect_error(miss_a_long_key, "no key \"first line...\"");
}

// The most slots that a probe for any key of the map passes.
static size_t longest_probe(const Map *map) {
    size_t longest = 0, mask = 2 * (size_t)map->capacity - 1;
    for (size_t at = 0; at <= mask; at++) {
        size_t length = (at - (map->slots[at].hash >> map->shift)) & mask;
        if (map->slots[at].hash && length > longest)
            longest = length;
    }
    return longest;
}

TEST_IN_CONTEXT(map, keys_in_even_steps_do_not_crowd) {
    static const int64_t steps[] = {1, -1, 10, 377, 1000, 1024, 65536, 832040, INT64_C(1) << 40};
    for (size_t which = 0; which < sizeof steps / sizeof *steps; which++) {
        Map *map = urt_map_new(context, &words);
        for (int64_t count = 0; count < 20000; count++)
            urt_map_insert(context, map, &(int64_t){count * steps[which]}, &words);
        cr_expect_leq(longest_probe(map), which < 2 ? 2 : 500, "steps of %ld", steps[which]);
        urt_map_free(context, map, &words);
    }
}

TEST_IN_CONTEXT(map, tells_texts_apart_by_each_byte_and_by_length) {
    enum { LONGEST = 40 };
    Map *map = urt_map_new(context, &texts);
    int64_t wrong = 0;
    for (size_t length = 0; length <= LONGEST; length++) {
        for (size_t changed = 0; changed <= length; changed++) {
            char bytes[LONGEST + 1] = {0};
            bytes[changed] = 1;
            Text key = urt_text_from_bytes(context, bytes, length);
            wrong += urt_map_find_text(map, key) != NULL;
            const char *entry = urt_map_insert(context, map, &key, &texts);
            wrong += urt_map_find_text(map, text_view(bytes, length)) != entry;
            text_release(context, key);
        }
    }
    cr_expect_eq(wrong, 0);
    cr_expect_eq(map->count, (LONGEST + 1) * (LONGEST + 2) / 2);
    urt_map_free(context, map, &texts);
}
