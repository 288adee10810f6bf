// Gathers the rows of builtins/ into one table.
#include "frontend/builtin.h"

#include <string.h>

#define ROW(names, signature, symbol, flags, help) {TOPIC, names, signature, #symbol, flags, help},

const Builtin builtins[] = {
#define TOPIC "Operators"
#include "frontend/builtins/operator.def"
#undef TOPIC
#define TOPIC "Numbers"
#include "frontend/builtins/fold.def"
#include "frontend/builtins/number.def"
#undef TOPIC
#define TOPIC "Integers"
#include "frontend/builtins/integer.def"
#undef TOPIC
#define TOPIC "Reals"
#include "frontend/builtins/real.def"
#undef TOPIC
#define TOPIC "Rationals"
#include "frontend/builtins/rational.def"
#undef TOPIC
#define TOPIC "Complex numbers"
#include "frontend/builtins/complex.def"
#undef TOPIC
#define TOPIC "Bytes"
#include "frontend/builtins/bytes.def"
#undef TOPIC
#define TOPIC "Texts"
#include "frontend/builtins/text.def"
#undef TOPIC
#define TOPIC "Patterns"
#include "frontend/builtins/pattern.def"
#undef TOPIC
#define TOPIC "Lists, maps and sets"
#include "frontend/builtins/collection.def"
#include "frontend/builtins/list.def"
#undef TOPIC
#define TOPIC "Times"
#include "frontend/builtins/time.def"
#undef TOPIC
#define TOPIC "Durations"
#include "frontend/builtins/duration.def"
#undef TOPIC
#define TOPIC "Instants"
#include "frontend/builtins/instant.def"
#undef TOPIC
#define TOPIC "Formats"
#include "frontend/builtins/format.def"
#include "frontend/builtins/layout.def"
#undef TOPIC
#define TOPIC "Files"
#include "frontend/builtins/files.def"
#undef TOPIC
#define TOPIC "Tables"
#include "frontend/builtins/tables.def"
#undef TOPIC
#define TOPIC "Input and the system"
#include "frontend/builtins/statement.def"
#include "frontend/builtins/system.def"
#undef TOPIC
#define TOPIC "File commands"
#include "frontend/builtins/commands.def"
#undef TOPIC
};

const int builtin_count = sizeof builtins / sizeof *builtins;

int builtin_name_length(const char *names) {
    bool is_operator = strncmp(names, "operator ", strlen("operator ")) == 0;
    return (int)(is_operator ? strlen(names) : strcspn(names, "/"));
}

bool builtin_has_name(const Builtin *builtin, const char *name) {
    for (const char *at = builtin->names;; at++) {
        size_t length = (size_t)builtin_name_length(at);
        if (strncmp(at, name, length) == 0 && name[length] == '\0')
            return true;
        at += length;
        if (*at == '\0')
            return false;
    }
}
