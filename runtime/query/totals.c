#include "runtime/query/totals.h"

#include "runtime/collections/copy.h"
#include "runtime/collections/map.h"
#include "runtime/collections/optional.h"
#include "runtime/core/bytes.h"
#include "runtime/core/heap.h"
#include "runtime/number/real.h"
#include "runtime/query/exact_sum.h"
#include "runtime/query/extreme.h"

typedef struct {
    int64_t count;
    double total;
} RealSum;

static bool is_sum(Total total) {
    return total == TOTAL_SUM || total == TOTAL_AVERAGE;
}

static bool is_extreme(Total total) {
    return total == TOTAL_MIN || total == TOTAL_MAX;
}

static bool is_of_numbers(const TotalPlan *plan) {
    return plan->shape == &urt_number_shape;
}

static size_t state_size(const TotalPlan *plan) {
    if (is_sum(plan->total))
        return is_of_numbers(plan) ? sizeof(ExactSum) : sizeof(RealSum);
    if (is_extreme(plan->total))
        return is_of_numbers(plan) ? sizeof(NumberExtreme) : sizeof(Extreme);
    return sizeof(int64_t); // or a List or a Map
}

int64_t urt_plan_total(TotalPlan *plans, int64_t index, Total total, const ShapePart *argument,
                       const ShapePart *result, int64_t offset) {
    TotalPlan *plan = &plans[index];
    *plan = (TotalPlan){.total = total,
                        .has_own_state = true,
                        .state = offset,
                        .argument = argument->offset,
                        .is_optional = total != TOTAL_ROWS && shape_is_optional(argument->shape),
                        .shape = shape_inside(argument->shape),
                        .result = result};
    plan->element.shape = plan->shape;
    plan->set = (Shape){&urt_map_operations, sizeof(Map *), "Set", 1, &plan->element};
    for (const TotalPlan *other = plans; is_sum(total) && other < plan; other++) {
        if (is_sum(other->total) && other->argument == plan->argument) {
            plan->has_own_state = false;
            plan->state = other->state;
            return offset;
        }
    }
    return offset + (int64_t)state_size(plan);
}

// ---- One value. These borrow it.

static inline void add_number(Context *context, const TotalPlan *plan, void *state,
                              const void *value) {
    (void)plan;
    sum_add(context, state, *(const Number *)value);
}

static inline void add_real(Context *context, const TotalPlan *plan, void *state,
                            const void *value) {
    (void)context, (void)plan;
    RealSum *sum = state;
    sum->count++;
    sum->total += *(const double *)value;
}

static inline void count_one(Context *context, const TotalPlan *plan, void *state,
                             const void *value) {
    (void)context, (void)plan, (void)value;
    ++*(int64_t *)state;
}

static void offer_extreme(Context *context, const TotalPlan *plan, void *state, const void *value) {
    urt_extreme_offer(context, state, value, plan->shape, plan->total == TOTAL_MIN);
}

static inline void offer_least(Context *context, const TotalPlan *plan, void *state,
                               const void *value) {
    (void)plan;
    extreme_offer_number(context, state, *(const Number *)value, true);
}

static inline void offer_greatest(Context *context, const TotalPlan *plan, void *state,
                                  const void *value) {
    (void)plan;
    extreme_offer_number(context, state, *(const Number *)value, false);
}

static void add_to_list(Context *context, const TotalPlan *plan, void *state, const void *value) {
    const Shape *shape = plan->shape;
    List *list = *(List **)state ? *(List **)state : urt_list_new(context, 2, shape);
    if (list->count == list->capacity)
        list = urt_list_grow(context, list, shape);
    *(List **)state = list;
    void *element = list_at(list, list->count++, shape);
    bytes_copy(element, value, (size_t)shape->size);
    if (shape->operations->retain) {
        shape_retain(element, shape);
        urt_value_keep(context, element, shape);
    }
}

static void add_to_set(Context *context, const TotalPlan *plan, void *state, const void *value) {
    Map **set = (Map **)state;
    if (!*set)
        *set = urt_map_new(context, &plan->set);
    if (urt_map_add_key(context, *set, value, &plan->set) && plan->shape->part_count)
        urt_value_keep(context, map_entry(*set, (*set)->used - 1), plan->shape);
}

typedef void TakeOne(Context *context, const TotalPlan *plan, void *state, const void *value);

ALWAYS_INLINE void take_all(Context *context, const TotalPlan *plan, char *const *entries,
                            const char *inputs, int64_t stride, int64_t count, TakeOne *take) {
    const bool is_optional = plan->is_optional;
    const int64_t state = plan->state;
    inputs += plan->argument;
    for (int64_t i = 0; i < count; i++, inputs += stride)
        if (LIKELY(!is_optional || *(const int64_t *)inputs == OPTIONAL_PRESENT))
            take(context, plan, entries[i] + state, inputs + is_optional * sizeof(int64_t));
}

