// Compiled code trusts its values, so those of a host are checked here, and laid out as
// ir/lower/type.c would. A list is built as a constant, which the script copies before any change
// and never frees.
#include "jit/api/input.h"

#include "jit/api/fraction.h"
#include "runtime/collections/list.h"
#include "runtime/number/decimal.h"
#include "runtime/number/range.h"
#include "runtime/time/calendar.h"

_Static_assert(sizeof(uro_value) == sizeof(Argument) &&
                   offsetof(uro_value, as) == offsetof(Argument, words),
               "an array of values is an array of arguments");

// A host's lists may form a ring, and this runs on the host's stack.
enum { DEEPEST_INPUT = 200 };

enum { LONGEST_QUOTE = 60 };

typedef struct {
    Context *runtime;
    Arena *arena;
    int depth;
    const char *fault; // why the value is refused
} Conversion;

bool read_number(const uro_value *value, Number *number) {
    if (value->type != URO_NUMBER && value->type != URO_INTEGER)
        return false;
    *number = (Number){value->as.integer, value->type == URO_NUMBER ? value->as.number.scale : 0};
    if (number_is_small(*number))
        return true;
    Decimal decimal = decimal_of(*number);
    int length = decimal_length(decimal.magnitude);
    bool is_special = (number->scale >> 61 & 3) == 3; // an infinity, a NaN or too many digits
    if (is_special || length > DECIMAL_DIGITS ||
        (length && decimal.exponent + length - 1 < DECIMAL_MIN_ORDER) ||
        number->scale >> DECIMAL_EXPONENT_SHIFT == 0) // most likely a scale that is too large
        return false;
    *number = urt_decimal_pack(decimal);
    return number->scale != NUMBER_FAILED;
}

