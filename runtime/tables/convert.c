// Turns a cell into the value that its target wants, in whatever way it is spelled.
#include "runtime/tables/target.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/core/ascii.h"
#include "runtime/number/number.h"
#include "runtime/number/real.h"
#include "runtime/time/duration.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"
#include "runtime/time/time_format.h"

const char *urt_convert_number(const Target *target, Number number, void *value) {
    if (target->kind == TARGET_INTEGER)
        return urt_number_to_whole(number, value) ? NULL : "is no Integer";
    if (target->kind == TARGET_REAL)
        *(double *)value = urt_number_to_double(number);
    else
        *(Number *)value = number;
    return NULL;
}

static const char *convert_number(const Binding *binding, const Target *target, Text cell,
                                  void *value) {
    Readings readings = urt_read_number(cell);
    bool is_ambiguous;
    const Spelled *spelled = urt_choose_reading(&readings, target->survey->numbers, &is_ambiguous);
    if (is_ambiguous)
        return "can be read in two ways; give the option `decimal = \".\"` or `decimal = \",\"`";
    if (!readings.ways)
        return target->kind == TARGET_REAL && urt_real_parse(cell, value) ? NULL : "is no Number";
    if (!spelled)
        return "does not have the decimal mark of its column; the option `decimal` names that";
    if (readings.is_code && !binding->is_declared)
        return "would lose digits as a Number";
    return urt_convert_number(target, spelled->number, value);
}

static const char *convert_time(Context *context, const Binding *binding, const Target *target,
                                Text cell, void *value, bool *has_fraction) {
    Text pattern = binding->table->options[OPTION_DATES];
    bool is_instant = target->kind == TARGET_INSTANT;
    if (pattern.length &&
        (is_instant ? urt_instant_parse_zoned(context, cell, pattern, value)
                    : urt_time_parse_cut(context, cell, pattern, value, has_fraction)))
        return NULL;
    Readings readings = urt_read_time(cell);
    bool is_ambiguous;
    const Spelled *spelled = urt_choose_reading(&readings, target->survey->times, &is_ambiguous);
    if (is_ambiguous)
        return "can be read in two ways; give the option `dates`, such as `dates = \"%d/%m/%Y\"`";
    if (!spelled && readings.ways)
        return "does not have the day and the month in the order of its column; the option `dates` "
               "names that";
    if (!spelled)
        return is_instant       ? "is no Instant"
               : pattern.length ? "is no Time of the pattern `dates`"
                                : "is no Time";
    if (readings.has_zone != is_instant)
        return is_instant ? "has no zone, as an Instant must"
                          : "has a zone, so it is an Instant and no Time";
    *has_fraction = !is_instant && instant_nanoseconds(spelled->instant);
    memcpy(value, &spelled->instant, (size_t)target->shape->size);
    return NULL;
}

static bool is_word(Text cell, const char *word) {
    return cell.length == strlen(word) && ascii_are_alike(cell.bytes, word, cell.length);
}

static const char *convert_logic(Text cell, bool *value) {
    int logic = urt_read_logic(cell);
    *value = logic == 1 || is_word(cell, "1") || is_word(cell, "yes");
    return *value || logic == 0 || is_word(cell, "0") || is_word(cell, "no") ? NULL : "is no Logic";
}

// A member that is written just so comes before one in another case.
static const char *convert_member(const Shape *shape, Text cell, int64_t *value) {
    const char *complaint = "is no member of its enumeration";
    for (const ShapePart *member = shape->parts; member < shape->parts + shape->part_count;
         member++) {
        if (is_word(cell, member->name) &&
            (complaint || !memcmp(cell.bytes, member->name, cell.length))) {
            *value = member->offset;
            complaint = NULL;
        }
    }
    return complaint;
}

const char *urt_convert_cell(Context *context, const Binding *binding, const Target *target,
                             Text cell, void *value, bool *has_fraction) {
    switch (target->kind) {
    case TARGET_LOGIC:
        return convert_logic(cell, value);
    case TARGET_TIME:
    case TARGET_INSTANT:
        return convert_time(context, binding, target, cell, value, has_fraction);
    case TARGET_DURATION:
        return urt_duration_parse(cell, value) ? NULL : "is no Duration";
    case TARGET_ENUM:
        return convert_member(target->shape, cell, value);
    default:
        return convert_number(binding, target, cell, value);
    }
}

void urt_describe_misfit(char *message, const Binding *binding, const Target *target, int64_t line,
                         const Text *cell, const char *complaint) {
    if (cell && binding->table->format == FORMAT_CSV && text_equal(*cell, target->survey->title))
        complaint = "repeats the header; `rows([PATH, ...])` reads several files";
    bool needs_advice = cell && !binding->is_declared && !strchr(complaint, '`');
    (void)snprintf(message, LONGEST_MESSAGE, "line %" PRId64 " of %s, %s: %s%s%s%s", line,
                   binding->table->input.name.bytes, target->label,
                   cell ? urt_quote_cell(*cell).text : "", cell ? " " : "", complaint,
                   needs_advice
                       ? "; the type was told from the first rows, and `rows(...) as NAME` "
                         "takes it from a record instead"
                       : "");
}
