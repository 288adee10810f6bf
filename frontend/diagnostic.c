// Collects errors and warnings. A second report at one position is nearly always an echo of the
// first, and nobody reads past a screenful, so both are dropped here and no caller needs to care.
#include "frontend/unit.h"

static bool is_worth_reporting(const Unit *unit, Severity severity, Span span) {
    int alike = 0;
    FOR_EACH (earlier, unit->diagnostics) {
        // A warning never silences an error.
        bool covers = earlier->severity == SEVERITY_ERROR || severity == SEVERITY_WARNING;
        if (covers && earlier->span.start == span.start)
            return false;
        alike += earlier->severity == severity;
    }
    return alike < DIAGNOSTIC_LIMIT && unit->error_count < DIAGNOSTIC_LIMIT;
}

__attribute__((format(printf, 4, 0))) static void report(Unit *unit, Severity severity, Span span,
                                                         const char *format, va_list arguments) {
    unit->last_report_dropped = !is_worth_reporting(unit, severity, span);
    if (unit->last_report_dropped)
        return;
    const char *message = arena_format_list(&unit->arena, format, arguments);
    APPEND(&unit->arena, unit->diagnostics, (Diagnostic){severity, span, message, NULL});
    unit->error_count += severity == SEVERITY_ERROR;
}

void report_error(Unit *unit, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(unit, SEVERITY_ERROR, span, format, arguments);
    va_end(arguments);
}

void report_warning(Unit *unit, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(unit, SEVERITY_WARNING, span, format, arguments);
    va_end(arguments);
}

void report_hint(Unit *unit, const char *format, ...) {
    if (unit->last_report_dropped || unit->diagnostics.count == 0)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *hint = arena_format_list(&unit->arena, format, arguments);
    va_end(arguments);
    unit->diagnostics.items[unit->diagnostics.count - 1].hint = hint;
}
