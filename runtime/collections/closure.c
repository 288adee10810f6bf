// Making and freeing function values. One can capture another, in a chain of any length, so they
// are freed in a loop: a closure that dies while another is being freed waits behind that one.
#include "runtime/collections/closure.h"

#include "runtime/collections/freeing.h"
#include "runtime/core/heap.h"
#include "runtime/text/text.h"

static size_t closure_size(const Shape *captured) {
    return sizeof(Closure) + (size_t)captured->size;
}

Closure *urt_closure_new(Context *context, void (*code)(void), const Shape *captured) {
    Closure *closure = urt_allocate(context, closure_size(captured));
    *closure = (Closure){.references = 1, .code = code, .captured = captured};
    return closure;
}

void urt_function_free(Context *context, Closure *closure, const Shape *shape) {
    (void)shape;
    Closure *current = freeing_of(context)->closure;
    if (current) {
        closure->next_to_free = current->next_to_free;
        current->next_to_free = closure;
        return;
    }
    while (closure) {
        freeing_of(context)->closure = closure;
        shape_release(context, closure + 1, closure->captured);
        Closure *next = closure->next_to_free;
        urt_free(context, closure, closure_size(closure->captured));
        closure = next;
    }
    freeing_of(context)->closure = NULL;
}

static void retain_function(const void *value, const Shape *shape) {
    (void)shape;
    Closure *closure = *(Closure *const *)value;
    if (closure && closure->references)
        closure->references++;
}

static void release_function(Context *context, const void *value, const Shape *shape) {
    Closure *closure = *(Closure *const *)value;
    if (!closure || !closure->references)
        return;
    if (--closure->references == 0)
        urt_function_free(context, closure, shape);
}

static Text append_function(Context *context, Text text, const void *value, const Shape *shape) {
    (void)value;
    return text_append_string(context, text, shape->name);
}

const Operations urt_function_operations = {
    .retain = retain_function,
    .release = release_function,
    .append = append_function,
};
