/* Stands in for lib/core/log.c: messages are made but not shown, and a fatal one is a finding. */
#include "core/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static char line[2048];

#define MAKE_LINE(format)                                \
    do {                                                 \
        va_list arguments;                               \
        va_start(arguments, format);                     \
        vsnprintf(line, sizeof line, format, arguments); \
        va_end(arguments);                               \
    } while (0)

void log_start(const char *program, enum log_level level)
{
    (void)program;
    (void)level;
}

void log_error(const struct error *error)
{
    (void)error;
}

void log_warning(const char *format, ...)
{
    MAKE_LINE(format);
}

void log_verbose(const char *format, ...)
{
    MAKE_LINE(format);
}

void log_progress(const char *format, ...)
{
    MAKE_LINE(format);
}

void log_end_progress(void)
{
}

void log_before_fatal(void (*clean_up)(void *context), void *context)
{
    (void)clean_up;
    (void)context;
}

void log_fatal(const char *format, ...)
{
    MAKE_LINE(format);
    fprintf(stderr, "fatal: %s\n", line);
    abort();
}
