/* All that goes to stderr. Safe to call from any thread; control characters are made harmless. */
#ifndef CORE_LOG_H
#define CORE_LOG_H

#include "core/error.h"

enum log_level {
    LOG_QUIET,
    LOG_NORMAL,
    LOG_VERBOSE
};

void log_start(const char *program, enum log_level level);

void log_error(const struct error *error);

/* Silent under --quiet. */
void log_warning(const char *format, ...) PRINTF_LIKE(1);

/* Shown under --verbose, after the seconds since the start. */
void log_verbose(const char *format, ...) PRINTF_LIKE(1);

/* One updating line, on a terminal only and after the first second: the time and the last report.
 * Cheap to call often. An error ends it too. */
void log_progress(const char *format, ...) PRINTF_LIKE(1);
void log_end_progress(void);

/* What log_fatal must do first, or NULL. It may not allocate. */
void log_before_fatal(void (*clean_up)(void *context), void *context);

/* Ends the process with STATUS_SYSTEM, leaving stdout unflushed. */
_Noreturn void log_fatal(const char *format, ...) PRINTF_LIKE(1);

#endif
