// Times written and read by strftime patterns. The C library's functions are not used: they follow
// the locale, pass over unknown directives and accept dates that do not exist.
#ifndef URO_RUNTIME_TIME_TIME_FORMAT_H
#define URO_RUNTIME_TIME_TIME_FORMAT_H

#include "runtime/text/scanner.h"

// Takes `text` over and returns it with the formatted instant added.
Text urt_instant_append_formatted(Context *context, Text text, Instant instant, Text pattern);

// Reads the digits after a decimal mark, of which the first nine count.
bool urt_scan_fraction(Scanner *text, int64_t *nanoseconds);
// As `urt_time_parse_pattern`. It also tells whether the Time leaves out a fraction of a second.
bool urt_time_parse_cut(Context *context, Text text, Text pattern, Time *result, bool *is_cut);
// As `urt_instant_parse_pattern`, but false unless the text has a zone or a timestamp.
bool urt_instant_parse_zoned(Context *context, Text text, Text pattern, Instant *result);

// Built-in functions, described in frontend/builtins/format.def

Text urt_time_format(Context *context, Time time, Text pattern);
Text urt_time_format_date(Context *context, Time time, Text style);
Text urt_time_format_clock(Context *context, Time time, Text style);

Text urt_instant_format(Context *context, Instant instant, Text pattern);
Text urt_instant_format_date(Context *context, Instant instant, Text style);
Text urt_instant_format_clock(Context *context, Instant instant, Text style);

bool urt_time_parse(Context *context, Text text, Time *result);
bool urt_time_parse_pattern(Context *context, Text text, Text pattern, Time *result);
bool urt_instant_parse(Context *context, Text text, Instant *result);
bool urt_instant_parse_pattern(Context *context, Text text, Text pattern, Instant *result);

#endif
