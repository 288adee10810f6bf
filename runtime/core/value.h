// The layout of every value. Compiled code builds and takes apart these structures itself, so the
// assertions at the end pin what it relies on.
//
// Values that own memory are counted references with copy on write. Unless a function says
// otherwise, it borrows its arguments and returns a result that the caller owns. A value of all
// zero bytes owns nothing, whatever its type, and may be released.
#ifndef URO_RUNTIME_CORE_VALUE_H
#define URO_RUNTIME_CORE_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

typedef struct Context Context;

// A position in a script: the line in the high half and the column in the low, both from 1.
typedef uint64_t Site;

enum { NUMBER_MAX_SCALE = 18 };

// While `scale` is at most NUMBER_MAX_SCALE, the value is coefficient / 10^scale. Otherwise the two
// words are the low and the high half of a BID decimal128. One value can have several encodings.
typedef struct {
    int64_t coefficient;
    uint64_t scale;
} Number;

// Seconds since 1 January 1970, 00:00:00, on a wall clock without a zone.
typedef int64_t Time;

// In lowest terms, with a denominator above 0.
typedef struct {
    int64_t numerator;
    int64_t denominator;
} Rational;

typedef struct {
    double re;
    double im;
} Complex;

// A count of milliseconds.
typedef int64_t Duration;

typedef struct {
    int64_t timestamp; // whole seconds since 1 January 1970, 00:00:00 UTC
    int64_t detail;    // the offset and the fraction of a second; see runtime/time/instant.h
} Instant;

// The header of the heap block that holds a Text's bytes. They follow it.
typedef struct {
    int64_t references;
    uint32_t capacity;
    uint32_t known_ascii; // this many bytes from the start are ASCII, so positions in them are free
} TextBlock;

// A slice of a block, without a terminator. `offset` is the distance from the block's header to
// `bytes`, or 0 for bytes that outlive the run, such as a literal's.
typedef struct {
    const char *bytes;
    uint32_t length;
    uint32_t offset;
} Text;

// The elements follow the header, unboxed. A list with no references is a constant: it is never
// counted, changed or freed, so threads can share it.
typedef struct {
    int64_t references;
    int64_t count;
    int64_t capacity;
    int64_t gap; // the room for elements that its block has before the header; see list_ends.c
} List;

// Room for the state of a stream of texts, which compiled code keeps on its stack.
typedef struct {
    uint64_t words[10];
} Cursor;

_Static_assert(sizeof(Number) == 16 && sizeof(Text) == 16, "each travels in two registers");
_Static_assert(offsetof(Text, length) == 8 && offsetof(Text, offset) == 12, "one word holds both");
_Static_assert(offsetof(TextBlock, references) == 0 && offsetof(List, references) == 0,
               "a counted block begins with its count");

#endif
