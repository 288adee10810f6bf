// Lists and the hash table.
#include "runtime/collections/list.h"
#include "runtime/collections/map.h"
#include "runtime/text/text_functions.h"
#include "tests/unit/support.h"

static const Shape *const texts = &urt_text_shape;
static const ShapePart text_part = {.shape = &urt_text_shape};
static const Shape list_shape = {&urt_list_operations, sizeof(List *), "List", 1, &text_part};
static const ShapePart entry_parts[] = {{&urt_integer_shape, NULL, 0}, {&urt_text_shape, NULL, 8}};
static const Shape map_shape = {&urt_map_operations, sizeof(Map *), "Map", 2, entry_parts};

// The words are on the heap, so a wrong count shows as a leak or a fault.
static List *list_of(Context *context, const char *words) {
    Text text = urt_text_from_bytes(context, words, strlen(words));
    List *list = urt_text_words(context, text);
    text_release(context, text);
    return list;
}

// Takes the list over.
static void expect_list(Context *context, List *list, const char *expected) {
    expect_text(context, urt_list_operations.append(context, (Text){0}, &list, &list_shape),
                expected);
    list_release(context, list, texts);
}

TEST_IN_CONTEXT(list, a_shared_list_is_copied_before_a_change) {
    List *list = list_of(context, "a b c");
    expect_list(context, urt_list_reverse(context, list_retained(list), texts), "[c, b, a]");
    expect_list(context, urt_list_drop_front(context, list_retained(list), 2, texts), "[c]");
    expect_list(context, urt_list_remove_all(context, list_retained(list), list, texts), "[]");
    expect_list(context, list_push_text(context, list_retained(list), text_of("d")),
                "[a, b, c, d]");
    expect_list(context, urt_list_drop_front(context, list, 1, texts), "[b, c]");
}

TEST_IN_CONTEXT(list, both_ends_agree_with_an_array_and_the_block_stays_in_proportion) {
    enum { TURNS = 20000 };
    static int64_t model[2 * TURNS];
    const Shape *shape = &urt_integer_shape;
    int64_t start = TURNS, end = TURNS, most = 0, removed;
    List *list = urt_list_new(context, 0, shape);
    uint64_t state = 3;
    for (int64_t turn = 0; turn < TURNS; turn++) {
        List *one = urt_list_of(context, &turn, 1, shape);
        uint64_t choice = next_random(&state) % (start < end ? 6 : 3);
        if (choice == 0) {
            list = urt_list_prepend_all(context, list, one, shape);
            model[--start] = turn;
        } else if (choice < 3) {
            list = urt_list_append_all(context, list, one, shape);
            model[end++] = turn;
        } else if (choice == 3) {
            urt_list_remove_at(context, &list, 0, &removed, shape);
            cr_assert_eq(removed, model[start++]);
        } else if (choice == 4) {
            list = urt_list_keep_back(context, list, end - ++start, shape);
        } else {
            list = urt_list_keep_front(context, list, --end - start, shape);
        }
        list_release(context, one, shape);
        most = end - start > most ? end - start : most;
        if (list->count != end - start || list->gap + list->capacity > 5 * most + 4 ||
            memcmp(list_elements(list), model + start, (size_t)list->count * sizeof *model) != 0)
            cr_assert_fail("turn %ld", turn);
    }
    list_release(context, list, shape);
}

TEST_IN_CONTEXT(list, a_constant_is_never_written) {
    static const List constant = {0};
    expect_list(context, list_push_text(context, (List *)&constant, text_of("a")), "[a]");
}

TEST_IN_CONTEXT(list, a_list_can_be_its_own_operand) {
    List *list = list_of(context, "a b c d e");
    expect_list(context, urt_list_append_all(context, list, list, texts),
                "[a, b, c, d, e, a, b, c, d, e]");
    list = list_of(context, "a b");
    expect_list(context, urt_list_remove_all(context, list, list, texts), "[]");
}

TEST_IN_CONTEXT(list, removing_few_or_many) {
    const char *unwanted[] = {"a c", "a c 1 2 3 4 5 6 7 8"};
    for (int index = 0; index < 2; index++) {
        List *list = list_of(context, "a b c a d c c e a"),
             *out = list_of(context, unwanted[index]);
        expect_list(context, urt_list_remove_all(context, list, out, texts), "[b, d, e]");
        list_release(context, out, texts);
    }
}

static void read_outside(Context *context) {
    urt_list_fail_index(context, 1, (Number){-4, 0}, 3);
}

static void make_too_long(Context *context) {
    urt_list_new(context, LIST_MAX_COUNT + 1, texts);
}

Test(list, errors) {
    expect_error(read_outside, "position -4 is outside the list, which has 3 elements");
    expect_error(make_too_long, "too long");
}

TEST_IN_CONTEXT(map, agrees_with_an_array_and_keeps_the_order) {
    enum { KEYS = 300 };
    int added_at[KEYS] = {0};
    uint64_t seed = context->hash_seed = 4;
    Map *map = urt_map_new(context, &map_shape);
    for (int turn = 1; turn < 30000; turn++) {
        int64_t key = (int64_t)(next_random(&seed) % KEYS);
        bool adds = next_random(&seed) % 2, was_there = added_at[key];
        bool found = adds ? !urt_map_add_key(context, map, &key, &map_shape)
                          : urt_map_remove(context, map, &key, &map_shape);
        if (found != was_there || urt_map_has(map, &key, &map_shape) != adds)
            cr_assert_fail("turn %d", turn);
        if (adds != was_there)
            added_at[key] = adds ? turn : 0;
    }
    int latest = 0;
    for (int64_t index = 0; index < map->used; index++) {
        const int64_t *key = (const int64_t *)map_entry(map, index);
        if (key) {
            cr_assert_gt(added_at[*key], latest);
            latest = added_at[*key];
        }
    }
    cr_expect_leq(map->capacity, 4 * KEYS);
    urt_map_free(context, map, &map_shape);
}

static void put(Context *context, Map *map, int64_t key, const char *value) {
    char *entry = urt_map_insert(context, map, &key, &map_shape);
    Text *text = (Text *)(entry + entry_parts[1].offset);
    *text = urt_text_append(context, *text, text_of(value));
}

TEST_IN_CONTEXT(map, equality_ignores_the_order) {
    const Operations *operations = &urt_map_operations;
    Map *one = urt_map_new(context, &map_shape), *other = urt_map_new(context, &map_shape);
    put(context, one, 1, "a");
    put(context, one, 2, "b");
    put(context, other, 2, "b");
    put(context, other, 1, "a");
    cr_expect(operations->equal(&one, &other, &map_shape));
    cr_expect_eq(operations->hash(&one, 5, &map_shape), operations->hash(&other, 5, &map_shape));
    put(context, other, 1, "c");
    cr_expect_not(operations->equal(&one, &other, &map_shape));
    expect_text(context, operations->append(context, (Text){0}, &other, &map_shape),
                "[2 => b, 1 => ac]");
    operations->release(context, &one, &map_shape);
    operations->release(context, &other, &map_shape);
}