static size_t aligned(size_t offset, size_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

static size_t alignment_of(const Type *type) {
    if (type_storage(type) != STORAGE_STRUCT)
        return type_storage(type) == STORAGE_BYTE ? 1 : sizeof(int64_t);
    FOR_EACH (field, type->parts)
        if (alignment_of(field->type) > 1)
            return sizeof(int64_t);
    return 1;
}

static size_t stored_size(const Type *type) {
    size_t size = 0;
    if (type->kind == TYPE_NONE)
        return 0;
    switch (type_storage(type)) {
    case STORAGE_NONE:
        return 0;
    case STORAGE_BYTE:
        return 1;
    case STORAGE_WORD:
    case STORAGE_DOUBLE:
    case STORAGE_COUNTED:
        return sizeof(int64_t);
    case STORAGE_STRUCT:
        FOR_EACH (field, type->parts)
            size = aligned(size, alignment_of(field->type)) + stored_size(field->type);
        return aligned(size, alignment_of(type));
    case STORAGE_TAGGED:
        FOR_EACH (member, type->parts) {
            size_t member_size = stored_size(member->type);
            size = member_size > size ? member_size : size;
        }
        return sizeof(int64_t) + aligned(size ? size : 1, sizeof(int64_t));
    default:
        return 2 * sizeof(int64_t);
    }
}

static const char *name_of(uro_type type) {
    static const char *const names[] = {
        "none",       "a Logic",    "an Integer",
        "a Number",   "a Real",     "a Time",
        "a Duration", "an Instant", "a Text",
        "a List",     "a Set",      "a Map",
        "a record",   "a variant",  "a Rational",
        "a Complex",  "Bytes",      "a member of an enumeration",
    };
    return (unsigned)type < URO_FUNCTION ? names[type] : "a value of no known type";
}

static bool refuse(Conversion *conversion, const char *fault) {
    conversion->fault = fault;
    return false;
}

static bool refuse_type(Conversion *conversion, const uro_value *value, const Type *type) {
    return refuse(conversion, arena_format(conversion->arena, "expected %s, but got %s", type->name,
                                           name_of(value->type)));
}

static bool convert(Conversion *conversion, const uro_value *value, const Type *type, char *to);

static bool convert_part(Conversion *conversion, const uro_value *whole, size_t index,
                         const Type *type, char *to) {
    if (++conversion->depth > DEEPEST_INPUT)
        return refuse(conversion, "it is nested too deeply");
    uro_value part = uro_element(*whole, index);
    bool is_converted = convert(conversion, &part, type, to);
    if (conversion->depth > DEEPEST_INPUT)
        return false;
    conversion->depth--;
    return is_converted ||
           refuse(conversion, arena_format(conversion->arena, "%s %zu: %s",
                                           whole->type == URO_LIST ? "element" : "field", index,
                                           conversion->fault));
}

static bool convert_list(Conversion *conversion, const uro_value *value, const Type *type,
                         char *to) {
    size_t count = uro_count(*value), size = stored_size(element_type(type));
    if (count > LIST_MAX_COUNT)
        return refuse(conversion, "the list is too long");
    List *list = arena_allocate(conversion->arena, sizeof *list + count * size);
    list->count = list->capacity = (int64_t)count;
    *(List **)to = list;
    char *elements = list_elements(list);
    for (size_t i = 0; i < count; i++)
        if (!convert_part(conversion, value, i, element_type(type), elements + i * size))
            return false;
    return true;
}

static bool convert_record(Conversion *conversion, const uro_value *value, const Type *type,
                           char *to) {
    if (uro_count(*value) != (size_t)type->parts.count)
        return refuse(conversion, arena_format(conversion->arena, "%s has %d fields, not %zu",
                                               type->name, type->parts.count, uro_count(*value)));
    size_t offset = 0;
    for (int i = 0; i < type->parts.count; i++) {
        const Type *field = part_type(type, i);
        offset = aligned(offset, alignment_of(field));
        if (!convert_part(conversion, value, (size_t)i, field, to + offset))
            return false;
        offset += stored_size(field);
    }
    return true;
}

// Whether a value of another type may stand for one of this.
static bool serves_for(const uro_value *value, const Type *type) {
    if (value->type == URO_INTEGER)
        return public_type(type) == URO_NUMBER || type->kind == TYPE_RATIONAL;
    return (value->type == URO_REAL && type->kind == TYPE_COMPLEX) ||
           (value->type == URO_TEXT && type->kind == TYPE_ENUM);
}

// Takes the first member of the value's own type that can hold it, or else the first that it
// serves for.
static bool convert_variant(Conversion *conversion, const uro_value *value, const Type *type,
                            char *to) {
    bool has_tried = false;
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < type->parts.count && conversion->depth <= DEEPEST_INPUT; i++) {
            const Type *member = part_type(type, i);
            if (round == 0 ? public_type(member) != value->type : !serves_for(value, member))
                continue;
            has_tried = true;
            *(int64_t *)to = i;
            if (value->type == URO_NONE || convert(conversion, value, member, to + sizeof(int64_t)))
                return true;
        }
    }
    return !has_tried && refuse_type(conversion, value, type);
}

static bool convert_number(Conversion *conversion, const uro_value *value, const Type *type,
                           Number *to) {
    if (!read_number(value, to))
        return refuse(conversion, "its scale is above 18, and it is no normal decimal128");
    const Bounds *bounds = type->bounds;
    // These fail only for a step of 0, which no range type has.
    if (!bounds || (bounds->is_endless ? urt_range_endless_holds(conversion->runtime, 0, *to,
                                                                 bounds->from, bounds->step)
                                       : urt_range_holds(conversion->runtime, 0, *to, bounds->from,
                                                         bounds->to, bounds->step)))
        return true;
    return refuse(conversion, arena_format(conversion->arena, "it is outside %s", type->name));
}

static bool convert_rational(Conversion *conversion, const uro_value *value, Rational *to) {
    uro_fraction fraction = {value->as.integer,
                             value->type == URO_INTEGER ? 1 : value->as.rational.denominator};
    const char *fault = reduce_fraction(&fraction);
    *to = (Rational){fraction.numerator, fraction.denominator};
    return !fault || refuse(conversion, fault);
}

