// Keeps account of the time that each phase takes. One clock runs, and ending a phase charges it
// with the time since the last one ended.
#include "jit/phase.h"

#include "jit/script.h"

#include <time.h>

static double read_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void start_phases(uro_script *script) {
    script->phases.start = read_clock();
}

void end_phase(uro_script *script, uro_phase phase) {
    double now = read_clock();
    script->phases.seconds[phase] += now - script->phases.start;
    script->phases.start = now;
}

double uro_seconds(const uro_script *script, uro_phase phase) {
    return (unsigned)phase < URO_PHASE_COUNT ? script->phases.seconds[phase] : 0;
}
