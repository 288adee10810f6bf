// What the sample shows of a column: the kinds of its values and how they are spelled. For JSON it
// is a tree, with a column for each key and one for the elements of arrays.
#ifndef URO_RUNTIME_TABLES_SURVEY_H
#define URO_RUNTIME_TABLES_SURVEY_H

#include "runtime/tables/spelling.h"

typedef struct Table Table;

typedef enum {
    COLUMN_BLANK, // the sample has no value for it
    COLUMN_NUMBER,
    COLUMN_TIME,
    COLUMN_INSTANT,
    COLUMN_LOGIC,
    COLUMN_RECORD,
    COLUMN_LIST,
    COLUMN_TEXT,
} ColumnKind;

// How the Numbers or the Times of a column are read.
typedef struct {
    unsigned ways;       // that the sample leaves open
    bool follows_custom; // where those differ, a cell that leans to the first is read so
} Spelling;

typedef struct {
    Text cell;
    int64_t line; // 0 if there is no such cell
} Example;

typedef struct Survey Survey;
struct Survey {
    Text title; // as it is written
    Text name;  // as a script writes it; no other column beside it has the same

    ColumnKind kind;       // of all its values, or else Text
    ColumnKind first_kind; // of the first
    bool has_missing;      // a null
    bool has_mark;         // a cell such as `NA`, which is missing unless the column is Text
    int value_count,
        word_count; // of its cells: those that are of some other kind than Text, and not
    Spelling numbers, times;
    int places;              // the most that a Number has
    Example misfit;          // the first that made it Text
    Example doubtful;        // the first that its ways read differently
    bool is_doubt_of_custom; // all of those lean to the first
    bool needs_pattern;      // it has dates such as `15-03-24`, which only `dates` tells from codes

    int occurrences, object_count; // of its key, and of the objects that it has held
    Survey **columns;
    uint32_t *hashes; // of their titles
    int count, capacity;
    Survey *element;
};

// ---- survey.c

Survey *urt_new_column(Context *context, Table *table);
void urt_survey_kind(Context *context, Table *table, Survey *column, ColumnKind kind, Example cell);
// For a cell of CSV or a string of JSON, which is never a Number or a Logic.
void urt_survey_cell(Context *context, Table *table, Survey *column, Example cell);
// `wanted` says for each column whether to look at it, or is NULL for all.
void urt_survey_csv(Context *context, Table *table, const bool *wanted);

// Whether its values could be of its kind in two ways. It is then Text to a script.
bool urt_is_ambiguous(const Survey *column);

// Whether a Text column has too many words to be one of values with some faults among them.
static inline bool is_plainly_text(const Survey *column) {
    enum { FEW = 8 };
    return column->word_count > FEW + column->value_count;
}

// The value that the spelling gives, or NULL. `*is_ambiguous` says whether there were several.
const Spelled *urt_choose_reading(const Readings *readings, Spelling spelling, bool *is_ambiguous);

// ---- survey_json.c

// Also tells JSON Lines from other JSON. False if the sample has no whole row.
bool urt_survey_json(Context *context, Table *table);

// ---- names.c

Survey *urt_add_column(Context *context, Table *table, Survey *parent, Text title);
// An owned name for the column at `position`. `attempt` counts from 1, until a name is free.
Text urt_name_to_try(Context *context, Text base, int64_t position, int64_t attempt);
uint32_t urt_title_hash(Text title);
// Its position, or -1. The search begins at `hint`.
int urt_find_title(const Survey *parent, Text title, int hint);
// The column for a field of a declared record: by its title, by its name, or by its letters and
// digits alone.
int urt_find_column(const Survey *parent, Text field);
bool urt_names_are_alike(Text one, Text other);

#endif
