// Turns the indices of a dictionary column into positions that a kernel can trust, and finds for
// each row the place where the answers of the column's shared tests are kept.
//
// That place is the position itself. For a dictionary that is much longer than the partition it is
// found in a hash table, so that the work never grows with the dictionary.
#include "jit/arrow/batch.h"

#include <stdlib.h>

enum { MOST_VALUES_PER_ROW = 8, FEW_VALUES = 256 };

struct Decoder {
    uint32_t positions[BLOCK_ROWS];
    uint32_t places[BLOCK_ROWS];
    uint8_t strays[BLOCK_ROWS]; // 1 for an index that is not null and is outside the dictionary
    bool has_strays;
    uint8_t *answers;
    uint32_t *keys; // by place, a position plus 1, or 0. NULL if places are positions
    int key_bits;
};

Decoder *open_decoder(const Source *source, int64_t test_count, int64_t rows) {
    Decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder || !test_count)
        return decoder;
    size_t places = (size_t)source->values->length + 1; // the last is for none
    bool is_hashed = (source->values->length - FEW_VALUES) / MOST_VALUES_PER_ROW > rows;
    if (is_hashed) {
        decoder->key_bits = 65 - __builtin_clzll((uint64_t)rows | 1); // less than half is filled
        places = (size_t)1 << decoder->key_bits;
        decoder->keys = calloc(places, sizeof *decoder->keys);
    }
    decoder->answers = calloc(places, (size_t)test_count);
    if (decoder->answers && (decoder->keys || !is_hashed))
        return decoder;
    close_decoder(decoder);
    return NULL;
}

void close_decoder(Decoder *decoder) {
    if (!decoder)
        return;
    free(decoder->answers);
    free(decoder->keys);
    free(decoder);
}

// A negative index becomes a very large one. Any that is outside is read as 0.
#define DEFINE_READER(name, Index, Unsigned)                                                       \
    static void name(Decoder *restrict decoder, const char *indices, const uint8_t *present,       \
                     int64_t count, uint32_t length) {                                             \
        uint8_t any = 0;                                                                           \
        for (int64_t row = 0; row < count; row++) {                                                \
            Index index;                                                                           \
            memcpy(&index, indices + row * (int64_t)sizeof index, sizeof index);                   \
            bool is_inside = (Unsigned)index < length;                                             \
            decoder->positions[row] = is_inside ? (uint32_t)index : 0;                             \
            any |= decoder->strays[row] = present[row] & !is_inside;                               \
        }                                                                                          \
        decoder->has_strays = any;                                                                 \
    }

DEFINE_READER(read_int8, int8_t, uint32_t)
DEFINE_READER(read_uint8, uint8_t, uint32_t)
DEFINE_READER(read_int16, int16_t, uint32_t)
DEFINE_READER(read_uint16, uint16_t, uint32_t)
DEFINE_READER(read_32_bits, uint32_t, uint32_t)
DEFINE_READER(read_64_bits, uint64_t, uint64_t)

static void read_indices(Decoder *decoder, const Source *source, int64_t offset, int64_t count,
                         const uint8_t *present) {
    int width = source->indices.width;
    bool is_signed = source->indices.kind == COLUMN_SIGNED;
    const char *indices = (const char *)source->array->buffers[1] + offset * width;
    uint32_t length = (uint32_t)source->values->length;
    if (width == 1)
        (is_signed ? read_int8 : read_uint8)(decoder, indices, present, count, length);
    else if (width == 2)
        (is_signed ? read_int16 : read_uint16)(decoder, indices, present, count, length);
    else
        (width == 4 ? read_32_bits : read_64_bits)(decoder, indices, present, count, length);
}

static uint8_t bit_of_value(const Source *source, int buffer, uint32_t position) {
    int64_t at = source->values->offset + position;
    return ((const uint8_t *)source->values->buffers[buffer])[at / 8] >> at % 8 & 1;
}

static uint32_t place_of(Decoder *decoder, uint32_t position) {
    uint64_t place = position * UINT64_C(0x9e3779b97f4a7c15) >> (64 - decoder->key_bits);
    while (decoder->keys[place] && decoder->keys[place] != position + 1)
        place = (place + 1) & ((UINT64_C(1) << decoder->key_bits) - 1);
    decoder->keys[place] = position + 1;
    return (uint32_t)place;
}

void decode_block(Decoder *decoder, const Source *source, int64_t offset, int64_t count,
                  uint8_t *present, BlockColumn *column) {
    const struct ArrowArray *values = source->values;
    read_indices(decoder, source, offset, count, present);
    // A stray index stays present, so that its row is not taken for a null one.
    if (source->is_all_null)
        memcpy(present, decoder->strays, (size_t)count);
    else if (values->length && has_nulls(values))
        for (int64_t row = 0; row < count; row++)
            present[row] &= bit_of_value(source, 0, decoder->positions[row]) | decoder->strays[row];
    for (int64_t row = 0; source->is_optional && row < count; row++)
        decoder->positions[row] = present[row] ? decoder->positions[row] : (uint32_t)values->length;
    for (int64_t row = 0; decoder->keys && row < count; row++)
        decoder->places[row] = place_of(decoder, decoder->positions[row]);
    column->positions = decoder->positions;
    column->places = decoder->keys ? decoder->places : decoder->positions;
    column->answers = decoder->answers;
}

void decode_bits(const Decoder *decoder, const Source *source, int64_t count, uint8_t *bytes) {
    for (int64_t row = 0; row < count; row++)
        bytes[row] = decoder->positions[row] < source->values->length &&
                     bit_of_value(source, 1, decoder->positions[row]);
}

int64_t first_stray_row(const Decoder *decoder, const uint8_t *valid, int64_t count) {
    for (int64_t row = 0; decoder->has_strays && row < count; row++)
        if (decoder->strays[row] && valid[row])
            return row;
    return count;
}
