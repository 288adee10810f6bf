// The totals that the compiler can ask of a group.
#ifndef URO_RUNTIME_QUERY_TOTALS_PLAN_H
#define URO_RUNTIME_QUERY_TOTALS_PLAN_H

// All but the first pass over missing values. The sums and the median take Numbers or Reals.
typedef enum {
    TOTAL_ROWS,
    TOTAL_COUNT,
    TOTAL_SUM,
    TOTAL_AVERAGE,
    TOTAL_MIN,
    TOTAL_MAX,
    TOTAL_MEDIAN,
    TOTAL_UNIQUE,
    TOTAL_LIST,
} Total;

#endif
