// Messages for people, on standard error.
#ifndef URO_CLI_REPORT_H
#define URO_CLI_REPORT_H

#include "include/uro.h"

// Prints an error that is about no place in a script, and returns false.
__attribute__((format(printf, 1, 2))) bool report_failure(const char *format, ...);

__attribute__((format(printf, 1, 2))) void report_caution(const char *format, ...);

// Prints a hint for the error before it.
__attribute__((format(printf, 1, 2))) void report_advice(const char *format, ...);

// Fits the `report` of `uro_options`.
void report_diagnostic(const uro_diagnostic *diagnostic, void *data);

// Prints the time of each phase that the script went through.
void report_time(const uro_script *script);

#endif
