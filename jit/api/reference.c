// Lets a host read the table of built-ins, for help and for completion.
#include "frontend/builtin.h"
#include "frontend/check/check.h"
#include "include/uro.h"

bool uro_builtin_at(size_t index, uro_builtin *builtin) {
    for (int i = 0; i < builtin_count; i++) {
        const Builtin *row = &builtins[i];
        if (row->help && index-- == 0) {
            *builtin = (uro_builtin){row->topic, row->names, row->signature, row->help};
            return true;
        }
    }
    return false;
}

int uro_spelling_distance(const char *one, const char *other) {
    return spelling_distance(one, other);
}
