// Makes and reads a host's values. A collection or record that a call gave is not copied: its two
// words are its address and its Shape, and its parts are looked up as the host asks for them.
#include "jit/api/value.h"

#include "jit/api/fraction.h"
#include "jit/api/input.h"
#include "runtime/collections/abridge.h"
#include "runtime/collections/list.h"
#include "runtime/collections/map.h"
#include "runtime/host/run.h"
#include "runtime/number/complex.h"
#include "runtime/number/decimal.h"
#include "runtime/number/rational.h"
#include "runtime/number/real.h"
#include "runtime/text/bytes_value.h"
#include "runtime/time/calendar.h"
#include "runtime/time/duration.h"
#include "runtime/time/instant.h"

#include <math.h>

static const Shape *const scalar_shapes[] = {
    [URO_NONE] = &urt_none_shape,         [URO_LOGIC] = &urt_logic_shape,
    [URO_INTEGER] = &urt_integer_shape,   [URO_NUMBER] = &urt_number_shape,
    [URO_REAL] = &urt_real_shape,         [URO_TIME] = &urt_time_shape,
    [URO_DURATION] = &urt_duration_shape, [URO_INSTANT] = &urt_instant_shape,
    [URO_TEXT] = &urt_text_shape,         [URO_RATIONAL] = &urt_rational_shape,
    [URO_COMPLEX] = &urt_complex_shape,   [URO_BYTES] = &urt_bytes_shape,
};

static uro_type type_of_shape(const Shape *shape) {
    for (int type = 0; type < COUNT_OF(scalar_shapes); type++)
        if (shape == scalar_shapes[type])
            return (uro_type)type;
    if (shape->operations == &urt_list_operations)
        return URO_LIST;
    if (shape->operations == &urt_record_operations)
        return URO_RECORD;
    return shape->part_count == 2 ? URO_MAP : shape->part_count == 1 ? URO_SET : URO_NONE;
}

static bool has_parts(uro_type type) {
    return type >= URO_LIST && type <= URO_RECORD;
}

// An enumeration's shape has each member's value in place of an offset.
static uro_value member_value(int64_t value, const Shape *shape) {
    for (int64_t i = 0; i < shape->part_count; i++)
        if (shape->parts[i].offset == value)
            return uro_words(URO_ENUM, (uintptr_t)shape->parts[i].name, (uint64_t)value);
    return uro_none();
}

uro_value value_at(const void *address, const Shape *shape) {
    if (shape->operations == &urt_variant_operations) {
        const ShapePart *member = variant_member(address, shape);
        return value_at((const char *)address + member->offset, member->shape);
    }
    if (shape->operations == &urt_enum_operations)
        return member_value(*(const int64_t *)address, shape);
    uro_value value = {.type = type_of_shape(shape)};
    if (has_parts(value.type))
        return (uro_value){value.type, true, {{(uintptr_t)address, (uintptr_t)shape}}};
    if (value.type == URO_TEXT)
        return uro_text_of_length(((const Text *)address)->bytes, ((const Text *)address)->length);
    if (value.type != URO_NONE)
        memcpy(&value.as, address, (size_t)shape->size);
    if (value.type == URO_INSTANT)
        value.as.instant.offset = instant_offset(*(const Instant *)address);
    return value;
}

static const void *address_in(uro_value opaque) {
    return (const void *)opaque.as.words[0];
}

static const Shape *shape_in(uro_value opaque) {
    return (const Shape *)opaque.as.words[1];
}

size_t uro_count(uro_value value) {
    if (!has_parts(value.type))
        return 0;
    if (!value.is_opaque)
        return value.as.list.count;
    if (value.type == URO_RECORD)
        return (size_t)shape_in(value)->part_count;
    return (size_t)(value.type == URO_LIST ? (*(List *const *)address_in(value))->count
                                           : (*(Map *const *)address_in(value))->count);
}

// Only a map with gaps has to be searched.
static uro_value part_of_entry(uro_value value, size_t index, const ShapePart *part) {
    const Map *map = *(Map *const *)address_in(value);
    int64_t at = map->used == map->count ? (int64_t)index : 0;
    for (size_t passed = (size_t)at; !map_entry(map, at) || passed++ < index;)
        at++;
    return value_at(map_entry(map, at) + part->offset, part->shape);
}

uro_value uro_element(uro_value value, size_t index) {
    if (index >= uro_count(value))
        return uro_none();
    if (!value.is_opaque)
        return value.as.list.items ? value.as.list.items[index] : uro_none();
    const ShapePart *parts = shape_in(value)->parts;
    if (value.type == URO_RECORD)
        return value_at((const char *)address_in(value) + parts[index].offset, parts[index].shape);
    if (value.type == URO_LIST)
        return value_at(list_at(*(List *const *)address_in(value), (int64_t)index, parts->shape),
                        parts->shape);
    return part_of_entry(value, index, &parts[value.type == URO_MAP]);
}

uro_value uro_key(uro_value value, size_t index) {
    if (!value.is_opaque || value.type == URO_LIST || index >= uro_count(value))
        return uro_none();
    const ShapePart *parts = shape_in(value)->parts;
    return value.type == URO_RECORD ? uro_text(parts[index].name)
                                    : part_of_entry(value, index, parts);
}

