/* A name such as "# 12" turns its row into a comment, and the row must not vanish unseen. */
#include "core/log.h"
#include "core/memory.h"
#include "table/private.h"

#include <stdio.h>

void table_pass_comment(struct splitter *splitter, struct comments *comments)
{
    const char *hash = splitter->at + strspn(splitter->at, " \t");

    if (hash[0] == '#' && (hash[1] == ' ' || hash[1] == '\t'))
        PUSH(comments->at, comments->count, comments->capacity) =
            (struct comment){(uint32_t)(hash + 1 - splitter->text), splitter->line};
    splitter_skip_line(splitter);
}

/* It has figures where the first row has. Prose between blanks needs more to count: it must also
 * have words where that has words, and two figures. */
static bool is_like_first_row(const struct table *table, const struct splitter *splitter,
                              const struct record *record, int named)
{
    bool blanks = splitter->delimiter == BLANKS;
    int shared = 0, figures = 0;

    if (named < 2 || record->count < named || record->filled > named)
        return false;
    for (int i = 0; i < named; i++) {
        const char *own = record_cell(splitter, record, i), *usual = table_text(table, 0, i);
        bool has_figure = is_figure(own), wants_figure = is_figure(usual);
        bool may_differ = !blanks && (i == 0 || has_figure);

        if (has_figure != wants_figure && !may_differ && !is_missing_value(own) &&
            !is_missing_value(usual))
            return false;
        shared += has_figure && wants_figure;
        figures += wants_figure;
    }
    /* Among rows of words alone, only the number of cells can tell. */
    return blanks ? shared >= 2 : shared >= 1 || (figures == 0 && named > 2);
}

static bool looks_like_row(const struct table *table, const struct comment *comment, int named)
{
    const char *start = table->source.text + comment->offset;
    size_t length = strcspn(start, "\r\n");
    char *copy = memcpy(allocate(length + 1, 1), start, length);
    struct splitter splitter;
    struct record record;
    struct error ignored;

    splitter_start(&splitter, table->source.name, copy, table->settings.delimiter);
    splitter.joins_fractions = table->form->fractions;
    bool alike = table_split_record(&splitter, &record, &ignored) &&
                 is_like_first_row(table, &splitter, &record, named);
    splitter_free(&splitter);
    free(copy);
    return alike;
}

void table_warn_of_hidden_rows(const struct table *table, const struct comments *comments,
                               int named)
{
    unsigned first_line = 0;
    size_t hidden = 0;
    char others[48] = "";

    for (size_t i = 0; table->row_count > 0 && i < comments->count; i++)
        if (looks_like_row(table, &comments->at[i], named) && hidden++ == 0)
            first_line = comments->at[i].line;
    if (hidden > 1)
        snprintf(others, sizeof others, ", as are %zu more", hidden - 1);
    if (hidden > 0)
        log_warning("%s:%u: this comment looks like a row and is skipped%s; quote the first cell "
                    "to read it, or begin it with ## to skip it in silence",
                    table->source.name, first_line, hidden == 2 ? ", as is one more" : others);
}
