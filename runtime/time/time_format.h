// Times written and read by strftime patterns. The C library's functions are not used: they follow
// the locale, pass over unknown directives and accept dates that do not exist.
#ifndef URO_RUNTIME_TIME_TIME_FORMAT_H
#define URO_RUNTIME_TIME_TIME_FORMAT_H

#include "runtime/core/value.h"

// Takes `text` over and returns it with the formatted instant added.
Text urt_instant_append_formatted(Context *context, Text text, Instant instant, Text pattern);

// Built-in functions, described in frontend/builtins/format.def

Text urt_time_format(Context *context, Time time, Text pattern);
Text urt_time_format_date(Context *context, Time time, Text style);
Text urt_time_format_clock(Context *context, Time time, Text style);

Text urt_instant_format(Context *context, Instant instant, Text pattern);
Text urt_instant_format_date(Context *context, Instant instant, Text style);
Text urt_instant_format_clock(Context *context, Instant instant, Text style);

bool urt_time_parse(Context *context, Text text, Time *result);
bool urt_time_parse_pattern(Context *context, Text text, Text pattern, Time *result);

#endif
