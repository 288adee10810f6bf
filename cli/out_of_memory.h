// What the command does when LLVM cannot get memory.
#ifndef URO_CLI_OUT_OF_MEMORY_H
#define URO_CLI_OUT_OF_MEMORY_H

// From now on such a failure prints an error and exits with the status of a compile error.
void exit_when_llvm_lacks_memory(void);

#endif
