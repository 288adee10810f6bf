// `rows`: tables as the feed of a query. Compiled code reads and closes the cursor with the
// functions of query/query.h.
#ifndef URO_RUNTIME_TABLES_ROWS_H
#define URO_RUNTIME_TABLES_ROWS_H

#include "runtime/core/context.h"
#include "runtime/core/shape.h"

// `options` has a text for each TableOption, and `plan` is as in columns_plan.h. The lists outlive
// the cursor.
void urt_rows_open(Context *context, Cursor *cursor, List *paths, List *options, List *plan,
                   const Shape *row);
void urt_input_rows_open(Context *context, Cursor *cursor, List *options, List *plan,
                         const Shape *row);

#endif
