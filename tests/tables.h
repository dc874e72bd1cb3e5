/* Tables that a test has written as text. */
#ifndef TESTS_TABLES_H
#define TESTS_TABLES_H

#include "core/buffer.h"
#include "core/log.h"
#include "table/table.h"

/* Parses the text, which it frees. Text that does not parse ends the test program. */
static inline struct table table_of(struct buffer *text, const struct table_form *form)
{
    struct source source = source_of_text("test", buffer_text(text));
    struct table_settings settings = {.delimiter = ',', .mark = MARK_POINT};
    struct table table;
    struct error error;

    if (!table_parse(&source, form, &settings, &table, &error))
        log_fatal("%s", error.message);
    buffer_free(text);
    return table;
}

#endif
