// An origin never changes once it is made, so the threads of a query can read the list.
#include "runtime/tables/origin.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/core/heap.h"
#include "runtime/tables/state.h"

// A loop that opens one file again and again finds its columns among the newest.
enum { NEWEST = 256, MOST_ORIGINS = (1 << (64 - ORIGIN_LINE_BITS)) - 1 };

typedef struct Origin {
    const struct Origin *older;
    uint64_t number; // from 1
    char place[];
} Origin;

// The oldest lies behind this, and the resource frees them all.
typedef struct {
    Resource resource;
    TablesState *state;
} Keeper;

static void free_origins(Resource *resource) {
    TablesState *state = ((Keeper *)resource)->state;
    while (state->origins) {
        const Origin *older = state->origins->older;
        free((void *)state->origins);
        state->origins = older;
    }
    free(resource);
}

static void *allocate(Context *context, size_t size) {
    void *memory = malloc(size);
    if (!memory)
        urt_fail_out_of_memory(context);
    return memory;
}

static bool has_keeper(const Context *context) {
    for (const Resource *resource = context->resources; resource; resource = resource->next)
        if (resource->close == free_origins)
            return true;
    return false;
}

uint64_t urt_new_origin(Context *context, const char *place) {
    TablesState *state = tables_of(context);
    const Origin *known = state->origins;
    for (int i = 0; known && i < NEWEST; i++, known = known->older)
        if (strcmp(known->place, place) == 0)
            return known->number << ORIGIN_LINE_BITS;
    if (state->origin_count == MOST_ORIGINS)
        return 0;
    if (!has_keeper(context)) {
        Keeper *keeper = allocate(context, sizeof *keeper);
        *keeper = (Keeper){{free_origins, NULL}, state};
        // It goes last, after every query whose threads may be reading the list.
        Resource **end = &context->resources;
        while (*end)
            end = &(*end)->next;
        *end = &keeper->resource;
    }
    Origin *origin = allocate(context, sizeof *origin + strlen(place) + 1);
    *origin = (Origin){state->origins, ++state->origin_count};
    memcpy(origin->place, place, strlen(place) + 1);
    state->origins = origin;
    return origin->number << ORIGIN_LINE_BITS;
}

#define ADVICE "; test it with `is none`, or give a fallback with `otherwise`"

void urt_fail_missing(Context *context, Site site, uint64_t origin) {
    for (const Origin *known = tables_of(context)->origins; known; known = known->older)
        if (known->number == origin >> ORIGIN_LINE_BITS)
            urt_fail_at(context, site, "line %" PRIu64 " %s: the value is missing" ADVICE,
                        origin % (UINT64_C(1) << ORIGIN_LINE_BITS), known->place);
    urt_fail_at(context, site, "this value is missing" ADVICE);
}
