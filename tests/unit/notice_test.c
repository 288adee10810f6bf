// Every built-in that is given a long text or list must notice an interrupt on its way through it.
// Some pages of that argument are protected. Touching one near either end cancels the run, and
// touching the one in the middle after that shows that the function has not looked.
#include "tests/unit/support.h"

#include <signal.h>
#include <sys/mman.h>

#include "frontend/signature.h"
#include "ir/rewrite/c_type.h"
#include "ir/rewrite/runtime_symbols.h"
#include "runtime/collections/list.h"
#include "runtime/collections/map.h"

enum { PAGE = 4096, SIZE = 128 * PAGE, EDGE = 8 * PAGE, MOST_ARGUMENTS = 8 };

// These go over an argument in one piece, but only to copy, compare, search or hash its bytes, or
// to count references. Each is a C function and the position of that argument.
static const char *const at_memory_speed[] = {
    // Searching
    "like 1",
    "number_from_text 1",
    "text_contains 1",
    "text_contains 2",
    "text_index_of 1",
    "text_index_of 2",
    "text_after 1",
    "text_after 2",
    "text_before 1",
    "text_before 2",
    "text_replace 1",
    "text_replace 2",
    "text_split 1",
    "text_split 2",
    "text_field_at 1",
    "text_field_at 2",
    "path_full_name 1",
    "path_name 1",
    "path_extension 1",
    "regex_matches 1",
    "regex_find_all 1",
    "regex_substitute 1",
    // Comparing and hashing
    "text_starts_with 1",
    "text_starts_with 2",
    "text_ends_with 1",
    "text_ends_with 2",
    "glob_matches 1",
    "regex_matches 2",
    "regex_capture 2",
    "regex_capture_named 2",
    "regex_find_all 2",
    "regex_substitute 2",
    "set_with 2",
    "map_without 2",
    // Copying and counting references
    "text_append 1",
    "text_append 2",
    "text_replace 3",
    "text_repeat 1",
    "texts_join 2",
    "list_append_all 2",
    "list_prepend_all 1",
    "list_prepend_all 2",
    "list_drop_front 1",
    "list_keep_front 1",
    "list_keep_back 1",
    "list_insert 1",
    "time_format_date 2",
    "instant_format_date 2",
    "time_format_clock 2",
    "instant_format_clock 2",
    "fail_text 1",
};

static struct {
    Context *context;
    char *start; // of the guarded pages
    bool was_touched, went_on;
} guard;

static void protect(size_t offset, size_t size, int access) {
    (void)mprotect(guard.start + offset, size, access); // it may have been freed
}

static void on_touch(int number, siginfo_t *touch, void *unused) {
    (void)unused;
    size_t offset = (size_t)((char *)touch->si_addr - guard.start) / PAGE * PAGE;
    if (offset >= SIZE)
        (void)signal(number, SIG_DFL);
    else if (offset != SIZE / 2)
        guard.was_touched = guard.context->interrupt = INTERRUPT_CANCELLED;
    else if (guard.was_touched)
        guard.went_on = true;
    protect(offset, PAGE, PROT_READ | PROT_WRITE);
}

static void set_guard(Context *context, void *bytes) {
    guard.context = context;
    guard.start = (char *)bytes + (PAGE - (uintptr_t)bytes % PAGE);
    protect(EDGE, PAGE, PROT_NONE);
    protect(SIZE / 2, PAGE, PROT_NONE);
    protect(SIZE - EDGE, PAGE, PROT_NONE);
}

static const char *const fillings[] = {"a", "é", " ", "1", "0", "%", "/", "*", "[", "ab,", "1s"};
static const char *const others[] = {"a", "aab", "", "%c", "*c*", NULL}; // NULL is a long one too
static const int64_t counts[] = {1, SIZE * 3 / 8, -SIZE * 3 / 8};

static char long_texts[COUNT_OF(fillings)][2][SIZE + PAGE];

static struct {
    const Signature *signature;
    int long_one; // among the parameters
    int filling;
    const char *other;
    int64_t count;
} trial;

static Text long_text(int copy) {
    return text_view(long_texts[trial.filling][copy], SIZE + PAGE);
}

static Text other_text(void) {
    return trial.other ? text_of(trial.other) : long_text(1);
}

static const Shape set_shape = {&urt_map_operations, sizeof(Map *), "Set", 1,
                                &(ShapePart){.shape = &urt_text_shape}};

static List *make_list(Context *context, const Type *type, bool is_long) {
    bool has_texts = element_type(type)->kind != TYPE_INTEGER;
    const Shape *shape = has_texts ? &urt_text_shape : &urt_integer_shape;
    int64_t count = is_long ? (SIZE + PAGE) / shape->size : 2;
    List *list = urt_list_new(context, count + 2, shape);
    list->count = count;
    for (int64_t i = 0; i < count; i++)
        if (has_texts)
            ((Text *)list_elements(list))[i] = text_of(fillings[trial.filling]);
        else
            ((int64_t *)list_elements(list))[i] = 1;
    if (is_long)
        set_guard(context, list_elements(list));
    return list;
}

typedef union {
    Text text;
    List *list;
    Map *map;
    int64_t words[2];
} Slot;

// `T` is Text.
static Slot make_argument(Context *context, const Type *type, bool is_long) {
    if (type->kind == TYPE_LIST)
        return (Slot){.list = make_list(context, type, is_long)};
    if (type->kind == TYPE_SET) {
        Map *set = urt_map_new(context, &set_shape);
        urt_map_add_key(context, set, &TEXT_LITERAL("a"), &set_shape);
        return (Slot){.map = set};
    }
    if (type->kind != TYPE_ANY && type_storage(type) != STORAGE_TEXT)
        return (Slot){.words = {type->kind == TYPE_COUNT ? trial.count : 1}};
    if (is_long)
        set_guard(context, long_texts[trial.filling][0]);
    return (Slot){.text = is_long ? long_text(0) : other_text()};
}

