// A batch kernel has a speculative loop where its expression allows one, unless that is off.
#include "ir/batch/plan.h"
#include "ir/lower/lower.h"
#include "tests/unit/middle.h"

static bool has_speculative_loop(const char *expression, Optimisations off) {
    enum { SPECULATIVE_FIELD = 1 };
    Unit unit = {.host = {.is_expression = true, .prelude = "function f(price: Number) {}\n"}};
    OptimisationLog log = {.unit = &unit, .off = off};
    const Analysis *analysis = analyse_source(&log, expression);
    ColumnFormat format = {.kind = COLUMN_DECIMAL, .width = 16, .scale = 2};
    BatchPlan plan = {"kernel", &format, 4};
    LLVMContextRef llvm = LLVMContextCreate();
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("test", llvm);
    lower_program(analysis, &log, (LowerOptions){.optimise = true, .batch = &plan}, module);
    LLVMValueRef kernel = LLVMGetInitializer(LLVMGetNamedGlobal(module, plan.symbol));
    bool has_loop = !LLVMIsNull(LLVMGetAggregateElement(kernel, SPECULATIVE_FIELD));
    LLVMContextDispose(llvm);
    arena_free(&unit.arena);
    return has_loop;
}

Test(batch_kernel, is_speculative_unless_switched_off) {
    cr_expect(has_speculative_loop("round(price * (1 + 19 / 100), 2)", 0));
    cr_expect(!has_speculative_loop("price * 1.19", 1U << OPTIMISATION_VECTOR_BATCH));
    cr_expect(!has_speculative_loop("sqrt(price)", 0));
}
