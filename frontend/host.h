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
    CAPABILITY_ENVIRONMENT = 1 << 6,
} Capability;

// Which tables the compiler may look into for their columns. The first is only files whose paths
// are constant. For a check, one that it cannot look into is a warning.
typedef enum { SAMPLING_CONSTANT, SAMPLING_FOR_RUN, SAMPLING_FOR_CHECK } Sampling;

// All zeros is an ordinary script that may do anything.
typedef struct {
    unsigned forbidden; // Capabilities
    // The script's last statement is a value, and the script is a function that gives it.
    bool is_expression;
    bool is_session;
    // Declarations that stand before the script, in its own language, or NULL. For an expression
    // the first is a function with an empty body, which gives the inputs and may give the result.
    const char *prelude;

    Sampling sampling;
    const char *const *arguments; // for SAMPLING_FOR_RUN, ending in NULL
    const char *start_directory;
} HostSettings;

#endif
