// Keeps account of the time that each phase takes. One clock runs, and ending a phase charges it
// with the time since the last one ended.
#include "jit/phase.h"

#include "jit/script.h"

void start_phases(uro_script *script) {
    script->phases.start = steady_seconds();
}

void end_phase(uro_script *script, uro_phase phase) {
    double now = steady_seconds();
    script->phases.seconds[phase] += now - script->phases.start;
    script->phases.start = now;
}

double uro_seconds(const uro_script *script, uro_phase phase) {
    return (unsigned)phase < URO_PHASE_COUNT ? script->phases.seconds[phase] : 0;
}
