// Places the diagnostics of built code in their files, as the compiler does for the code it runs.
#include "runtime/host/file_table.h"

#include "runtime/io/output.h"

const char *urt_find_file(const FileRow *files, Site *site) {
    while (files[1].path && files[1].first_line <= *site >> 32)
        files++;
    *site -= (files->first_line - 1) << 32;
    return files->path;
}

void urt_open_file_log(FileLog *log) {
    log->context->script_path = log->files->path;
    log->context->streams.warn = urt_log_in_file;
    log->context->streams.warn_data = log;
}

void urt_log_in_file(void *log, Site site, const char *message, bool is_error) {
    const FileLog *own = log;
    own->context->script_path = urt_find_file(own->files, &site);
    urt_log_diagnostic(own->context, site, is_error ? "error" : "warning", message);
    own->context->script_path = own->files->path;
}
