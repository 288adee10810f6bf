// A session is one script that grows. Each entry is checked by the same checker and becomes an
// object of its own, which stays loaded, since values point at its literals, shapes and code.
//
// An entry works on a copy of the block of variables, and holds a second reference to each value
// that it uses, so it changes none in place. To undo it is to go back to the earlier block.
#include "frontend/check/session.h"
#include "jit/api/context.h"
#include "jit/generate.h"
#include "jit/load.h"
#include "jit/target.h"
#include "runtime/host/run.h"

#include <stdlib.h>
#include <string.h>

struct uro_session {
    uro_script *script;
    uro_context *context;
    Session *checker;
    int kept_sections; // of the source: the entries that were kept, and the files that they use
    int object_count;
    void *variables;
    size_t variables_size;
    KnownNames names; // empty until they are asked for
};

typedef enum { PURPOSE_RUN, PURPOSE_TYPE, PURPOSE_IR, PURPOSE_COMPLETENESS } Purpose;

typedef struct {
    uro_session *session;
    const char *source;
    Purpose purpose;
    bool is_checked; // so it has to be dropped or kept
    bool is_unfinished;
    const char *text;
    void (*code)(Context *context);
} Attempt;

static uro_status open_task(uro_script *script, void *data) {
    uro_session *session = data;
    script->unit.host.is_session = true;
    session->checker = open_session(&script->unit);
    return URO_OK;
}

uro_session *uro_session_new(const char *name, const uro_options *options) {
    uro_options own = options ? *options : (uro_options){0};
    own.cache_directory = NULL;
    uro_session *session = own.callback_count ? NULL : calloc(1, sizeof *session);
    if (!session)
        return NULL;
    session->script = uro_compile(name, "", 0, &own);
    session->context = uro_context_new(session->script);
    if (session->context && uro_check(session->script) == URO_OK &&
        run_task(session->script, open_task, session) == URO_OK)
        return session;
    uro_session_free(session);
    return NULL;
}

void uro_session_free(uro_session *session) {
    if (!session)
        return;
    uro_context_free(session->context);
    uro_free(session->script);
    free(session->variables);
    free(session);
}

static KnownNames names_of(uro_session *session) {
    if (!session->names.count)
        session->names = known_names(session->checker);
    return session->names;
}

// Returns NULL if the entry cannot be decoded.
static Syntax *read_entry(Attempt *attempt) {
    uro_session *session = attempt->session;
    Unit *unit = &session->script->unit;
    unit->error_count = unit->diagnostics.count = 0;
    unit_keep_sections(unit, session->kept_sections);
    if (!unit_read_source(unit, session->script->name, attempt->source, strlen(attempt->source)))
        return NULL;
    return parse_entry(unit, names_of(session), &attempt->is_unfinished);
}

static uro_status make_code(uro_script *script, Attempt *attempt) {
    Request request = {.kind = attempt->purpose == PURPOSE_IR ? OUTPUT_LOWERED_IR : OUTPUT_OBJECT,
                       .cpu = HOST_CPU,
                       .level = level_number(script)};
    const char *symbol =
        arena_format(&script->unit.arena, "uro_entry_%d", ++attempt->session->object_count);
    script->program->layout->symbol = symbol;
    Output output = generate(script, request);
    if (attempt->purpose == PURPOSE_IR)
        attempt->text = output.bytes;
    else if (output.bytes)
        attempt->code = (void (*)(Context *))load_object(script, output, symbol);
    return attempt->text || attempt->code ? URO_OK : URO_COMPILE_ERROR;
}

static uro_status compile_task(uro_script *script, void *data) {
    Attempt *attempt = data;
    uro_session *session = attempt->session;
    const Syntax *entry = read_entry(attempt);
    if (attempt->purpose == PURPOSE_COMPLETENESS)
        return URO_OK;
    attempt->is_checked = entry && !script->unit.error_count;
    if (attempt->is_checked && attempt->purpose == PURPOSE_TYPE)
        attempt->text = type_of_entry(session->checker, entry);
    else if (attempt->is_checked)
        script->program = check_entry(session->checker, entry);
    publish_diagnostics(script);
    if (script->unit.error_count)
        return URO_COMPILE_ERROR;
    return attempt->purpose == PURPOSE_TYPE ? URO_OK : make_code(script, attempt);
}

bool uro_session_needs_more(uro_session *session, const char *source) {
    Attempt attempt = {.session = session, .source = source, .purpose = PURPOSE_COMPLETENESS};
    run_locked_task(session->script, compile_task, &attempt);
    return attempt.is_unfinished;
}

static uro_status inspect(Attempt attempt, const char **text) {
    uro_status status = run_locked_task(attempt.session->script, compile_task, &attempt);
    if (attempt.is_checked)
        drop_entry(attempt.session->checker);
    *text = status == URO_OK ? attempt.text : NULL;
    return status;
}

uro_status uro_session_type(uro_session *session, const char *source, const char **text) {
    return inspect((Attempt){.session = session, .source = source, .purpose = PURPOSE_TYPE}, text);
}

uro_status uro_session_ir(uro_session *session, const char *source, const char **text) {
    return inspect((Attempt){.session = session, .source = source, .purpose = PURPOSE_IR}, text);
}

// Returns whether the code came to its end. Only then do the variables change.
static bool run_code(uro_session *session, void (*code)(Context *)) {
    const SessionLayout *layout = session->script->program->layout;
    Context *context = &session->context->runtime;
    void *variables = calloc(1, (size_t)layout->whole_size);
    if (!variables) {
        urt_set_error(context, 0, "out of memory");
        return false;
    }
    if (session->variables)
        memcpy(variables, session->variables, session->variables_size);
    context->globals = variables;
    if (!urt_read_environment(context) || !urt_resume(context, code)) {
        free(variables);
        return false;
    }
    free(session->variables);
    session->variables = variables;
    session->variables_size = (size_t)layout->variables_size;
    return true;
}

uro_status uro_session_run(uro_session *session, const char *source, int *exit_status) {
    Attempt attempt = {.session = session, .source = source, .purpose = PURPOSE_RUN};
    uro_status status = run_locked_task(session->script, compile_task, &attempt);
    if (exit_status)
        *exit_status = -1;
    if (status == URO_OK && run_code(session, attempt.code)) {
        session->kept_sections = session->script->unit.sections.count;
        session->names.count = 0;
        return URO_OK;
    }
    if (attempt.is_checked)
        drop_entry(session->checker);
    if (status != URO_OK)
        return status;
    const uro_diagnostic *error = uro_error(session->context);
    const uro_options *options = &session->script->options;
    if (error && options->report)
        options->report(error, options->report_data);
    if (!error && exit_status)
        *exit_status = session->context->runtime.status;
    return error ? URO_RUN_ERROR : URO_OK;
}

void uro_session_cancel(uro_session *session) {
    uro_cancel(session->context);
}

static uro_status names_task(uro_script *script, void *session) {
    (void)script;
    names_of(session);
    return URO_OK;
}

const char *uro_session_name_at(uro_session *session, size_t index) {
    run_task(session->script, names_task, session);
    return index < (size_t)session->names.count ? session->names.items[index].name->text : NULL;
}
