// Runs one function of a script for a host.
#include "runtime/entry.h"

void urt_fail_interrupted(Context *context, Site site) {
    urt_fail_at(context, site, "the run was stopped");
}
