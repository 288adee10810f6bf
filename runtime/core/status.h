// How a run ends. These are also the exit statuses of a built program.
#ifndef URO_RUNTIME_CORE_STATUS_H
#define URO_RUNTIME_CORE_STATUS_H

enum {
    RUN_SUCCESS = 0,
    RUN_ERROR = 1,
    RUN_WRONG_USAGE = 3,
    RUN_LEAKED = 70, // a fault of the compiler, found only where `checks_leaks` is set
};

#endif
