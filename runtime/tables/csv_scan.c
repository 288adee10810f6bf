// The bits inside quotes are the running parity of the quotes' bits. That holds while each quote
// stands where the standard puts it, which the masks can tell. A row with any other is walked byte
// by byte.
#include "runtime/tables/csv_scan.h"

#include "runtime/core/heap.h"
#include "runtime/tables/limits.h"
#include "runtime/tables/wide.h"
#include "runtime/text/scanner.h"

enum { STRETCH = 4096 }; // bytes between looks at the room in the index

typedef char Bytes64 __attribute__((ext_vector_type(STRIDE), aligned(1), may_alias));
typedef bool Bits64 __attribute__((ext_vector_type(STRIDE)));

typedef struct {
    Context *context;
    CsvIndex *index;
    const char *bytes;
    uint32_t length;
    char separator;

    uint32_t at, count;
    uint64_t inside;       // all ones if a quoted cell is open at `at`
    uint64_t may_open;     // 1 if a quote at `at` would be in its place
    uint64_t is_closed;    // 1 if one has just closed
    uint64_t after_return; // 1 if the byte before is a CR
} Scan;

// The compiler writes this with the widest vectors that the function may use.
ALWAYS_INLINE uint64_t bits_of(const char *bytes, char wanted) {
    return __builtin_bit_cast(uint64_t,
                              __builtin_convertvector(*(const Bytes64 *)bytes == wanted, Bits64));
}

ALWAYS_INLINE uint64_t running_parity(uint64_t bits) {
    for (int shift = 1; shift < STRIDE; shift *= 2)
        bits ^= bits << shift;
    return bits;
}

// A product without carries, by all ones, is the same.
WITH_AVX2 static inline uint64_t multiplied_parity(uint64_t bits) {
    return (uint64_t)_mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)bits), _mm_set1_epi8(-1),
                                          0)[0];
}

// Writes more offsets than there are, since a branch on their number is hard to predict.
ALWAYS_INLINE uint32_t add_ends(uint32_t *ends, uint32_t base, uint64_t bits) {
    enum { USUAL = 8, MORE = 4 };
    int count = __builtin_popcountll(bits);
#pragma clang loop unroll(full)
    for (int i = 0; i < USUAL; i++, bits &= bits - 1) {
        ends[i] = base + (uint32_t)__builtin_ctzg(bits, STRIDE);
        __asm__ volatile("" ::: "memory"); // or they would be gathered into a vector, one by one
    }
    for (int done = USUAL; done < count; done += MORE) {
#pragma clang loop unroll(full)
        for (int i = 0; i < MORE; i++, bits &= bits - 1) {
            ends[done + i] = base + (uint32_t)__builtin_ctzg(bits, STRIDE);
            __asm__ volatile("" ::: "memory");
        }
    }
    return (uint32_t)count;
}

// Returns false, at the start of a stride, if that has a quote out of place. The plain form, which
// has less to do, also stops at a CR, and leaves out the last stretch.
ALWAYS_INLINE bool scan_strides(Scan *shared, uint32_t end, typeof(running_parity) *parity,
                                bool is_plain) {
    Scan scan = *shared;
    uint32_t *ends = scan.index->ends, rows = 0;
    uint64_t inner_breaks = 0;
    if (is_plain && (scan.after_return || scan.length - end < STRIDE))
        return false;
    for (; scan.at < end; scan.at += STRIDE) {
        const char *bytes = scan.bytes + scan.at;
        uint64_t valid = is_plain ? UINT64_MAX : stride_first(scan.length - scan.at);
        uint64_t quotes = bits_of(bytes, '"') & valid;
        uint64_t returns = bits_of(bytes, '\r'), feeds = bits_of(bytes, '\n');
        if (is_plain && returns)
            break;
        uint64_t edges = bits_of(bytes, scan.separator) | returns | feeds, closing = 0;
        uint64_t second_halves = is_plain ? 0 : feeds & (returns << 1 | scan.after_return);
        uint64_t breaks = (returns | feeds) & ~second_halves & valid;
        if (quotes | scan.inside | scan.is_closed) {
            uint64_t inside = parity(quotes) ^ scan.inside;
            closing = quotes & ~inside;
            if ((quotes & inside & ~((edges | closing) << 1 | scan.may_open)) ||
                ((closing << 1 | scan.is_closed) & valid & ~(edges | quotes)))
                break;
            inner_breaks |= breaks & inside;
            breaks &= ~inside;
            edges &= ~inside;
            scan.inside = (uint64_t)((int64_t)inside >> (STRIDE - 1));
            scan.is_closed = closing >> (STRIDE - 1);
        }
        scan.may_open = (edges | closing) >> (STRIDE - 1);
        scan.after_return = returns >> (STRIDE - 1);
        rows += (uint32_t)__builtin_popcountll(breaks);
        scan.count += add_ends(ends + scan.count, scan.at, edges & ~second_halves & valid);
    }
    scan.index->row_count += rows;
    scan.index->has_inner_breaks |= inner_breaks != 0;
    *shared = scan;
    return scan.at >= end;
}

WITH_AVX2 static bool scan_with_avx2(Scan *scan, uint32_t end) {
    return scan_strides(scan, end, multiplied_parity, true) ||
           scan_strides(scan, end, multiplied_parity, false);
}

static bool scan_with_sse2(Scan *scan, uint32_t end) {
    return scan_strides(scan, end, running_parity, false);
}

static void make_room(Scan *scan) {
    CsvIndex *index = scan->index;
    if (scan->count + STRETCH + 2 * STRIDE <= index->capacity)
        return;
    uint32_t capacity = index->capacity ? 2 * index->capacity : 2 * STRETCH;
    index->ends = urt_reallocate(scan->context, index->ends, index->capacity * sizeof(uint32_t),
                                 capacity * sizeof(uint32_t));
    index->capacity = capacity;
}

