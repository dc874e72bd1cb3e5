#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void append_on_one_line(char *line, size_t size, const char *text)
{
    size_t used = strlen(line);

    for (; *text && used + 2 < size; text++) {
        if (*text == '\n' || *text == '\r') {
            line[used++] = '\\';
            line[used++] = *text == '\n' ? 'n' : 'r';
        } else {
            line[used++] = *text;
        }
    }
    line[used] = '\0';
}

void error_set(struct error *error, enum status status, const char *format, ...)
{
    char text[sizeof error->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    error->status = status;
    error->message[0] = '\0';
    append_on_one_line(error->message, sizeof error->message, text);
}

void error_set_at(struct error *error, const char *file, unsigned line, unsigned column,
                  const char *format, va_list arguments)
{
    char text[sizeof error->message];

    vsnprintf(text, sizeof text, format, arguments);
    error_set(error, STATUS_BAD_INPUT, "%s:%u: column %u: %s", file, line, column, text);
}

void error_append(struct error *error, const char *format, ...)
{
    char text[sizeof error->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    append_on_one_line(error->message, sizeof error->message, text);
}

void error_break_line(struct error *error)
{
    size_t used = strlen(error->message);

    snprintf(error->message + used, sizeof error->message - used, "\n");
}
