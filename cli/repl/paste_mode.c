// The mode belongs to the terminal and outlasts the process, so it is also switched off when a
// signal ends or stops that. libedit's own handlers pass each signal on to these.
#include "cli/repl/paste_mode.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SWITCH_ON "\033[?2004h"
#define SWITCH_OFF "\033[?2004l"

static volatile sig_atomic_t terminal = -1, is_on;

// In the background, the terminal is someone else's.
static void tell_terminal(const char *sequence) {
    int error = errno;
    pid_t owner = tcgetpgrp(terminal);
    if (is_on && (owner < 0 || owner == getpgrp()))
        (void)write(terminal, sequence, strlen(sequence));
    errno = error;
}

static void come_back(int signal_number) {
    (void)signal_number;
    tell_terminal(SWITCH_ON);
}

static void go_away(int signal_number) {
    tell_terminal(SWITCH_OFF);
    struct sigaction own;
    sigaction(signal_number, &(struct sigaction){.sa_handler = SIG_DFL}, &own);
    raise(signal_number);
    sigaction(signal_number, &own, NULL);
    tell_terminal(SWITCH_ON); // no SIGCONT follows a stop that the kernel has ignored
}

static void handle(int signal_number, void (*handler)(int)) {
    struct sigaction action;
    if (sigaction(signal_number, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
        action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART | SA_NODEFER};
        sigaction(signal_number, &action, NULL);
    }
}

void start_paste_mode(FILE *screen) {
    const char *kind = getenv("TERM");
    if (!kind || !*kind || strcmp(kind, "dumb") == 0 || !isatty(fileno(screen)))
        return;
    terminal = fileno(screen);
    handle(SIGHUP, go_away);
    handle(SIGQUIT, go_away);
    handle(SIGTERM, go_away);
    handle(SIGTSTP, go_away);
    handle(SIGCONT, come_back);
    is_on = true;
    tell_terminal(SWITCH_ON);
}

void stop_paste_mode(void) {
    fflush(stdout);
    tell_terminal(SWITCH_OFF);
    is_on = false;
}

// The line end lets a program that drives the prompt still find it at the start of a line.
void resume_paste_mode(void) {
    fflush(stdout);
    is_on = terminal >= 0;
    tell_terminal(SWITCH_ON "\n");
}
