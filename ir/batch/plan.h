// What a batch kernel is compiled for: how the column of each input is stored.
#ifndef URO_IR_BATCH_PLAN_H
#define URO_IR_BATCH_PLAN_H

#include "frontend/typed.h"

typedef enum {
    COLUMN_UNUSED,
    COLUMN_BOOL,
    COLUMN_SIGNED,
    COLUMN_UNSIGNED,
    COLUMN_FLOAT,
    COLUMN_DECIMAL,
    COLUMN_TEXT,
    COLUMN_TEXT_VIEW,
    COLUMN_TIME,
    COLUMN_DURATION,
} ColumnKind;

// It has no padding, so `memcmp` compares two.
typedef struct {
    ColumnKind kind;
    int width; // in bytes, of a value, an offset or a view
    int scale; // of a decimal
    // These turn a time into seconds and a duration into milliseconds.
    int multiplier;
    int divisor;
} ColumnFormat;

enum { SCALE_UNKNOWN = -1, DEFAULT_SCALE = 18 };

typedef struct BatchPlan {
    const char *symbol;          // of its BatchKernel; see runtime/host/batch.h
    const ColumnFormat *columns; // by input
    int scale; // of a Number result. The lowering replaces SCALE_UNKNOWN with its own choice.
} BatchPlan;

// The type that an optional holds. Any other type is given back.
static inline const Type *without_none(const Type *type) {
    if (type->kind != TYPE_VARIANT || type->parts.count != 2)
        return type;
    int none = member_of_kind(type, TYPE_NONE);
    return none < 0 ? type : part_type(type, 1 - none);
}

#endif