static bool convert_member(Conversion *conversion, const uro_value *value, const Type *type,
                           int64_t *to) {
    uro_string name = (value->type == URO_TEXT ? *value : uro_text(value->as.member.name)).as.text;
    if (!name.bytes)
        return refuse(conversion, "the member has no name");
    FOR_EACH (member, type->parts) {
        if (strlen(member->name->text) == name.length &&
            memcmp(member->name->text, name.bytes, name.length) == 0) {
            *to = member->value;
            return true;
        }
    }
    return refuse(conversion,
                  arena_format(conversion->arena, "%s has no member `%.*s`", type->name,
                               (int)(name.length < LONGEST_QUOTE ? name.length : LONGEST_QUOTE),
                               name.bytes));
}

bool is_valid_instant(uro_moment instant) {
    return instant.offset > -SECONDS_PER_DAY && instant.offset < SECONDS_PER_DAY &&
           instant.timestamp >= TIME_FIRST - instant.offset &&
           instant.timestamp <= TIME_LAST - instant.offset;
}

static bool convert_text(Conversion *conversion, uro_string text, char *to) {
    if (text.length > TEXT_MAX_LENGTH)
        return refuse(conversion, "the text is longer than 2147483647 bytes");
    if (text.length && !text.bytes)
        return refuse(conversion, "the text has a length but its bytes are NULL");
    *(Text *)to = text_view(text.length ? text.bytes : "", text.length);
    return true;
}

static bool convert(Conversion *conversion, const uro_value *value, const Type *type, char *to) {
    if (type->kind == TYPE_VARIANT)
        return convert_variant(conversion, value, type, to);
    if (value->type != public_type(type) && !serves_for(value, type))
        return refuse_type(conversion, value, type);
    if (!value->is_opaque && uro_count(*value) && !value->as.list.items)
        return refuse(conversion, "it has a count but its items are NULL");
    switch (type->kind) {
    case TYPE_LOGIC:
        *to = (char)((uint8_t)value->as.words[0] != 0);
        return true;
    case TYPE_NUMBER:
    case TYPE_BOUNDED:
        return convert_number(conversion, value, type, (Number *)to);
    case TYPE_RATIONAL:
        return convert_rational(conversion, value, (Rational *)to);
    case TYPE_COMPLEX:
        *(Complex *)to =
            (Complex){value->as.real, value->type == URO_REAL ? 0 : value->as.complex_number.im};
        return true;
    case TYPE_ENUM:
        return convert_member(conversion, value, type, (int64_t *)to);
    case TYPE_BYTES:
        return convert_text(
            conversion, (uro_string){(const char *)value->as.bytes.data, value->as.bytes.length},
            to);
    case TYPE_TEXT:
        return convert_text(conversion, value->as.text, to);
    case TYPE_LIST:
        return convert_list(conversion, value, type, to);
    case TYPE_RECORD:
        return convert_record(conversion, value, type, to);
    case TYPE_SET:
    case TYPE_MAP:
        return refuse(conversion, "a host cannot pass in a map or a set; pass a list");
    default:
        if (type->kind == TYPE_TIME && !is_ready(value))
            return refuse(conversion, "the Time is outside the years 1 to 9999");
        if (type->kind == TYPE_INSTANT && !is_valid_instant(value->as.instant))
            return refuse(conversion, "the Instant is outside the years 1 to 9999, or its offset "
                                      "is a day or more");
        memcpy(to, value->as.words, stored_size(type));
        return true;
    }
}

uro_status convert_inputs(uro_context *context, const uro_function *function,
                          const uro_value *inputs, Argument *arguments) {
    Conversion conversion = {.runtime = &context->runtime, .arena = &context->inputs};
    for (size_t i = 0; i < function->input_count; i++) {
        const Type *type = function->typed->parameters.items[i]->type;
        char *to = (char *)arguments[i].words;
        if (is_composite(type)) {
            to = arena_allocate(conversion.arena, stored_size(type) + 1);
            arguments[i].words[0] = (uintptr_t)to;
        }
        if (!convert(&conversion, &inputs[i], type, to))
            return refuse_call(context, URO_USAGE_ERROR, "the input `%s`: %s",
                               function->inputs[i].name, conversion.fault);
    }
    return URO_OK;
}
