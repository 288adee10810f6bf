// A file's name may hold control characters, which a terminal would obey. Texts carry no mark of
// where they came from, so a walk notes such names, and printing to a terminal looks for them.
#ifndef URO_RUNTIME_FILES_ESCAPE_H
#define URO_RUNTIME_FILES_ESCAPE_H

#include "runtime/core/context.h"

typedef struct OddName OddName;

// The text with each control character spelled as in a '...' literal. From malloc, or NULL.
char *urt_escape_controls(Text text);

// Notes the last part of the path, if it has a control character.
void urt_odd_names_note(Files *files, Text path);
void urt_odd_names_free(OddName *names);
// The text with the control characters of noted names escaped, and all others as they are.
Text urt_escape_odd_names(Context *context, Text text);

#endif
