// Evaluates an expression for each row of an Arrow batch. A kernel is compiled for each combination
// of column formats that the script meets, and kept with it.
#include "jit/arrow/batch.h"

#include "ir/analysis/effects.h"
#include "jit/generate.h"
#include "jit/load.h"
#include "jit/target.h"
#include "runtime/time/time.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Kernel Kernel;
struct Kernel {
    int wanted_scale;
    BatchPlan plan;
    const BatchKernel *code;
    bool sees_world;
    Kernel *next;
};

static size_t formats_size(const Batch *batch) {
    return (size_t)batch->expression->parameters.count * sizeof(ColumnFormat);
}

// The script's lock must be held.
static bool take_known_kernel(Batch *batch) {
    for (const Kernel *kernel = batch->context->script->kernels; kernel; kernel = kernel->next) {
        if (kernel->wanted_scale == batch->scale &&
            memcmp(kernel->plan.columns, batch->formats, formats_size(batch)) == 0) {
            batch->kernel = kernel->code;
            batch->scale = kernel->plan.scale;
            batch->sees_world = kernel->sees_world;
            return true;
        }
    }
    return false;
}

static int choose_scale(uro_script *script, const Batch *batch) {
    return batch->scale != SCALE_UNKNOWN
               ? batch->scale
               : choose_result_scale(&script->unit.arena, script->program, batch->formats);
}

static uro_status compile_kernel(uro_script *script, void *data) {
    Batch *batch = data;
    if (take_known_kernel(batch))
        return URO_OK; // another thread was first
    Arena *arena = &script->unit.arena;
    Kernel *kernel = arena_allocate(arena, sizeof *kernel);
    void *formats = arena_allocate(arena, formats_size(batch) + 1);
    *kernel = (Kernel){
        .wanted_scale = batch->scale,
        .plan = {.symbol = arena_format(arena, "uro_batch_%p", (void *)kernel),
                 .columns = memcpy(formats, batch->formats, formats_size(batch)),
                 .scale = choose_scale(script, batch)},
        .next = script->kernels,
    };
    Output object = generate(script, (Request){.kind = OUTPUT_OBJECT,
                                               .cpu = HOST_CPU,
                                               .level = level_number(script),
                                               .batch = &kernel->plan});
    kernel->code = object.bytes ? load_object(script, object, kernel->plan.symbol) : NULL;
    end_phase(script, URO_PHASE_LINK);
    if (!kernel->code)
        return URO_COMPILE_ERROR;
    const Analysis *analysis = script->middle.analysis;
    kernel->sees_world = has_effect(analysis, analysis->program->expression->body,
                                    EFFECT_READS_CLOCK | EFFECT_USES_WORLD);
    script->kernels = kernel;
    take_known_kernel(batch);
    return URO_OK;
}

static uro_status find_kernel(Batch *batch) {
    uro_script *script = batch->context->script;
    lock_script(script);
    bool is_known = take_known_kernel(batch);
    unlock_script(script);
    uro_status status = is_known ? URO_OK : run_locked_task(script, compile_kernel, batch);
    return status == URO_OK ? URO_OK : refuse_as_script(batch->context, status);
}

static uro_status out_of_memory(const Batch *batch) {
    return refuse_call(batch->context, URO_RUN_ERROR, "out of memory");
}

static bool may_give_nulls(const Batch *batch) {
    bool may = has_nulls(batch->array) || batch->expression->result->type->kind == TYPE_VARIANT;
    for (int i = 0; i < batch->expression->parameters.count; i++)
        may |= batch->sources[i].has_nulls && !batch->sources[i].is_optional;
    return may && !batch->is_filter;
}

static bool allocate_results(Batch *batch) {
    size_t length = (size_t)batch->array->length;
    size_t bitmap = (length + 63) / 64 * sizeof(uint64_t);
    size_t size =
        batch->result == TYPE_LOGIC ? bitmap : length * (size_t)result_width(batch->result);
    return allocate_buffer(&batch->computed, size) &&
           (!may_give_nulls(batch) || allocate_buffer(&batch->buffers[BUFFER_VALIDITY], bitmap));
}

static void raise_interrupt(Context *runtime, const Argument *arguments, void *result) {
    (void)arguments, (void)result;
    check_interrupt(runtime);
}

// No row is to blame for a cancellation, the time limit or an error in a constant.
static uro_status report_failure(uro_context *context, const Partition *partition) {
    const Context *failed = partition->runtime;
    // A partition may have been stopped on behalf of another, so the caller's Context says why.
    if (failed == &partition->own && atomic_load(&failed->interrupt) &&
        urt_call(&context->runtime, &(EntryPoint){.body = raise_interrupt}, NULL, NULL) != 0)
        return URO_RUN_ERROR;
    bool has_row = partition->block.row >= 0 && !atomic_load(&failed->interrupt);
    int64_t row = partition->batch->first_row + partition->block_start + partition->block.row;
    char *message = NULL;
    if (has_row && asprintf(&message, "row %" PRId64 ": %s", row, failed->error_message) < 0)
        message = NULL;
    urt_set_error(&context->runtime, failed->error_site, message ? message : failed->error_message);
    free(message);
    context->failed_row = has_row ? row + 1 : 0;
    return URO_RUN_ERROR;
}

