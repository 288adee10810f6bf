// Describes a table without a script, in a unit of its own.
#include "frontend/sample.h"
#include "include/uro.h"
#include "runtime/core/system.h"

#include <stdlib.h>
#include <unistd.h>

// Returns NULL, or what is wrong with the setting.
static const char *read_setting(Arena *arena, const char *setting, Text *values) {
    size_t length = strcspn(setting, "=");
    for (int i = 0; setting[length] && i < TABLE_OPTION_COUNT; i++) {
        if (strlen(table_option_names[i]) != length ||
            strncmp(setting, table_option_names[i], length) != 0)
            continue;
        const char *value = setting + length + 1;
        if (i == OPTION_HEADER)
            value = !strcmp(value, "true") ? "1" : !strcmp(value, "false") ? "0" : value;
        values[i] = text_view(value, strlen(value));
        return NULL;
    }
    return arena_format(
        arena,
        "`%s` is no option of a table, such as `skip=2`; they are separator, header, skip, "
        "decimal, dates and encoding",
        setting);
}

static uro_status describe(Unit *unit, const char *path, const char *const *settings, char **text) {
    Text values[TABLE_OPTION_COUNT];
    for (int i = 0; i < TABLE_OPTION_COUNT; i++)
        values[i] = TEXT_LITERAL("");
    for (; settings && *settings; settings++) {
        const char *fault = read_setting(&unit->arena, *settings, values);
        if (fault) {
            *text = strdup(fault);
            return URO_USAGE_ERROR;
        }
    }
    Text file = text_view(path, path ? strlen(path) : 0);
    const SampledTable *table = sample_table(unit, path ? &file : NULL, values);
    const char *failure =
        table->failure || table->row.columns.count ? table->failure : "the table is empty";
    *text = strdup(failure ? failure : describe_table(unit, table));
    return failure || !*text ? URO_RUN_ERROR : URO_OK;
}

uro_status uro_describe_table(const char *path, const char *const *settings,
                              const uro_options *options, char **text) {
    *text = NULL;
    Unit *unit = calloc(1, sizeof *unit);
    if (!unit)
        return URO_RUN_ERROR;
    jmp_buf no_memory;
    unit->arena.out_of_memory = &no_memory;
    unit->host = (HostSettings){.sampling = SAMPLING_FOR_RUN,
                                .start_directory = options ? options->start_directory : NULL};
    volatile uro_status status = URO_RUN_ERROR;
    locale_t hosts = urt_use_plain_locale();
    if (setjmp(no_memory) == 0)
        status = describe(unit, path, settings, text);
    uselocale(hosts);
    FOR_EACH (pipe, unit->pipes)
        if (pipe->path.length)
            close(pipe->descriptor);
    arena_free(&unit->arena);
    free(unit);
    return status;
}
