// What a program that embeds Uro says about the script that it compiles.
#ifndef URO_FRONTEND_HOST_H
#define URO_FRONTEND_HOST_H

#include <stdbool.h>

// What a script may be kept from doing.
typedef enum {
    POWER_OUTPUT = 1 << 0,
    POWER_INPUT = 1 << 1,
    POWER_FILES = 1 << 2,
    POWER_SLEEP = 1 << 3,
    POWER_EXTERN = 1 << 4,
} Power;

// All zeros is an ordinary script that may do anything.
typedef struct {
    unsigned forbidden; // Powers
    // The script's last statement is a value, and the script is a function that gives it.
    bool is_expression;
    // Declarations that stand before the script, in its own language, or NULL. For an expression
    // the first is a function with an empty body, which gives the inputs and may give the result.
    const char *prelude;
} HostSettings;

#endif
