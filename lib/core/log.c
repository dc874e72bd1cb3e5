#include "core/log.h"

#include "core/budget.h"
#include "core/utf8.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define PROGRESS_DELAY 1.0
#define PROGRESS_NANOSECONDS 200000000
#define PROGRESS_WIDTH 56

/* Between two drawings, further reports are not worth their formatting. */
#define MOST_FRESH_REPORTS 1000

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *program;
    enum log_level level;
    atomic_bool wants_progress;
    atomic_int fresh_reports;
    bool has_progress, progress_shown;
    char progress[PROGRESS_WIDTH];
    void (*clean_up)(void *context);
    void *context;
} state = {"orutils", LOG_NORMAL};

void log_start(const char *program, enum log_level level)
{
    state.program = program;
    state.level = level;
    state.wants_progress = level == LOG_NORMAL && isatty(STDERR_FILENO);
}

static void erase_progress(void)
{
    if (state.progress_shown)
        fputs("\r\033[K", stderr);
    state.progress_shown = false;
}

static void print_text(const char *prefix, char *text)
{
    utf8_make_printable(text, true);
    pthread_mutex_lock(&lock);
    erase_progress();
    fprintf(stderr, "%s: %s%s\n", state.program, prefix, text);
    pthread_mutex_unlock(&lock);
}

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format,
                                                             va_list arguments)
{
    char text[2048], line[sizeof text] = "";

    vsnprintf(text, sizeof text, format, arguments);
    append_on_one_line(line, sizeof line, text);
    print_text(prefix, line);
}

void log_error(const struct error *error)
{
    struct error copy = *error;

    log_end_progress();
    print_text("", copy.message);
}

void log_warning(const char *format, ...)
{
    va_list arguments;

    if (state.level == LOG_QUIET)
        return;
    va_start(arguments, format);
    print_line("warning: ", format, arguments);
    va_end(arguments);
}

void log_verbose(const char *format, ...)
{
    char prefix[32];
    va_list arguments;

    if (state.level != LOG_VERBOSE)
        return;
    snprintf(prefix, sizeof prefix, "%.3f s: ", process_seconds());
    va_start(arguments, format);
    print_line(prefix, format, arguments);
    va_end(arguments);
}

/* A thread of its own draws the line, so that it shows and its clock runs in the longest step. */
static void *show_progress(void *unused)
{
    const struct timespec interval = {.tv_nsec = PROGRESS_NANOSECONDS};

    for (bool goes_on = true; goes_on;) {
        nanosleep(&interval, NULL);
        pthread_mutex_lock(&lock);
        goes_on = state.wants_progress;
        if (goes_on && process_seconds() >= PROGRESS_DELAY) {
            fprintf(stderr, "\r%s: %d s: %s\033[K", state.program, (int)process_seconds(),
                    state.progress);
            state.progress_shown = true;
        }
        state.fresh_reports = 0;
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

/* Signals stay with the threads that work. If this one cannot start, there is just no line. */
static void start_showing_progress(void)
{
    sigset_t all, before;
    pthread_t thread;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    if (pthread_create(&thread, NULL, show_progress, NULL) == 0)
        pthread_detach(thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void log_progress(const char *format, ...)
{
    va_list arguments;

    if (!state.wants_progress || state.fresh_reports >= MOST_FRESH_REPORTS)
        return;
    pthread_mutex_lock(&lock);
    if (!state.has_progress)
        start_showing_progress();
    state.has_progress = true;
    state.fresh_reports++;
    va_start(arguments, format);
    vsnprintf(state.progress, sizeof state.progress, format, arguments);
    va_end(arguments);
    utf8_make_printable(state.progress, false);
    pthread_mutex_unlock(&lock);
}

void log_end_progress(void)
{
    pthread_mutex_lock(&lock);
    erase_progress();
    state.wants_progress = false;
    pthread_mutex_unlock(&lock);
}

void log_before_fatal(void (*clean_up)(void *context), void *context)
{
    state.clean_up = clean_up;
    state.context = context;
}

void log_fatal(const char *format, ...)
{
    va_list arguments;

    log_end_progress();
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
    if (state.clean_up)
        state.clean_up(state.context);
    _exit(STATUS_SYSTEM);
}
