// Fuzzes the reader of JSON in small chunks against the reader in one. table.h describes an input.
#include "tests/fuzz/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < SETTING_COUNT)
        return -1;
    unsigned choices = data[SETTING_OF_OPTIONS];
    Text options[TABLE_OPTION_COUNT] = {
        [OPTION_DATES] = choices & 1 ? TEXT_LITERAL("%d/%m/%Y") : TEXT_LITERAL(""),
        [OPTION_ENCODING] = choices & 2 ? TEXT_LITERAL("utf-8") : TEXT_LITERAL(""),
    };
    Text table = table_of_input(data, size);
    bool is_json = compare_readings(table, data, options, false);
    free_copy(table);
    return is_json ? 0 : -1;
}
