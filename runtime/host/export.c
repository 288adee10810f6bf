// The context of a linked object: a Context, and the two strings that it lends to its caller.
#include "runtime/host/export.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/host/run.h"
#include "runtime/number/number.h"

typedef struct {
    Context context;
    FileLog log;
    char *text;
    char *error;
} Caller;

Context *urt_export_open(const FileRow *files) {
    Caller *caller = calloc(1, sizeof *caller);
    if (!caller)
        return NULL;
    urt_context_open(&caller->context);
    caller->log = (FileLog){&caller->context, files};
    urt_open_file_log(&caller->log);
    // A malformed URO_NOW leaves the real clock, as there is no start-up here that could fail.
    if (!urt_read_environment(&caller->context))
        urt_set_error(&caller->context, 0, NULL);
    return &caller->context;
}

void urt_export_close(Context *context) {
    Caller *caller = (Caller *)context;
    if (!caller)
        return;
    urt_context_close(context);
    free(caller->text);
    free(caller->error);
    free(caller);
}

const char *urt_export_error(Context *context) {
    Caller *caller = (Caller *)context;
    if (!caller || !context->error_message)
        return "";
    Site site = context->error_site;
    const char *path = urt_find_file(caller->log.files, &site);
    char *error;
    if (!site || asprintf(&error, "%s:%u:%u: %s", path, (unsigned)(site >> 32), (unsigned)site,
                          context->error_message) < 0)
        return context->error_message;
    // An earlier caller may still hold the same message.
    bool is_same = caller->error && strcmp(caller->error, error) == 0;
    free(is_same ? error : caller->error);
    return is_same ? caller->error : (caller->error = error);
}

int urt_export_call(Context *context, const EntryPoint *entry_point, const Argument *arguments,
                    void *result) {
    if (context)
        return urt_call(context, entry_point, arguments, result);
    static const FileRow nameless[] = {{1, ""}, {0}};
    Context *own = urt_export_open(nameless);
    int status = own ? urt_call(own, entry_point, arguments, result) : RUN_ERROR;
    urt_export_close(own);
    return status;
}

// The last text is freed only after the call, so it may be an argument of that call.
int urt_export_call_for_text(Context *context, const EntryPoint *entry_point,
                             const Argument *arguments, Text *result) {
    Caller *caller = (Caller *)context;
    if (!caller)
        return RUN_WRONG_USAGE;
    Text text = {0};
    int status = urt_call(context, entry_point, arguments, &text);
    if (status != RUN_SUCCESS)
        return status;
    char *copy = malloc((size_t)text.length + 1);
    if (!copy) {
        urt_set_error(context, 0, "out of memory");
        return RUN_ERROR;
    }
    if (text.length)
        memcpy(copy, text.bytes, text.length);
    copy[text.length] = '\0';
    free(caller->text);
    caller->text = copy;
    *result = (Text){copy, text.length, 0};
    return RUN_SUCCESS;
}

int urt_export_number_parse(const char *string, Number *result) {
    return urt_number_parse(string, strlen(string), result) ? RUN_SUCCESS : RUN_ERROR;
}

size_t urt_export_number_format(Number number, char *buffer, size_t size) {
    char digits[NUMBER_TEXT_MAX];
    urt_number_write(number, digits);
    return (size_t)snprintf(buffer, size, "%s", digits);
}