void urt_total_take(Context *context, const TotalPlan *plan, char *const *entries,
                    const char *inputs, int64_t stride, int64_t count) {
#define TAKE_ALL(take) take_all(context, plan, entries, inputs, stride, count, take)
    bool is_number = is_of_numbers(plan);
    if (plan->total == TOTAL_ROWS || plan->total == TOTAL_COUNT)
        TAKE_ALL(count_one);
    else if (is_sum(plan->total) && is_number)
        TAKE_ALL(add_number);
    else if (is_sum(plan->total))
        TAKE_ALL(add_real);
    else if (plan->total == TOTAL_MIN && is_number)
        TAKE_ALL(offer_least);
    else if (plan->total == TOTAL_MAX && is_number)
        TAKE_ALL(offer_greatest);
    else if (is_extreme(plan->total))
        TAKE_ALL(offer_extreme);
    else if (plan->total == TOTAL_UNIQUE)
        TAKE_ALL(add_to_set);
    else
        TAKE_ALL(add_to_list);
#undef TAKE_ALL
}

static void take_foreign(Context *context, const TotalPlan *plan, void *state, const void *value,
                         TakeOne *take) {
    const Shape *shape = plan->shape;
    if (!shape->operations->retain) {
        take(context, plan, state, value);
        return;
    }
    void *copy = memcpy(urt_allocate(context, (size_t)shape->size), value, (size_t)shape->size);
    urt_value_adopt(context, copy, shape);
    take(context, plan, state, copy);
    shape_release(context, copy, shape);
    urt_free(context, copy, (size_t)shape->size);
}

// The compiler merges no total that depends on the order of its values: a list, or any of Reals.
void urt_total_merge(Context *context, const TotalPlan *plan, char *entry, const char *other) {
    void *state = entry + plan->state;
    const void *more = other + plan->state;
    if (plan->total == TOTAL_ROWS || plan->total == TOTAL_COUNT) {
        *(int64_t *)state += *(const int64_t *)more;
    } else if (is_sum(plan->total)) {
        urt_sum_merge(context, state, more);
    } else if (is_extreme(plan->total) && is_of_numbers(plan)) {
        const NumberExtreme *theirs = more;
        if (theirs->word)
            extreme_offer_number(context, state, extreme_number(*theirs), plan->total == TOTAL_MIN);
    } else if (is_extreme(plan->total)) {
        if (((const Extreme *)more)->is_set)
            take_foreign(context, plan, state, ((const Extreme *)more)->value, offer_extreme);
    } else if (plan->total == TOTAL_UNIQUE) {
        const Map *set = *(Map *const *)more;
        for (int64_t i = 0; set && i < set->used; i++)
            take_foreign(context, plan, state, map_entry(set, i), add_to_set);
    } else {
        const List *list = *(List *const *)more;
        for (int64_t i = 0; list && i < list->count; i++)
            add_to_list(context, plan, state, list_at(list, i, plan->shape));
    }
}

// ---- Results

static void finish_sum(Context *context, const TotalPlan *plan, void *state, void *result) {
    bool divides = plan->total == TOTAL_AVERAGE;
    if (!is_of_numbers(plan)) {
        const RealSum *sum = state;
        *(double *)result = divides ? sum->total / (double)sum->count : sum->total;
        return;
    }
    Number total = urt_sum_finish(context, state), count = {sum_terms(state), 0};
    *(Number *)result = divides ? urt_number_divide(context, context->site, total, count) : total;
}

static void finish_median(Context *context, const Shape *shape, List *values, void *result) {
    int64_t count = values->count;
    values =
        urt_list_sort_first(context, values, shape, 1, &(SortKey){.shape = shape}, count / 2 + 1);
    const void *low = list_at(values, (count - 1) / 2, shape);
    const void *high = list_at(values, count / 2, shape);
    if (low == high)
        memcpy(result, low, (size_t)shape->size);
    else if (shape == &urt_real_shape)
        *(double *)result = (*(const double *)low + *(const double *)high) / 2;
    else
        *(Number *)result = urt_number_divide(
            context, context->site,
            urt_number_add(context, context->site, *(const Number *)low, *(const Number *)high),
            (Number){2, 0});
    list_release(context, values, shape);
}

// The first word of a state is 0 as long as it has had no value.
void urt_total_finish(Context *context, const TotalPlan *plan, char *entry, char *output) {
    void *state = entry + plan->state, *result = output + plan->result->offset;
    int64_t first_word = (int64_t)bytes_load_64(state);
    bool is_optional = shape_is_optional(plan->result->shape);
    if (is_optional && !first_word) {
        *(Missing *)result = (Missing){OPTIONAL_MISSING, 0};
        return;
    }
    result = make_present(result, is_optional);
    if (plan->total == TOTAL_ROWS || plan->total == TOTAL_COUNT) {
        *(Number *)result = (Number){first_word, 0};
    } else if (is_sum(plan->total)) {
        finish_sum(context, plan, state, result);
    } else if (is_extreme(plan->total) && is_of_numbers(plan)) {
        *(Number *)result = urt_extreme_finish(context, *(NumberExtreme *)state);
    } else if (is_extreme(plan->total)) {
        memcpy(result, ((Extreme *)state)->value, (size_t)plan->shape->size);
    } else if (plan->total == TOTAL_MEDIAN) {
        finish_median(context, plan->shape, *(List **)state, result);
    } else if (plan->total == TOTAL_UNIQUE) {
        *(Number *)result = (Number){first_word ? (*(Map **)state)->count : 0, 0};
        shape_release(context, state, &plan->set);
    } else {
        *(List **)result = first_word ? *(List **)state : urt_list_new(context, 0, plan->shape);
    }
}
