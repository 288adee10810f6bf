// `format` of a text, a Number and a Real. A `_by` function takes the word of a FormatSpec, which
// the compiler has made of a constant format.
#ifndef URO_RUNTIME_TEXT_FORMAT_H
#define URO_RUNTIME_TEXT_FORMAT_H

#include "runtime/core/context.h"
#include "runtime/text/format_spec.h"

// ---- format.c

Text urt_text_format(Context *context, Text text, Text format);
Text urt_text_format_by(Context *context, Text text, int64_t word);

// A format with a fault is a run-time error.
FormatSpec urt_need_format(Context *context, Text format, bool is_for_text);

// Makes a Text of the spec's width around a body of so many bytes and characters, and gives where
// that is to be written. `sign` is a character or 0.
char *urt_pad(Context *context, FormatSpec spec, char sign, size_t bytes, size_t characters,
              Text *padded);

// ---- format_number.c

Text urt_number_format(Context *context, Number number, Text format);
Text urt_number_format_by(Context *context, Number number, int64_t word);
Text urt_real_format(Context *context, double real, Text format);
Text urt_real_format_by(Context *context, double real, int64_t word);

#endif