uro_value uro_field(uro_value record, const char *name) {
    if (record.type == URO_RECORD && record.is_opaque && name)
        for (size_t i = 0; i < uro_count(record); i++)
            if (strcmp(shape_in(record)->parts[i].name, name) == 0)
                return uro_element(record, i);
    return uro_none();
}

static uro_value number_value(Number number) {
    return number.scale == NUMBER_FAILED
               ? uro_none()
               : uro_words(URO_NUMBER, (uint64_t)number.coefficient, number.scale);
}

uro_value uro_decimal(int64_t coefficient, int scale) {
    if (scale >= 0 && scale <= NUMBER_MAX_SCALE)
        return number_value((Number){coefficient, (uint64_t)scale});
    return number_value(
        urt_decimal_pack((Decimal){magnitude_of(coefficient), -(int64_t)scale, coefficient < 0}));
}

uro_value uro_number_from_text(const char *text) {
    Number number;
    return text && urt_number_parse(text, strlen(text), &number) ? number_value(number)
                                                                 : uro_none();
}

uro_value uro_number_from_double(double real) {
    return isfinite(real) ? number_value(urt_real_finite_to_number(real)) : uro_none();
}

uro_value uro_time_from_fields(int year, int month, int day, int hour, int minute, int second) {
    if (!calendar_has_date(day, month, year) || !calendar_has_clock(hour, minute, second))
        return uro_none();
    Date date = {(uint32_t)year, (uint32_t)month, (uint32_t)day};
    return uro_time(calendar_midnight(date) + calendar_clock_seconds(hour, minute, second));
}

double uro_to_double(uro_value value) {
    Number number;
    if (value.type == URO_REAL)
        return value.as.real;
    return read_number(&value, &number) ? urt_number_to_double(number) : NAN;
}

bool uro_to_decimal(uro_value value, int scale, int64_t *coefficient) {
    Number number;
    if (!read_number(&value, &number))
        return false;
    Decimal decimal = decimal_of(number);
    decimal.exponent += scale;
    Number scaled = urt_decimal_pack(decimal);
    return scaled.scale != NUMBER_FAILED && number_is_zero(scaled) == number_is_zero(number) &&
           urt_number_to_whole(scaled, coefficient);
}

bool uro_to_time_fields(uro_value value, uro_time_fields *fields) {
    if (value.type != URO_TIME || !is_ready(&value))
        return false;
    Date date = calendar_date(value.as.time);
    int second = (int)calendar_second_of_day(value.as.time);
    *fields = (uro_time_fields){(int)date.year,
                                (int)date.month,
                                (int)date.day,
                                second / SECONDS_PER_HOUR,
                                second % SECONDS_PER_HOUR / SECONDS_PER_MINUTE,
                                second % SECONDS_PER_MINUTE};
    return true;
}

typedef struct {
    const void *address;
    const Shape *shape;
    char *buffer;
    size_t room, length;
} Writing;

// Writing needs memory and may fail, so it is a call like any other, in a context of its own.
static void write_value(Context *context, const Argument *unused, void *data) {
    (void)unused;
    Writing *writing = data;
    writing->length = urt_value_abridge(context, writing->address, writing->shape, writing->buffer,
                                        writing->room);
}

// Puts the value in the runtime's form. False if it has none.
static bool make_writable(uro_value *value) {
    if (value->type == URO_NUMBER) {
        Number number;
        if (!read_number(value, &number))
            return false;
        *value = number_value(number);
        return true;
    }
    if (value->type == URO_RATIONAL)
        return !reduce_fraction(&value->as.rational);
    if (value->type == URO_COMPLEX)
        return true;
    if (value->type == URO_BYTES) {
        uro_byte_string bytes = value->as.bytes;
        *value = uro_bytes(bytes.length ? (const void *)bytes.data : "", bytes.length);
        return value->as.bytes.data && bytes.length <= TEXT_MAX_LENGTH;
    }
    if (value->type == URO_ENUM) {
        if (!value->as.member.name)
            return false;
        *value = uro_text(value->as.member.name);
    }
    if (value->type == URO_TEXT && !value->as.text.length)
        *value = uro_text("");
    if (value->type == URO_INSTANT)
        return is_valid_instant(value->as.instant);
    return value->is_opaque || value->type == URO_NONE || is_ready(value);
}

ptrdiff_t uro_to_text(uro_value value, char *buffer, size_t size) {
    if (size)
        buffer[0] = '\0';
    if (!make_writable(&value))
        return -1;
    Writing writing = {value.is_opaque ? address_in(value) : &value.as,
                       value.is_opaque ? shape_in(value) : scalar_shapes[value.type], buffer,
                       size ? size - 1 : 0, 0};
    EntryPoint entry_point = {.body = write_value,
                              .flags = value.is_opaque ? ENTRY_POINT_RECURSES : 0};
    Context context;
    urt_context_open(&context);
    bool written = urt_call(&context, &entry_point, NULL, &writing) == RUN_SUCCESS;
    urt_context_close(&context);
    if (size)
        buffer[writing.length < size ? writing.length : size - 1] = '\0';
    return written ? (ptrdiff_t)writing.length : -1;
}
