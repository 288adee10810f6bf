#include "runtime/io/progress.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/core/watchdog.h"

enum { FIRST_SHOWN = 1500000000, SHOWN_EVERY = 200000000, LONGEST_NAME = 40 };

Reading urt_begin_reading(const char *name, int descriptor) {
    struct stat status;
    bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    // What someone types needs no report.
    bool is_typed = !is_regular && isatty(descriptor);
    return (Reading){name, is_regular ? status.st_size : 0,
                     .show_at = is_typed ? INT64_MAX : urt_steady_nanoseconds() + FIRST_SHOWN};
}

static bool write_log(const Context *context, const char *text) {
    return write(context->streams.log.descriptor, text, strlen(text)) > 0;
}

// A job in the background would write into another one's lines.
static bool has_terminal(const Context *context) {
    int log = context->streams.log.descriptor;
    if (context->streams.log.write || !isatty(log))
        return false;
    pid_t foreground = tcgetpgrp(log);
    return foreground < 0 || foreground == getpgrp();
}

// The line must not wrap or move the cursor, or it could not be taken away.
static const char *name_to_show(const char *name) {
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at < ' ' || at - name == LONGEST_NAME)
            return "a file";
    return name;
}

void urt_show_reading(Context *context, Reading *reading, int64_t done) {
    reading->done = done;
    int64_t now = urt_steady_nanoseconds();
    if (now < reading->show_at)
        return;
    reading->show_at = now + SHOWN_EVERY;
    if (!has_terminal(context))
        return;
    char share[16] = "", line[128];
    if (reading->size && done <= reading->size)
        (void)snprintf(share, sizeof share, ", %d%%", (int)(100 * done / reading->size));
    (void)snprintf(line, sizeof line, "\rreading %s: %.0f MB%s\033[K\r",
                   name_to_show(reading->name), (double)done / (1 << 20), share);
    context->run.shows_reading = write_log(context, line);
}

void urt_hide_reading(Context *context) {
    if (context->run.shows_reading)
        write_log(context, "\r\033[K");
    context->run.shows_reading = false;
}
