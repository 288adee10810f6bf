// What the fuzz targets of CSV and JSON share.
#ifndef URO_TESTS_FUZZ_TABLE_H
#define URO_TESTS_FUZZ_TABLE_H

#include "runtime/tables/table.h"
#include "tests/fuzz/fuzz.h"

// An input is this many bytes of settings, and then the table. They choose the size of the chunks,
// how often the lines after the first are repeated, the types of the columns, and the options.
enum { SETTING_OF_CHUNKS, SETTING_OF_COPIES, SETTING_OF_TYPES, SETTING_OF_OPTIONS, SETTING_COUNT };

// The table of an input, to be given to `free_copy`.
Text table_of_input(const uint8_t *data, size_t size);

// Reads the table as one chunk, as a file in small chunks and as a pipe in small chunks, and
// requires the same rows and the same error of all three. False if it is not of the wanted kind.
bool compare_readings(Text bytes, const uint8_t *settings, const Text *options, bool wants_csv);

#endif