static uro_status compute_rows(Batch *batch, int threads) {
    if (!allocate_results(batch) || !open_partitions(batch, threads))
        return out_of_memory(batch);
    if (batch->array->length)
        for_each_partition(batch, compute_partition);
    for (int i = 0; i < batch->partition_count; i++)
        if (batch->partitions[i].has_failed)
            return report_failure(batch->context, &batch->partitions[i]);
    return URO_OK;
}

// All rows see one `now`. What the host has allowed beyond computing is done in the order of rows.
static uro_status compute_as_one_call(Batch *batch, int threads) {
    Context *runtime = &batch->context->runtime;
    bool had_fixed_now = runtime->clock.is_fixed;
    if (batch->sees_world) {
        runtime->clock.fixed = urt_time_now(runtime);
        runtime->clock.is_fixed = true;
        const uro_script *script = batch->context->script;
        threads = script->options.allow || script->program->has_foreign_functions ? 1 : threads;
    }
    urt_begin_call(runtime);
    uro_status status = compute_rows(batch, threads);
    urt_end_call(runtime);
    runtime->clock.is_fixed = had_fixed_now;
    return status;
}

static uro_status check_request(Batch *batch, uro_batch_options options) {
    uro_context *context = batch->context;
    uro_script *script = context->script;
    if (context->runtime.escape)
        return refuse_call(context, URO_USAGE_ERROR, "this context is already in a call");
    if (script->status != URO_OK)
        return refuse_as_script(context, script->status);
    batch->expression = script->program ? script->program->expression : NULL;
    if (!batch->expression)
        return refuse_call(context, URO_USAGE_ERROR, "a batch needs an expression, not a script");
    const Type *type = batch->expression->result->type;
    batch->result = optional_member(type)->kind;
    if (batch->is_filter && batch->result != TYPE_LOGIC)
        return refuse_call(context, URO_USAGE_ERROR, "a filter must give Logic, not %s",
                           type->name);
    if (!result_width(batch->result))
        return refuse_call(context, URO_USAGE_ERROR, "a batch cannot give %s", type->name);
    if (options.threads < 0)
        return refuse_call(context, URO_USAGE_ERROR, "the number of threads cannot be negative");
    if (options.has_scale && (options.scale < 0 || options.scale > ARROW_DECIMAL_DIGITS))
        return refuse_call(context, URO_USAGE_ERROR, "the scale must be from 0 to 38, not %d",
                           options.scale);
    if (options.first_row < 0 || options.first_row > INT64_MAX / 2)
        return refuse_call(context, URO_USAGE_ERROR, "the first row must be from 0 to 2^62 - 1");
    batch->first_row = options.first_row;
    if (batch->result == TYPE_NUMBER)
        batch->scale = options.has_scale ? options.scale : SCALE_UNKNOWN;
    size_t count = (size_t)batch->expression->parameters.count + 1;
    batch->formats = calloc(count, sizeof *batch->formats);
    batch->sources = calloc(count, sizeof *batch->sources);
    return batch->formats && batch->sources ? URO_OK : out_of_memory(batch);
}

static uro_status run_batch(Batch *batch, const struct ArrowSchema *schema,
                            const uro_batch_options *given, struct ArrowSchema *out_schema,
                            struct ArrowArray *out) {
    uro_context *context = batch->context;
    if (out_schema)
        *out_schema = (struct ArrowSchema){0};
    if (out)
        *out = (struct ArrowArray){0};
    if (!context)
        return URO_USAGE_ERROR;
    context->failed_row = 0;
    context->compile_error = NULL;
    urt_set_error(&context->runtime, 0, NULL);
    if (!schema || !batch->array || !out_schema || !out)
        return refuse_call(context, URO_USAGE_ERROR, "only the options of a batch may be NULL");

    uro_batch_options options = given ? *given : (uro_batch_options){0};
    uro_status status = check_request(batch, options);
    if (status == URO_OK)
        status = match_columns(batch, schema);
    if (status == URO_OK)
        status = find_kernel(batch);
    if (status == URO_OK)
        status = compute_as_one_call(batch, options.threads);
    if (status == URO_OK && !export_result(batch, out_schema, out))
        status = out_of_memory(batch);

    close_partitions(batch);
    free_buffer(&batch->computed);
    for (int i = 0; i < BUFFER_COUNT; i++)
        free_buffer(&batch->buffers[i]);
    free(batch->formats);
    free(batch->sources);
    return status;
}

uro_status uro_project(uro_context *context, const struct ArrowSchema *schema,
                       const struct ArrowArray *batch, const uro_batch_options *options,
                       struct ArrowSchema *out_schema, struct ArrowArray *out) {
    return run_batch(&(Batch){.context = context, .array = batch}, schema, options, out_schema,
                     out);
}

uro_status uro_filter(uro_context *context, const struct ArrowSchema *schema,
                      const struct ArrowArray *batch, const uro_batch_options *options,
                      struct ArrowSchema *out_schema, struct ArrowArray *out) {
    return run_batch(&(Batch){.context = context, .array = batch, .is_filter = true}, schema,
                     options, out_schema, out);
}

int64_t uro_failed_row(const uro_context *context) {
    return context ? context->failed_row - 1 : -1;
}
