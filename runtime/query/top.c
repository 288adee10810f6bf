// `order by ... first N` over a file. Candidates gather until there are about twice as many as are
// wanted, and a sort then drops the rest. From then on an element is a candidate only if it comes
// before the last that was kept, which for most takes one comparison.
#include "runtime/collections/copy.h"
#include "runtime/collections/optional.h"
#include "runtime/core/bytes.h"
#include "runtime/core/heap.h"
#include "runtime/number/number.h"
#include "runtime/query/summary.h"

enum { SLACK = 256 };

typedef struct {
    Summary summary;
    List *plan; // a copy
    int64_t wanted;
    List *candidates, *positions;
    bool is_full; // the first `wanted` candidates are in order
} Top;

static const int64_t *directions(const Top *top) {
    return list_elements(top->plan);
}

// A tie is lost by the later element.
static bool comes_before(const Top *top, const char *input, const char *kept) {
    for (int64_t i = 0; i < top->plan->count; i++) {
        const ShapePart *key = &top->summary.input->parts[i + 1];
        const Shape *shape = shape_inside(key->shape);
        const void *one = value_inside(input + key->offset, shape != key->shape);
        const void *other = value_inside(kept + key->offset, shape != key->shape);
        if (!one != !other)
            return !other;
        int order = one ? shape->operations->compare(one, other, shape) : 0;
        if (order)
            return directions(top)[i] ? order > 0 : order < 0;
    }
    return false;
}

static List *column_of(Context *context, const List *records, const Shape *record, int64_t field) {
    const ShapePart *part = &record->parts[field];
    List *values = urt_list_new(context, records->count, part->shape);
    for (; values->count < records->count; values->count++) {
        void *value = list_at(values, values->count, part->shape);
        bytes_copy(value, (char *)list_at(records, values->count, record) + part->offset,
                   (size_t)part->shape->size);
        shape_retain(value, part->shape);
    }
    return values;
}

static void drop_losers(Context *context, Top *top) {
    const Shape *input = top->summary.input, *word = &urt_integer_shape;
    int64_t count = top->plan->count + 1;
    SortKey *keys = urt_allocate(context, (size_t)count * sizeof *keys);
    for (int64_t i = 0; i + 1 < count; i++)
        keys[i] = (SortKey){column_of(context, top->candidates, input, i + 1),
                            input->parts[i + 1].shape, directions(top)[i]};
    keys[count - 1] = (SortKey){list_retained(top->positions), word, false};
    top->candidates =
        urt_list_sort_missing_last(context, top->candidates, input, count, keys, top->wanted);
    top->positions =
        urt_list_sort_missing_last(context, top->positions, word, count, keys, top->wanted);
    for (int64_t i = 0; i < count; i++)
        list_release(context, keys[i].values, keys[i].shape);
    urt_free(context, keys, (size_t)count * sizeof *keys);
    top->is_full = top->candidates->count == top->wanted;
}

// Returns the candidate, which has yet to own its parts.
static void *add_candidate(Context *context, Top *top, const void *element, int64_t position) {
    const Shape *input = top->summary.input;
    top->candidates = urt_list_grow(context, top->candidates, input);
    top->positions = urt_list_grow(context, top->positions, &urt_integer_shape);
    ((int64_t *)list_elements(top->positions))[top->positions->count++] = position;
    return memcpy(list_at(top->candidates, top->candidates->count++, input), element,
                  (size_t)input->size);
}

static void take(Context *context, Summary *summary, const List *batch, int64_t position) {
    Top *top = (Top *)summary;
    const Shape *input = summary->input;
    for (int64_t i = 0; top->wanted && i < batch->count; i++) {
        const char *element = list_at(batch, i, input);
        if (top->is_full &&
            !comes_before(top, element, list_at(top->candidates, top->wanted - 1, input)))
            continue;
        void *candidate = add_candidate(context, top, element, position + i);
        shape_retain(candidate, input);
        urt_value_keep(context, candidate, input);
        if ((top->candidates->count - SLACK) / 2 >= top->wanted)
            drop_losers(context, top);
    }
}

static void merge(Context *context, Summary *summary, const Summary *other) {
    const Top *more = (const Top *)other;
    const int64_t *positions = list_elements(more->positions);
    for (int64_t i = 0; i < more->candidates->count; i++)
        urt_value_adopt(context,
                        add_candidate(context, (Top *)summary,
                                      list_at(more->candidates, i, other->input), positions[i]),
                        other->input);
}

static List *finish(Context *context, Summary *summary) {
    Top *top = (Top *)summary;
    drop_losers(context, top);
    List *elements = column_of(context, top->candidates, summary->input, 0);
    list_release(context, top->candidates, summary->input);
    list_release(context, top->positions, &urt_integer_shape);
    list_release(context, top->plan, &urt_integer_shape);
    urt_free(context, top, sizeof *top);
    return elements;
}

static Summary *clone(Context *context, const Summary *summary) {
    const Top *top = (const Top *)summary;
    return urt_top_open(context, top->plan, summary->input, top->wanted);
}

Summary *urt_top_open(Context *context, List *plan, const Shape *input, int64_t wanted) {
    const Shape *word = &urt_integer_shape;
    Top *top = urt_allocate(context, sizeof *top);
    *top =
        (Top){.summary = {take, clone, merge, finish, input, 0}, .wanted = wanted > 0 ? wanted : 0};
    top->plan = urt_list_append_all(context, urt_list_new(context, 0, word), plan, word);
    top->candidates = urt_list_new(context, 0, input);
    top->positions = urt_list_new(context, 0, word);
    return &top->summary;
}
