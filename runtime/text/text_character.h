// Single characters of a text, and their code points. bookmark.h makes positions cheap.
#ifndef URO_RUNTIME_TEXT_TEXT_CHARACTER_H
#define URO_RUNTIME_TEXT_TEXT_CHARACTER_H

#include "runtime/core/context.h"

// Built-in functions, described in frontend/builtins/text.def
int64_t urt_text_measure(Context *context, Site site, Text text);
Text urt_text_at(Context *context, Site site, Text text, int64_t position);
Text urt_text_character_at(Context *context, Site site, Text text, int64_t position);
int64_t urt_text_code_point(Context *context, Site site, Text text);
Text urt_text_rest_at(Context *context, Site site, Text text, int64_t from);
Text urt_text_part_at(Context *context, Site site, Text text, int64_t from, int64_t length);
Text urt_text_character(Context *context, int64_t code);
List *urt_text_characters(Context *context, Text text);
void urt_text_characters_open(Context *context, Cursor *cursor, Text text);
bool urt_text_characters_next(Context *context, Cursor *cursor, Text *element);
void urt_text_characters_close(Context *context, Cursor *cursor);

// The code point of a text of one character. For any other the first gives -1, and the second an
// error about a range.
int64_t urt_text_character_code(Text text);
int64_t urt_text_range_end(Context *context, Text text);

// The slow paths of the first four built-in functions.
int64_t urt_text_measure_walking(Context *context, Text text);
Text urt_text_at_walking(Context *context, Site site, Text text, int64_t position);
Text urt_text_character_at_walking(Context *context, Site site, Text text, int64_t position);
int64_t urt_text_code_point_wide(Context *context, Site site, Text text);

#endif
