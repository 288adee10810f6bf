// What a batch kernel is compiled for: how the column of each input is stored.
#ifndef URO_IR_BATCH_PLAN_H
#define URO_IR_BATCH_PLAN_H

#include "ir/analysis/scales.h"

typedef enum {
    COLUMN_UNUSED,
    COLUMN_NULL,
    COLUMN_BOOL,
    COLUMN_SIGNED,
    COLUMN_UNSIGNED,
    COLUMN_FLOAT,
    COLUMN_DECIMAL,
    COLUMN_TEXT,
    COLUMN_TEXT_VIEW,
    COLUMN_TIME,
    COLUMN_DURATION,
    COLUMN_INTERVAL,
} ColumnKind;

// The widths of the three intervals.
enum { INTERVAL_MONTHS = 4, INTERVAL_DAY_TIME = 8, INTERVAL_MONTH_DAY_NANO = 16 };

// It has no padding, so `memcmp` compares two.
typedef struct {
    ColumnKind kind;
    int width; // in bytes, of a value, an offset or a view
    int scale; // of a decimal
    // These turn a time into seconds and a duration into milliseconds.
    int multiplier;
    int divisor;
    int precision;     // of a decimal
    int is_dictionary; // the rest is then the format of its values
} ColumnFormat;

typedef struct BatchPlan {
    const char *symbol;          // of its BatchKernel; see runtime/host/batch.h
    const ColumnFormat *columns; // by input
    int scale;                   // of a Number result
} BatchPlan;

#endif
