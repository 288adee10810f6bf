// A query reads a feed, and gives its elements to compiled code a batch at a time.
//
// It may have a kernel: the leading steps of a chain, compiled as a function from a batch to a
// list. The chunks of a file then go through the kernel on all cores, and come back in order. With
// a summary too, each thread fills its own and nothing comes back until the end.
#ifndef URO_RUNTIME_QUERY_QUERY_H
#define URO_RUNTIME_QUERY_QUERY_H

#include "runtime/collections/closure.h"
#include "runtime/query/feed.h"
#include "runtime/query/summary.h"

typedef struct Query Query;

// Compiled code reads the elements from `at` up to `end`, which are lent until it asks for more.
typedef struct __attribute__((may_alias)) {
    const char *at, *end;
    Query *query;
} QueryCursor;

// Takes the feed over.
void urt_query_open(Context *context, Cursor *cursor, Feed *feed);
// False at the end.
bool urt_query_refill(Context *context, Cursor *cursor);
void urt_query_close(Context *context, Cursor *cursor);

// Moves a query that has not been read to a new cursor, and gives it a kernel whose elements have
// this shape. It takes the kernel over.
void urt_query_divide(Context *context, Cursor *cursor, Cursor *source, Closure *kernel,
                      const Shape *shape);
// The same for an open cursor of `lines(path)`, which must outlive the query. A line that lacks one
// of the `parts` need not reach the kernel.
void urt_lines_divide(Context *context, Cursor *cursor, Cursor *source, Closure *kernel,
                      const Shape *shape, List *parts);

// Reads a divided query to its end, into the summary.
void urt_query_summarise(Context *context, Cursor *cursor, Summary *summary);

#endif
