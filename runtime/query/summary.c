#include "runtime/query/summary.h"

#include "runtime/text/text.h"

static void release_column(Context *context, const char *first, int64_t count, int64_t stride,
                           const Shape *shape) {
    if (shape->operations == &urt_record_operations) {
        for (const ShapePart *part = shape->parts; part < shape->parts + shape->part_count; part++)
            release_column(context, first + part->offset, count, stride, part->shape);
    } else if (shape->operations->release == urt_text_shape_release) {
        for (int64_t i = 0; i < count; i++)
            text_release(context, *(const Text *)(first + i * stride));
    } else if (shape_owns_memory(shape)) {
        for (int64_t i = 0; i < count; i++)
            shape->operations->release(context, first + i * stride, shape);
    }
}

void urt_batch_clear(Context *context, List *batch, const Shape *element) {
    if (batch->count)
        release_column(context, list_elements(batch), batch->count, element->size, element);
    batch->count = 0;
}

void urt_summary_take(Context *context, Summary *summary, List *batch) {
    summary->take(context, summary, batch, summary->taken);
    summary->taken += batch->count;
    urt_batch_clear(context, batch, summary->input);
}

List *urt_summary_finish(Context *context, Summary *summary) {
    return summary->finish(context, summary);
}
