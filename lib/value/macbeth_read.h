/* The parts of macbeth_read. */
#ifndef VALUE_MACBETH_READ_H
#define VALUE_MACBETH_READ_H

#include "value/levels.h"
#include "value/macbeth.h"

enum macbeth_role {
    LIST_BETTER,
    LIST_WORSE,
    LIST_JUDGEMENT,
    LIST_LOW,
    LIST_HIGH,
    LIST_CRITERION,
    LIST_ROLES
};

/* It is added if new. */
struct macbeth_criterion *macbeth_criterion_named(struct macbeth_problem *problem,
                                                  const char *name);

bool macbeth_is_unjudged(const struct table *table, int row, int column);
bool macbeth_read_category(const struct table *table, int row, int column, int *low, int *high,
                           struct error *error);
bool macbeth_add_level(struct macbeth_criterion *criterion, const struct table *table, int row,
                       int column, int *level, struct error *error);

/* `column` is for messages. */
bool macbeth_add_judgement(struct macbeth_criterion *criterion, struct macbeth_judgement judgement,
                           const struct table *table, int column, struct error *error);

/* `name` is that of --name, or NULL. */
bool macbeth_read_matrix(const struct table *table, const char *name,
                         struct macbeth_problem *problem, struct error *error);

bool macbeth_read_anchors(const struct macbeth_options *options, const char *name,
                          struct macbeth_criterion *criterion, struct error *error);

#endif
