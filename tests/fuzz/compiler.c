// Fuzzes the compiler from source to LLVM's verifier. An input is compiled as a script and as an
// embedded expression. Each must be refused with an error or lower to valid IR. Nothing is run.
#include <llvm-c/Analysis.h>

#include "frontend/check/check.h"
#include "ir/analysis/explain.h"
#include "ir/lower/lower.h"
#include "jit/script.h"
#include "jit/target.h"
#include "runtime/host/foreign.h"
#include "tests/fuzz/fuzz.h"

#define INPUTS "n: Number, i: Integer, r: Real, s: Text, t: Time, l: List<Number>, o: Number?"

// The linker sends `run_deep_task` here. Under AddressSanitizer its thread would take longer to
// start than the compiler takes to run, and inputs this short need no deep stack.
uro_status run_here(uro_script *script, Task *task, void *data) __asm__("__wrap_run_deep_task");

uro_status run_here(uro_script *script, Task *task, void *data) {
    return run_task(script, task, data);
}

// The checker would load whichever library an `extern` names. Here none is loaded, and each has
// every function whose name begins with a letter from `a` on.
void *pretend_to_find(const char *library, const char *symbol,
                      char *reason) __asm__("__wrap_urt_foreign_find");

void *pretend_to_find(const char *library, const char *symbol, char *reason) {
    snprintf(reason, FOREIGN_REASON_SIZE, "`%s` has no function `%s`", library, symbol);
    return *symbol >= 'a' ? reason : NULL;
}

static void lower_and_verify(uro_script *script, LowerOptions options) {
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiscardValueNames(context, !options.show_casts);
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("fuzz", context);
    set_module_target(module);
    OptimisationLog log = {.unit = &script->unit, .keeps_remarks = true};
    // Without folding, the lowering gets the operations on constants too.
    Optimisations left_out = options.optimise ? 0 : 1U << OPTIMISATION_FOLD;
    lower_program(analyse_script(script, &log, left_out), &log, options, module);
    REQUIRE(explain_program(&log, script->program));
    if (script->unit.error_count == 0)
        REQUIRE(!LLVMVerifyModule(module, LLVMPrintMessageAction, NULL));
    LLVMContextDispose(context);
}

static uro_status lower_task(uro_script *script, void *data) {
    bool is_odd = *(const size_t *)data % 2;
    REQUIRE(describe_program(&script->unit, script->program));
    EntryPointRequest entry = {.function = script->program->expression,
                               .entry_symbol = "expression"};
    LowerOptions options = {.entry_points = &entry, .entry_point_count = entry.function != NULL};
    options.show_casts = options.debug_info = is_odd;
    options.with_main = !entry.function;
    lower_and_verify(script, options);
    options.optimise = true;
    options.show_casts = options.with_main = false;
    options.is_interruptible = is_odd;
    lower_and_verify(script, options);
    return URO_OK;
}

static void examine(uro_script *script, size_t size) {
    REQUIRE(script);
    if (uro_check(script) == URO_OK)
        REQUIRE(run_task(script, lower_task, &size) == URO_OK);
    else
        REQUIRE(uro_check(script) == URO_COMPILE_ERROR);
    uro_free(script);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uro_options options = {.allow = ~0U};
    examine(uro_compile("fuzz.uro", (const char *)data, size, &options), size);
    char *terminated = strndup((const char *)data, size);
    examine(uro_compile_expression(INPUTS, terminated, &options), size);
    free(terminated);
    return 0;
}
