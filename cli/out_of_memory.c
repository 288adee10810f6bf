// LLVM cannot go on after an allocation fails, and aborts unless a handler ends the process first.
// The handlers belong to the whole process, so it is the command that sets them, not the library.
#include "cli/out_of_memory.h"

#include "cli/report.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// Neither is in a C API, so they are declared by their C++ symbols: `std::set_new_handler` serves
// LLVM's objects, and `llvm::install_bad_alloc_error_handler` the containers that call `malloc`.
typedef void NewHandler(void);
typedef void MallocHandler(void *data, const char *reason, bool wants_report);
NewHandler *set_new_handler(NewHandler *handler) __asm__("_ZSt15set_new_handlerPFvvE");
void set_malloc_handler(MallocHandler *handler, void *data) __asm__(
    "_ZN4llvm31install_bad_alloc_error_handlerEPFvPvPKcbES0_");

static _Noreturn void give_up(void) {
    report_failure("out of memory while compiling the script");
    fflush(NULL);
    _Exit(URO_COMPILE_ERROR);
}

static _Noreturn void give_up_on_malloc(void *data, const char *reason, bool wants_report) {
    (void)data, (void)reason, (void)wants_report;
    give_up();
}

void exit_when_llvm_lacks_memory(void) {
    set_new_handler(give_up);
    set_malloc_handler(give_up_on_malloc, NULL);
}
