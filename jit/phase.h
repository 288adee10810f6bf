// How long each phase of a compilation has taken.
#ifndef URO_JIT_PHASE_H
#define URO_JIT_PHASE_H

#include "include/uro.h"

typedef struct {
    double seconds[URO_PHASE_COUNT];
    double start; // of the phase in progress
} Phases;

// Each call of the library starts the clock, and says when a phase has ended.
void start_phases(uro_script *script);
void end_phase(uro_script *script, uro_phase phase);

#endif
