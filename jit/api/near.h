// Puts a small function's code beside the program that is going to call it.
#ifndef URO_JIT_API_NEAR_H
#define URO_JIT_API_NEAR_H

#include "jit/script.h"

// Returns room for the object near `caller`, or NULL if there is none or it would gain nothing.
void *reserve_near(const uro_script *script, Output object, const void *caller);

// As `load_object`, into that room. The object may refer only to the runtime.
void *load_near(uro_script *script, Output object, const char *symbol, void *room);

// Unmaps the room, which may be NULL.
void free_near(void *room);

#endif
