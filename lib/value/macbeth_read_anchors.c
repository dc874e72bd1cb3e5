/* The levels worth 0 and 100, from --criteria or else from the options. */
#include "core/log.h"
#include "value/macbeth_read.h"

#include <strings.h>

static bool is_about(const struct table *list, int row, const char *name)
{
    return strcasecmp(table_text(list, row, table_role(list, CRITERIA_NAME)), name) == 0;
}

static void warn_if_unlisted(const struct table *list, const char *name)
{
    for (int row = 0; list && row < list->row_count; row++)
        if (is_about(list, row, name))
            return;
    if (list)
        log_warning("%s has no row for %.60s", list->source.name, name);
}

static bool read_anchor(const struct macbeth_options *options, const char *name,
                        struct macbeth_criterion *criterion, int role, struct error *error)
{
    const struct table *list = options->criteria;
    const char *text = role == CRITERIA_BEST ? options->best : options->neutral;
    int *ends = role == CRITERIA_BEST ? criterion->best : criterion->neutral, found = -1;

    for (int row = 0; list && row < list->row_count; row++)
        if (is_about(list, row, name) && !table_missing(list, row, table_role(list, role)))
            text = table_text(list, found = row, table_role(list, role));
    ends[0] = ends[1] = -1;
    if (!text || value_find_level(&criterion->levels, text, ends))
        return true;
    if (found >= 0)
        table_error(list, found, table_role(list, role), error, "%s", "");
    else
        error_set(error, STATUS_BAD_INPUT, "--%s: ", role == CRITERIA_BEST ? "best" : "neutral");
    error_append(error, "\"%.60s\" is not a level of %.60s", text, name);
    value_hint(&criterion->levels, text, error);
    return false;
}

bool macbeth_read_anchors(const struct macbeth_options *options, const char *name,
                          struct macbeth_criterion *criterion, struct error *error)
{
    warn_if_unlisted(options->criteria, name);
    return read_anchor(options, name, criterion, CRITERIA_NEUTRAL, error) &&
           read_anchor(options, name, criterion, CRITERIA_BEST, error);
}
