/* The parts of uta_read. */
#ifndef VALUE_READ_H
#define VALUE_READ_H

#include "value/levels.h"
#include "value/uta.h"

/* Differences and sums of figures must stay within a double. */
#define UTA_LARGEST_FIGURE 1e100

enum uta_scales_role {
    SCALES_CRITERION,
    SCALES_LEVEL,
    SCALES_VALUE,
    SCALES_ROLES
};

enum uta_weights_role {
    WEIGHTS_STAKEHOLDER,
    WEIGHTS_CRITERION,
    WEIGHTS_WEIGHT,
    WEIGHTS_SHAPE,
    WEIGHTS_ROLES
};

struct uta_columns {
    int *at, count;
};

/* What the options say of the columns. */
struct uta_layout {
    struct uta_columns ranks, scores, classes;
    int *criteria_rows;                  /* per column: its row in --criteria, or -1 */
    int *scale_columns, *weight_columns; /* per row of those tables: the column that it is about */
};

static inline bool uta_figure(const struct table *table, int row, int column, double *value,
                              struct error *error)
{
    return table_number(table, row, column, -UTA_LARGEST_FIGURE, UTA_LARGEST_FIGURE, value, error);
}

/* A NULL list selects none. */
bool uta_select_columns(const struct table *table, const char *list, const char *option,
                        struct uta_columns *columns, struct error *error);
bool uta_columns_have(const struct uta_columns *columns, int column);
bool uta_has_scale(const struct uta_problem *problem, const struct uta_layout *layout, int column);

/* Names the alternatives, and lists the criteria by name and column. */
bool uta_read_columns(struct uta_problem *problem, struct uta_layout *layout, struct error *error);
void uta_layout_free(struct uta_layout *layout);

/* Leaves 0 where the options say nothing. */
bool uta_read_directions(struct uta_problem *problem, const struct uta_layout *layout,
                         struct error *error);

/* Gives each criterion its knots and parts, and each alternative its positions. */
bool uta_read_criteria(struct uta_problem *problem, const struct uta_layout *layout,
                       struct error *error);

/* These set the knots, if --scales or --weights has any for the criterion. */
bool uta_read_scale(const struct uta_problem *problem, const struct uta_layout *layout,
                    struct uta_criterion *criterion, struct error *error);
bool uta_read_shape(const struct uta_problem *problem, const struct uta_layout *layout,
                    struct uta_criterion *criterion, struct error *error);

bool uta_has_shapes(const struct table *weights);

/* These add the stakeholders. */
bool uta_read_statements(struct uta_problem *problem, const struct uta_layout *layout,
                         struct error *error);
bool uta_read_preference(struct uta_problem *problem, const char *text, struct error *error);
bool uta_read_weights(struct uta_problem *problem, const struct uta_layout *layout,
                      struct error *error);

/* The one of this name, who is added if new. */
struct uta_stakeholder *uta_stakeholder(struct uta_problem *problem, const char *name);

void uta_state(struct uta_stakeholder *who, struct uta_statement statement);

#endif
