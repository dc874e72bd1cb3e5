/* Failures that end a run. A function that can fail returns false and fills in an error. */
#ifndef CORE_ERROR_H
#define CORE_ERROR_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* The values are the exit statuses. */
enum status {
    STATUS_OK,
    STATUS_NO_ANSWER,
    STATUS_BAD_INPUT,
    STATUS_SYSTEM
};

struct error {
    enum status status;
    char message[1024];
};

/* A line end in the text is shown as \n, so that a cell cannot split a message. */
void error_set(struct error *error, enum status status, const char *format, ...) PRINTF_LIKE(3);

/* Bad input, as "FILE:LINE: column N: ...", for the formats that are not tables. */
void error_set_at(struct error *error, const char *file, unsigned line, unsigned column,
                  const char *format, va_list arguments) __attribute__((format(printf, 5, 0)));

void error_append(struct error *error, const char *format, ...) PRINTF_LIKE(2);
void error_break_line(struct error *error);

/* Appends the text to a string of `size` bytes in that way, as far as it fits. */
void append_on_one_line(char *line, size_t size, const char *text);

/* For `return fail(error, status, format, ...)`. Macros, so that analysers see the false. */
#define fail(...) (error_set(__VA_ARGS__), false)

/* An answer that its own final check refuses: a fault of ours, never printed as a result. */
#define fail_check(error, ...) \
    fail(error, STATUS_SYSTEM, "internal error, the answer failed its check: " __VA_ARGS__)

#endif
