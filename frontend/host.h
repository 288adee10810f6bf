// What a program that embeds Uro says about the script that it compiles.
#ifndef URO_FRONTEND_HOST_H
#define URO_FRONTEND_HOST_H

#include <stdbool.h>

// What a script may be kept from doing.
typedef enum {
    CAPABILITY_OUTPUT = 1 << 0,
    CAPABILITY_INPUT = 1 << 1,
    CAPABILITY_FILES = 1 << 2,
    CAPABILITY_SLEEP = 1 << 3,
    CAPABILITY_EXTERN = 1 << 4,
    CAPABILITY_RUN = 1 << 5,
} Capability;

// All zeros is an ordinary script that may do anything.
typedef struct {
    unsigned forbidden; // Capabilities
    // The script's last statement is a value, and the script is a function that gives it.
    bool is_expression;
    // Declarations that stand before the script, in its own language, or NULL. For an expression
    // the first is a function with an empty body, which gives the inputs and may give the result.
    const char *prelude;
} HostSettings;

#endif