// By the convention of frontend/builtin.h.
static void call_builtin(Context *context) {
    const Signature *signature = trial.signature;
    const Builtin *row = signature->builtin;
    context->checks_leaks = false;
    Slot slots[MOST_ARGUMENTS] = {0}, result;
    void *addresses[MOST_ARGUMENTS], *result_address = &result;
    ffi_type *types[MOST_ARGUMENTS] = {&ffi_type_pointer, &ffi_type_uint64};
    void *values[MOST_ARGUMENTS] = {(void *)&context, &context->site};
    unsigned count = row->flags & BUILTIN_PURE ? 0 : row->flags & BUILTIN_SITE ? 2 : 1;
    for (int i = 0; i < signature->parameters.count; i++, count++) {
        const Parameter *parameter = &signature->parameters.items[i];
        slots[i] = make_argument(context, parameter->type, i == trial.long_one);
        addresses[i] = &slots[i];
        bool is_by_address = parameter->is_ref || parameter->type->kind == TYPE_ANY;
        types[count] = is_by_address || is_collection(parameter->type) ? &ffi_type_pointer
                                                                       : type_in_c(parameter->type);
        values[count] = is_by_address ? (void *)&addresses[i] : &slots[i];
    }
    bool is_written =
        signature->result->kind == TYPE_ANY || signature->result->kind == TYPE_VARIANT;
    if (is_written) {
        types[count] = &ffi_type_pointer;
        values[count++] = (void *)&result_address;
    }
    const Shape *shape = strstr(row->signature, "Set<") ? &set_shape : &urt_text_shape;
    types[count] = &ffi_type_pointer; // a function without `T` does not look
    values[count++] = (void *)&shape;
    ffi_cif interface;
    cr_assert_eq(ffi_prep_cif(&interface, FFI_DEFAULT_ABI, count, &ffi_type_void, types), FFI_OK);
    ffi_call(&interface, FFI_FN(find_runtime_symbol(row->symbol)), NULL, values);
}

static bool has_parameter(const Signature *signature, TypeKind kind) {
    for (int i = 0; i < signature->parameters.count; i++)
        if (i != trial.long_one && signature->parameters.items[i].type->kind == kind)
            return true;
    return false;
}

static int interrupted_count;

static bool goes_on_in_trial(void) {
    guard.was_touched = guard.went_on = false;
    Outcome outcome = run_in_context(call_builtin);
    protect(0, SIZE, PROT_READ | PROT_WRITE);
    interrupted_count += strstr(outcome.error, "cancelled") != NULL;
    return guard.went_on;
}

// Leaves the trial that showed it.
static bool goes_on(const Signature *signature, int position) {
    trial.signature = signature;
    trial.long_one = position;
    bool has_others = has_parameter(signature, TYPE_TEXT) || has_parameter(signature, TYPE_ANY);
    for (trial.filling = 0; trial.filling < COUNT_OF(fillings); trial.filling++)
        for (int other = 0; other < (has_others ? COUNT_OF(others) : 1); other++)
            for (int i = 0; i < (has_parameter(signature, TYPE_COUNT) ? COUNT_OF(counts) : 1);
                 i++) {
                trial.other = others[other];
                trial.count = counts[i];
                if (goes_on_in_trial())
                    return true;
            }
    return false;
}

static bool is_excused(const char *name) {
    for (int i = 0; i < COUNT_OF(at_memory_speed); i++)
        if (strcmp(at_memory_speed[i], name) == 0)
            return true;
    return false;
}

// The compiler writes the loops of forms itself. What needs a permission waits for the system, and
// has tests of its own. So have the two that take a table's row.
static bool can_be_called(const Builtin *row) {
    return !(row->flags & (BUILTIN_FORM | BUILTIN_NATIVE)) && !builtin_capabilities(row) &&
           !strstr(row->symbol, "csv_cell") && !strstr(row->symbol, "table_put");
}

Test(notice, all_builtins, .timeout = 300) {
    for (int i = 0; i < COUNT_OF(fillings); i++)
        for (size_t at = 0; at < SIZE + PAGE; at++)
            long_texts[i][0][at] = long_texts[i][1][at] = fillings[i][at % strlen(fillings[i])];
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_touch, .sa_flags = SA_SIGINFO}, NULL);
    Arena arena = {0};
    Types types;
    types_start(&types, &arena);
    for (const Builtin *row = builtins; row < builtins + builtin_count; row++) {
        const Signature *signature = read_signature(&types, row);
        for (int i = 0; can_be_called(row) && i < signature->parameters.count; i++) {
            const Type *type = signature->parameters.items[i].type;
            if (type->kind != TYPE_LIST && type->kind != TYPE_ANY && type->kind != TYPE_TEXT &&
                type->kind != TYPE_BYTES)
                continue;
            const char *name = arena_format(&arena, "%s %d", row->symbol + strlen("urt_"), i + 1);
            if (goes_on(signature, i))
                cr_expect(is_excused(name), "%s goes on through `%s`s, with `%s` and %ld", name,
                          fillings[trial.filling], trial.other ? trial.other : "more", trial.count);
            else
                cr_expect(!is_excused(name), "%s needs no excuse", name);
        }
    }
    cr_expect_gt(interrupted_count, 500);
    arena_free(&arena);
}
