// The built-in functions on texts and on lists of texts. frontend/builtins/ says what each does.
#ifndef URO_RUNTIME_TEXT_TEXT_FUNCTIONS_H
#define URO_RUNTIME_TEXT_TEXT_FUNCTIONS_H

#include "runtime/core/value.h"

// hot/text.c
bool urt_text_contains(Text text, Text part);
bool urt_text_starts_with(Text text, Text part);
bool urt_text_ends_with(Text text, Text part);

// text_parts.c
int64_t urt_text_index_of(Text text, Text part);
int64_t urt_text_year(Text text);
Text urt_text_trim(Text text);
Text urt_text_substring_from(Text text, int64_t from);
Text urt_text_substring(Text text, int64_t from, int64_t length);
Text urt_text_after(Text text, Text part);
Text urt_text_before(Text text, Text part);
Text urt_path_full_name(Text path);
Text urt_path_name(Text path);
Text urt_path_extension(Text path);

// text_unicode.c
Text urt_text_normalize(Context *context, Text text);
Text urt_text_casefold(Context *context, Text text);

// text_edit.c
Text urt_text_upper(Context *context, Text text);
Text urt_text_lower(Context *context, Text text);
Text urt_text_digits(Context *context, Text text);
Text urt_text_letters(Context *context, Text text);
Text urt_text_replace(Context *context, Text text, Text old, Text replacement);
Text urt_text_repeat(Context *context, Text text, int64_t times);
Text urt_text_fill(Context *context, Text text, int64_t width);

// text_natural.c
Text urt_text_natural(Context *context, Text text);

// text_split.c
List *urt_text_split(Context *context, Text text, Text separator);
void urt_text_split_open(Context *context, Cursor *cursor, Text text, Text separator);
bool urt_text_split_next(Context *context, Cursor *cursor, Text *element);
void urt_text_split_close(Context *context, Cursor *cursor);
Text urt_text_field_at(Context *context, Site site, Text text, Text separator, int64_t position);
Text urt_text_word_at(Context *context, Site site, Text text, int64_t position);
List *urt_text_words(Context *context, Text text);
void urt_text_words_open(Context *context, Cursor *cursor, Text text);
bool urt_text_words_next(Context *context, Cursor *cursor, Text *element);
void urt_text_words_close(Context *context, Cursor *cursor);

// text_lists.c
Text urt_texts_join(Context *context, List *texts, Text separator);
Text urt_texts_concatenate(Context *context, List *texts);
Text urt_texts_common_beginning(List *texts);
Text urt_texts_common_ending(List *texts);
int64_t urt_texts_longest(List *texts);
int64_t urt_texts_shortest(List *texts);

#endif
