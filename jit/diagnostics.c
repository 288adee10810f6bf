// Gathers what the frontend, LLVM, the linker and the running script report into one list, in the
// form that uro.h promises.
#include "jit/diagnostics.h"

#include "jit/script.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const uro_diagnostic out_of_memory = {
    .severity = URO_ERROR,
    .message = "out of memory while compiling",
    .file = "",
    .source_line = "",
};

static void notify(uro_script *script, const uro_diagnostic *diagnostic) {
    if (script->options.report)
        report_from_lock(script, diagnostic);
}

void place_diagnostic(const uro_script *script, uro_diagnostic *diagnostic, Site site) {
    const Unit *unit = &script->unit;
    uint32_t number = (uint32_t)(site >> 32);
    diagnostic->file = script->name;
    diagnostic->line = number;
    diagnostic->column = (uint32_t)site;
    diagnostic->source_line = "";
    if (number >= 1 && number <= (uint32_t)unit->line_starts.count) {
        FileLine place = unit_file_line(unit, number);
        diagnostic->file = place.path;
        diagnostic->line = place.line;
        Span line = unit_line(unit, number);
        diagnostic->source_line = unit->source + line.start;
        diagnostic->source_line_length = line.end - line.start;
    }
}

static void append(uro_script *script, uro_diagnostic diagnostic, Site site) {
    place_diagnostic(script, &diagnostic, site);
    APPEND(&script->unit.arena, script->diagnostics.list, diagnostic);
    notify(script, &diagnostic);
}

// How many code points of `span` lie on its first line.
static size_t count_columns(const Unit *unit, Span span) {
    size_t columns = 0;
    for (uint32_t i = span.start; i < span.end && i < unit->source_length; i++) {
        if (unit->source[i] == '\n' || !unit->source[i])
            break;
        columns += (unit->source[i] & 0xc0) != 0x80;
    }
    return columns;
}

// Diagnostics at one position keep the order in which they were reported.
static int compare_positions(const void *left, const void *right) {
    const Diagnostic *a = *(const Diagnostic *const *)left;
    const Diagnostic *b = *(const Diagnostic *const *)right;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    return (a > b) - (a < b);
}

// A place in the prelude means nothing to the host, so the message names what that was made from.
static const char *placed_message(uro_script *script, const Diagnostic *found) {
    Unit *unit = &script->unit;
    const Section *section = unit_section(unit, found->span);
    if (!script->prelude.inputs || section->kind != SECTION_PRELUDE)
        return found->message;
    size_t offset = found->span.start - section->span.start;
    bool is_result = script->prelude.result_offset && offset >= script->prelude.result_offset;
    return arena_format(&unit->arena, "in the %s: %s", is_result ? "option `result`" : "inputs",
                        found->message);
}

void publish_diagnostics(uro_script *script) {
    Unit *unit = &script->unit;
    int count = unit->diagnostics.count;
    if (count == 0)
        return;
    const Diagnostic **sorted = NEW_ARRAY(&unit->arena, const Diagnostic *, count);
    for (int i = 0; i < count; i++)
        sorted[i] = &unit->diagnostics.items[i];
    qsort(sorted, (size_t)count, sizeof *sorted, compare_positions);

    for (int i = 0; i < count; i++) {
        const Diagnostic *found = sorted[i];
        uro_diagnostic diagnostic = {
            .severity = found->severity == SEVERITY_ERROR ? URO_ERROR : URO_WARNING,
            .message = placed_message(script, found),
            .hint = found->hint,
            .columns = count_columns(unit, found->span),
        };
        append(script, diagnostic, unit_site(unit, found->span));
    }
    unit->diagnostics.count = 0;
}

void add_diagnostic(uro_script *script, uro_severity severity, Site site, const char *message) {
    uro_diagnostic diagnostic = {
        .severity = severity,
        .message = arena_copy_text(&script->unit.arena, message, strlen(message)),
        .columns = site != 0,
    };
    append(script, diagnostic, site);
}

void note_out_of_memory(uro_script *script) {
    script->diagnostics.out_of_memory = true;
    notify(script, &out_of_memory);
}

uro_status fail_task(uro_script *script, uro_status status, const char *format, ...) {
    char message[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    add_diagnostic(script, URO_ERROR, 0, message);
    return status;
}

bool llvm_succeeded(uro_script *script, LLVMErrorRef error) {
    if (!error)
        return true;
    char *message = LLVMGetErrorMessage(error);
    fail_task(script, URO_COMPILE_ERROR, "LLVM failed: %s", message);
    LLVMDisposeErrorMessage(message);
    return false;
}

size_t uro_diagnostic_count(const uro_script *script) {
    return (size_t)script->diagnostics.list.count + script->diagnostics.out_of_memory;
}

const uro_diagnostic *uro_diagnostic_at(const uro_script *script, size_t index) {
    if (index < (size_t)script->diagnostics.list.count)
        return &script->diagnostics.list.items[index];
    return index < uro_diagnostic_count(script) ? &out_of_memory : NULL;
}
