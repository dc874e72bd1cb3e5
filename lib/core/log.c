#include "core/log.h"

#include "core/budget.h"
#include "core/utf8.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_DELAY 1.0
#define PROGRESS_INTERVAL 0.2
#define PROGRESS_WIDTH 60

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *program;
    enum log_level level;
    bool wants_progress, progress_shown;
    double next_progress;
    void (*clean_up)(void *context);
    void *context;
} state = {"orutils", LOG_NORMAL, false, false, PROGRESS_DELAY};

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

void log_progress(const char *format, ...)
{
    if (!state.wants_progress)
        return;
    pthread_mutex_lock(&lock);
    double now = process_seconds();
    if (now >= state.next_progress) {
        char line[PROGRESS_WIDTH];
        va_list arguments;

        va_start(arguments, format);
        vsnprintf(line, sizeof line, format, arguments);
        va_end(arguments);
        utf8_make_printable(line, false);
        fprintf(stderr, "\r%s: %s\033[K", state.program, line);
        state.progress_shown = true;
        state.next_progress = now + PROGRESS_INTERVAL;
    }
    pthread_mutex_unlock(&lock);
}

void log_end_progress(void)
{
    pthread_mutex_lock(&lock);
    erase_progress();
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

    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
    if (state.clean_up)
        state.clean_up(state.context);
    _exit(STATUS_SYSTEM);
}