static uint32_t start_of_open_cell(const Scan *scan) {
    return scan->count ? csv_next_row(scan->bytes, scan->index->ends[scan->count - 1]) : 0;
}

static uint32_t skip_blanks(const Scan *scan, uint32_t at) {
    while (at < scan->length && scan->bytes[at] != scan->separator &&
           (scan->bytes[at] == ' ' || scan->bytes[at] == '\t'))
        at++;
    return at;
}

static uint32_t next_edge(const Scan *scan, uint32_t at) {
    while (at < scan->length && scan->bytes[at] != scan->separator &&
           !csv_is_break(scan->bytes[at]))
        at++;
    return at;
}

// The end of the cell that begins at `start`, or the length if it has none. A cell such as
// `"Weird Al" Yankovic` is taken as it stands, provided that its quotes hid no edge.
static uint32_t end_of_cell(Scan *scan, uint32_t start) {
    uint32_t at = skip_blanks(scan, start), first_edge = next_edge(scan, at);
    if (at == scan->length || scan->bytes[at] != '"')
        return first_edge;
    for (at++;; at += 2) {
        const char *quote = memchr(scan->bytes + at, '"', scan->length - at);
        at = quote ? (uint32_t)(quote - scan->bytes) : scan->length;
        if (!quote || at + 1 >= scan->length)
            return scan->length;
        if (quote[1] != '"')
            break;
    }
    if (first_edge > at)
        return first_edge;
    scan->index->has_inner_breaks = true;
    at = skip_blanks(scan, at + 1);
    if (next_edge(scan, at) != at)
        scan->index->fault = CSV_AFTER_QUOTE;
    return at;
}

// Goes back to the start of the open cell, and on to the end of its row. False if that has none.
static bool scan_odd_row(Scan *scan) {
    for (int cells = 0; cells <= MOST_COLUMNS; cells++) {
        make_room(scan);
        uint32_t end = end_of_cell(scan, start_of_open_cell(scan));
        if (scan->index->fault || end == scan->length)
            return false;
        scan->index->ends[scan->count++] = end;
        if (csv_is_break(scan->bytes[end])) {
            scan->index->row_count++;
            break;
        }
    }
    scan->at = start_of_open_cell(scan);
    scan->inside = scan->is_closed = scan->after_return = 0;
    scan->may_open = 1;
    return true;
}

// The number of cells in the whole rows.
static uint32_t cells_in_rows(const Scan *scan) {
    uint32_t count = scan->count;
    while (count && !csv_is_break(scan->bytes[scan->index->ends[count - 1]]))
        count--;
    return count;
}

static void scan_all(Scan *scan) {
    CsvIndex *index = scan->index;
    for (uint32_t row_start = 0, rows = 0; scan->at < scan->length;) {
        make_room(scan);
        uint32_t end = scan->length - scan->at > STRETCH ? scan->at + STRETCH : scan->length;
        if (!(has_avx2() ? scan_with_avx2 : scan_with_sse2)(scan, end) && !scan_odd_row(scan))
            return;
        if (index->row_count != rows) {
            rows = index->row_count;
            row_start = scan->count; // or a little after it
        } else if (scan->count - row_start > 2 * MOST_COLUMNS) {
            index->fault = CSV_TOO_WIDE;
            return;
        }
    }
}

Cut urt_csv_scan(Context *context, CsvIndex *index, Text bytes, char separator, bool is_last) {
    *index = (CsvIndex){index->ends, .capacity = index->capacity};
    Scan scan = {context, index, bytes.bytes, bytes.length, separator, .may_open = 1};
    scan_all(&scan);
    index->cell_count = cells_in_rows(&scan);
    index->fault_column = scan.count - index->cell_count;
    index->fault_at = start_of_open_cell(&scan);
    scan.count = index->cell_count;
    index->rows_end = start_of_open_cell(&scan);
    if (is_last && !index->fault && index->rows_end < bytes.length)
        index->fault = CSV_UNCLOSED;
    return (Cut){index->fault ? bytes.length : index->rows_end,
                 index->has_inner_breaks ? urt_count_lines(bytes.bytes, index->rows_end)
                                         : index->row_count,
                 0};
}

void urt_csv_free_index(Context *context, CsvIndex *index) {
    if (index->ends)
        urt_free(context, index->ends, index->capacity * sizeof(uint32_t));
    *index = (CsvIndex){0};
}

Cell urt_csv_open_cell(Text written) {
    Scanner trimmed = scanner_of_trimmed(written);
    size_t start = written.length ? (size_t)(trimmed.next - written.bytes) : 0;
    Text text = text_slice(written, start, start + (size_t)(trimmed.end - trimmed.next));
    if (text.length < 2 || *text.bytes != '"' || text_end(text)[-1] != '"')
        return (Cell){text, false, false};
    Cell cell = {text_slice(text, 1, text.length - 1), true, false};
    const char *end = text_end(cell.text);
    for (const char *at = cell.text.bytes; (at = memchr(at, '"', (size_t)(end - at))); at += 2) {
        if (at + 1 == end || at[1] != '"')
            return (Cell){text, false, false};
        cell.has_doubled_quotes = true;
    }
    return cell;
}

Text urt_csv_undouble(Context *context, Text text) {
    Text plain = urt_text_reserve(context, text.length);
    char *to = text_end(plain);
    for (uint32_t at = 0; at < text.length; at += 1 + (text.bytes[at] == '"'))
        *to++ = text.bytes[at];
    return text_extend(plain, (size_t)(to - plain.bytes));
}
