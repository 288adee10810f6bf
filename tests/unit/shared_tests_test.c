// Which tests of a dictionary column are shared, and that a kernel with them stays speculative.
#include "ir/batch/shared_tests.h"
#include "ir/lower/lower.h"
#include "tests/unit/middle.h"

typedef struct {
    int64_t test_counts[3];
    bool is_speculative;
} Outcome;

static Outcome outcome_of(const char *expression, bool has_dictionaries) {
    enum { SPECULATIVE_FIELD = 1 };
    Unit unit = {.host = {.is_expression = true,
                          .prelude = "function f(a: Text, b: Text, n: Integer) {}\n"}};
    OptimisationLog log = {.unit = &unit};
    const Analysis *analysis = analyse_source(&log, expression);
    ColumnFormat text = {.kind = COLUMN_TEXT, .width = 4, .is_dictionary = has_dictionaries};
    BatchPlan plan = {.symbol = "kernel",
                      .columns = (ColumnFormat[]){text, text, {.kind = COLUMN_SIGNED, .width = 8}}};
    Outcome outcome;
    share_tests(analysis, plan.columns, outcome.test_counts);
    LLVMContextRef llvm = LLVMContextCreate();
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("test", llvm);
    lower_program(analysis, &log, (LowerOptions){.optimise = true, .batch = &plan}, module);
    LLVMValueRef kernel = LLVMGetInitializer(LLVMGetNamedGlobal(module, plan.symbol));
    outcome.is_speculative = !LLVMIsNull(LLVMGetAggregateElement(kernel, SPECULATIVE_FIELD));
    LLVMContextDispose(llvm);
    arena_free(&unit.arena);
    return outcome;
}

Test(shared_tests, are_the_largest_that_read_one_dictionary) {
    const struct {
        const char *expression;
        int64_t of_a, of_b;
    } cases[] = {
        {"a = 'x' or a like 'y%'", 1, 0},
        {"a = 'x' or n > 1 or a like 'y%' or b = ''", 2, 1},
        {"a = b", 0, 0},
        {"length(a) > n", 0, 0},
        {"length(a) > random(1, 9)", 0, 0},
        {"known = a = 'x'; known and n > 1", 1, 0},
        {"a = 'x' ? n : 0", 1, 0},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome = outcome_of(cases[i].expression, true);
        cr_expect_eq(outcome.test_counts[0], cases[i].of_a, "%s", cases[i].expression);
        cr_expect_eq(outcome.test_counts[1], cases[i].of_b, "%s", cases[i].expression);
        cr_expect_eq(outcome.test_counts[2], 0, "%s", cases[i].expression);
    }
}

Test(shared_tests, leave_the_rest_of_a_rule_to_the_speculative_loop) {
    const char *rule = "n * 2 > 5 and upper(a) matches '^A+$' and b = 'x'";
    cr_expect(outcome_of(rule, true).is_speculative);
    cr_expect(!outcome_of(rule, false).is_speculative);
}
