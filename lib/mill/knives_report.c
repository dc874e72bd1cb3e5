#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/knives.h"

static void write_layout(const struct knife_problem *problem, const struct knife_step *step,
                         struct buffer *text)
{
    const struct listed_pattern *pattern = &problem->cuts.patterns[step->pattern];
    int64_t scale = problem->scales[pattern->group], kerf = fraction_scaled(pattern->kerf, scale);
    struct cut_layout layout = pattern->layout;

    layout.widths = allocate((size_t)layout.count, sizeof *layout.widths);
    for (int i = 0; i < layout.count; i++)
        layout.widths[i] = fraction_of(step->widths[i] - kerf, scale);
    buffer_clear(text);
    cut_layout_write(&layout, text);
    cut_layout_free(&layout);
}

static void put_row(struct sheet *sheet, int row, const char *layout, int step, int moves)
{
    const struct table *table = sheet->carried_from;

    for (int i = 0; i < sheet->carried_count; i++) {
        if (layout && sheet->carried[i] == table_role(table, STREAM_LAYOUT))
            sheet_text(sheet, layout);
        else
            sheet_input_cell(sheet, table, row, sheet->carried[i]);
    }
    sheet_integer(sheet, step);
    sheet_integer(sheet, moves);
}

static void put_group(struct sheet *sheet, const struct knife_result *result,
                      const struct cuts_group *group)
{
    const struct cuts *cuts = &result->problem.cuts;
    struct buffer layout = {0};

    for (int i = 0; i < group->count; i++) {
        const struct knife_step *step = &result->sequence.steps[group->first + i];
        const struct listed_pattern *pattern = &cuts->patterns[step->pattern];

        write_layout(&result->problem, step, &layout);
        for (int k = 0; k < pattern->count; k++)
            put_row(sheet, cuts->rows[pattern->first + k], buffer_text(&layout), i + 1,
                    step->moves);
    }
    buffer_free(&layout);
}

static int by_group(const void *context, int a, int b)
{
    const struct cuts_row *rows = context;

    return COMPARE(rows[a].group, rows[b].group);
}

/* Rows of which nothing is cut follow their group's patterns, as step 0. */
static void fill_cuts(const void *context, struct sheet *sheet)
{
    const struct knife_result *result = context;
    const struct cuts *cuts = &result->problem.cuts;
    int count = cuts->table->row_count;
    int *rows = sorted_indices((size_t)count, by_group, cuts->by_row);

    sheet_carry_other_columns(sheet, cuts->table,
                              ROLE_BIT(STREAM_STEP) | ROLE_BIT(STREAM_KNIFE_MOVES));
    sheet_add_columns(sheet, "step knife_moves");
    for (int group = 0, i = 0; group < cuts->group_count; group++) {
        put_group(sheet, result, &cuts->groups[group]);
        for (; i < count && cuts->by_row[rows[i]].group == group; i++)
            if (cuts->by_row[rows[i]].pattern < 0)
                put_row(sheet, rows[i], NULL, 0, 0);
    }
    free(rows);
}

static void fill_patterns(const void *context, struct sheet *sheet)
{
    const struct knife_result *result = context;
    const struct cuts *cuts = &result->problem.cuts;
    struct buffer layout = {0};

    mill_put_group_columns(sheet, cuts);
    for (int i = 0; i < cuts->pattern_count; i++) {
        const struct knife_step *step = &result->sequence.steps[i];
        const struct listed_pattern *pattern = &cuts->patterns[step->pattern];

        write_layout(&result->problem, step, &layout);
        mill_put_group_cells(sheet, cuts, pattern->group);
        sheet_integer(sheet, pattern->number);
        sheet_integer(sheet, pattern->runs);
        sheet_fraction(sheet, pattern->stock_width);
        sheet_text(sheet, buffer_text(&layout));
        sheet_number(sheet, fraction_value(pattern->remnant));
        sheet_integer(sheet, i - cuts->groups[pattern->group].first + 1);
        sheet_integer(sheet, step->moves);
    }
    buffer_free(&layout);
}

static void fill_summary(const void *context, struct sheet *sheet)
{
    const struct knife_sequence *sequence = &((const struct knife_result *)context)->sequence;

    sheet_text(sheet, sequence->moves_after == sequence->bound ? "optimal" : "feasible");
    sheet_integer(sheet, sequence->moves_before);
    sheet_integer(sheet, sequence->moves_after);
    sheet_integer(sheet, sequence->bound);
    sheet_integer(sheet, sequence->step_count);
}

const struct result_table mill_knife_tables[] = {
    {"cuts", "", fill_cuts},
    {"patterns", "pattern runs stock_width layout remnant step knife_moves", fill_patterns},
    {"summary", "status moves_before moves_after lower_bound patterns", fill_summary},
    {0},
};
