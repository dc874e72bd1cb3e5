/* --matrix and --durations: square, with or without names, or as from, to, value. */
#include "core/memory.h"
#include "vrp/read.h"

/* Up to here a matrix that is far too short is still read, to name what it lacks. */
#define FEW_NODES 1000

enum {
    FROM,
    TO,
    VALUE,
    ROLES
};

static const struct role roles[ROLES] = {
    [FROM] = {"from", "origin from_id", 0},
    [TO] = {"to", "destination to_id", 0},
    [VALUE] = {"value", NULL, ROLE_NUMBER},
};

const struct table_form vrp_matrix_form = {roles, ROLES, .may_be_empty = true};

struct reading {
    const struct table *table;
    const struct vrp_problem *problem;
    bool of_times;
    size_t size;
    double *matrix; /* NAN where nothing is given yet */
    struct error *error;
};

static bool read_cell(const struct reading *reading, int row, int column, int from, int to)
{
    const struct table *table = reading->table;
    const char *text = table_text(table, row, column);
    double *cell = &reading->matrix[(size_t)from * reading->size + (size_t)to];

    if (from == to || !*text)
        return true;
    if (!isnan(*cell))
        return table_fail(table, row, column, reading->error, "%.60s to %.60s is given twice",
                          reading->problem->ids.at[from], reading->problem->ids.at[to]);
    *cell = INFINITY;
    return vrp_means_no_way(text) || (reading->of_times ? vrp_table_minutes : vrp_table_amount)(
                                         table, row, column, cell, reading->error);
}

static int value_column(const struct reading *reading)
{
    static const char *const names[][3] = {{"distance", "km", "length"},
                                           {"duration", "minutes", "time"}};
    const struct table *table = reading->table;
    int column = table_role(table, VALUE);

    for (int i = 0; column < 0 && i < 3; i++)
        column = table_find(table, names[reading->of_times][i]);
    for (int i = 0; column < 0 && table->column_count == 3 && i < 3; i++)
        if (table->columns[i].role < 0)
            column = i;
    return column;
}

/* Pairs of places that are not among today's stops are passed over. */
static bool read_pairs(const struct reading *reading, int from_column, int to_column, int column)
{
    const struct table *table = reading->table;
    const struct names *ids = &reading->problem->ids;

    if (column < 0)
        return table_fail(table, -1, -1, reading->error,
                          "there is no column value; name it with -c value=NAME");
    for (int row = 0; row < table->row_count; row++) {
        int from = names_find(ids, table_text(table, row, from_column));
        int to = names_find(ids, table_text(table, row, to_column));

        if (from >= 0 && to >= 0 && !read_cell(reading, row, column, from, to))
            return false;
    }
    return true;
}

static bool fail_lacking(const struct reading *reading, const char *part, size_t node)
{
    const struct table *stops = reading->problem->table;

    table_error(reading->table, -1, -1, reading->error, "the matrix lacks %s\"%.60s\"", part,
                reading->problem->ids.at[node]);
    if (stops)
        error_append(reading->error, " of %s:%u", stops->source.name, stops->lines[node]);
    return false;
}

/* Which node each column and each row stands for; -1 for none. */
struct labels {
    int *columns, *rows;
};

static bool lists_all(const struct reading *reading, const int *nodes, int count, const char *part)
{
    bool *is_listed = allocate(reading->size + 1, sizeof *is_listed);
    size_t absent = 0;

    for (int k = 0; k < count; k++)
        is_listed[nodes[k] < 0 ? reading->size : (size_t)nodes[k]] = true;
    while (absent < reading->size && is_listed[absent])
        absent++;
    free(is_listed);
    return absent == reading->size || fail_lacking(reading, part, absent);
}

/* The ids stand in the header or else in `name_row`, and in `name_column`; -1 is neither. Where one
 * side has none it follows the other, or both follow the stops. */
static struct labels labels_of(const struct reading *reading, int name_row, int name_column)
{
    const struct table *table = reading->table;
    const struct names *ids = &reading->problem->ids;
    struct labels labels = {allocate((size_t)table->column_count, sizeof(int)),
                            allocate((size_t)table->row_count, sizeof(int))};

    for (int k = 0; k < table->column_count; k++)
        labels.columns[k] = k == name_column    ? -1
                            : table->has_header ? names_find(ids, table->columns[k].title)
                            : name_row >= 0     ? names_find(ids, table_text(table, name_row, k))
                            : name_column >= 0
                                ? names_find(ids, table_text(table, k - 1, name_column))
                                : k;
    for (int k = 0; k < table->row_count; k++)
        labels.rows[k] = k == name_row      ? -1
                         : name_column >= 0 ? names_find(ids, table_text(table, k, name_column))
                                            : labels.columns[k - 1 - name_row];
    return labels;
}

static bool read_square(const struct reading *reading, int name_row, int name_column)
{
    const struct table *table = reading->table;

    if (!table->has_header && name_row < 0 && name_column < 0 &&
        (size_t)table->row_count != reading->size)
        return table_fail(table, 0, -1, reading->error,
                          "the matrix has %d rows, but there are %zu stops and depots",
                          table->row_count, reading->size);
    struct labels labels = labels_of(reading, name_row, name_column);
    bool ok = lists_all(reading, labels.columns, table->column_count, "a column for ") &&
              lists_all(reading, labels.rows, table->row_count, "a row for ");
    for (int row = 0; ok && row < table->row_count; row++)
        for (int k = 0; ok && labels.rows[row] >= 0 && k < table->column_count; k++)
            ok = labels.columns[k] < 0 ||
                 read_cell(reading, row, k, labels.rows[row], labels.columns[k]);
    free(labels.columns);
    free(labels.rows);
    return ok;
}

/* Under a header: the column that is no place itself, and names the most different ones. In a
 * square table it must name them all, since distances may look like ids. */
static int name_column_of(const struct reading *reading)
{
    const struct table *table = reading->table;
    const struct names *ids = &reading->problem->ids;
    int most = table->row_count == table->column_count ? (int)reading->size - 1 : 0, chosen = -1;

    for (int k = 0; k < table->column_count && most < (int)reading->size; k++) {
        struct names found = {0};
        bool is_place = names_find(ids, table->columns[k].title) >= 0;

        for (int row = 0; !is_place && row < table->row_count; row++)
            if (names_find(ids, table_text(table, row, k)) >= 0)
                names_add(&found, table_text(table, row, k));
        chosen = found.count > most ? k : chosen;
        most = found.count > most ? found.count : most;
        names_free(&found);
    }
    return chosen;
}

static bool header_names_a_place(const struct reading *reading)
{
    for (int k = 0; k < reading->table->column_count; k++)
        if (names_find(&reading->problem->ids, reading->table->columns[k].title) >= 0)
            return true;
    return false;
}

/* Numbers as names make a header look like a row: it then repeats the first column. */
static bool first_row_is_names(const struct table *table, size_t size)
{
    int differing = 0;

    for (int k = 1; k < table->column_count; k++)
        differing += strcmp(table_text(table, 0, k), table_text(table, k, 0)) != 0;
    if (!is_number(table_text(table, 0, 0)) && !vrp_means_no_way(table_text(table, 0, 0)))
        return *table_text(table, 0, 0) || (size_t)table->row_count != size;
    return differing == 0 && (size_t)table->row_count == size + 1 &&
           strcmp(table_text(table, 1, 1), "0") == 0 && strcmp(table_text(table, 0, 0), "0") != 0;
}

/* Three rows of from, to, value look square too, but for their diagonal. */
static bool names_two_places(const struct reading *reading)
{
    const struct table *table = reading->table;
    bool all = table->column_count == 3;

    for (int row = 0; all && row < table->row_count; row++)
        all = names_find(&reading->problem->ids, table_text(table, row, 0)) >= 0 &&
              names_find(&reading->problem->ids, table_text(table, row, 1)) >= 0;
    return all && strcmp(table_text(table, 0, 0), table_text(table, 1, 1)) != 0;
}

static bool read_any_layout(const struct reading *reading)
{
    const struct table *table = reading->table;
    int rows = table->row_count, columns = table->column_count;

    if (table_has(table, FROM) && table_has(table, TO))
        return read_pairs(reading, table_role(table, FROM), table_role(table, TO),
                          value_column(reading));
    if (table->has_header && header_names_a_place(reading)) {
        int names = name_column_of(reading);

        if (names >= 0 || rows == columns)
            return read_square(reading, -1, names);
    } else if (!table->has_header && rows == columns && !names_two_places(reading)) {
        int names = first_row_is_names(table, reading->size) - 1;

        return read_square(reading, names, names);
    }
    if (columns == 3 && !(rows == 2 && reading->size == 2 && !table->has_header &&
                          strcmp(table_text(table, 0, 1), "0") == 0))
        return read_pairs(reading, 0, 1, 2);
    if (table->has_header && !header_names_a_place(reading))
        return fail_lacking(reading, "columns from and to, or one for ", 0);
    if (!table->has_header && abs(rows - columns) == 1)
        return read_square(reading, (rows > columns) - 1, (columns > rows) - 1);
    return table_fail(table, -1, -1, reading->error,
                      "%d rows of %d cells are neither square nor from, to, value", rows, columns);
}

static bool is_mentioned(const struct reading *reading, size_t node)
{
    for (size_t other = 0; other < reading->size; other++)
        if (other != node && (!isnan(reading->matrix[node * reading->size + other]) ||
                              !isnan(reading->matrix[other * reading->size + node])))
            return true;
    return false;
}

static bool fail_gap(const struct reading *reading, size_t from, size_t to)
{
    char *const *ids = reading->problem->ids.at;
    size_t absent = !is_mentioned(reading, to) ? to : from;

    if (is_mentioned(reading, absent))
        return table_fail(reading->table, -1, -1, reading->error,
                          "nothing is given from %.60s to %.60s; write NA if there is no way",
                          ids[from], ids[to]);
    return fail_lacking(reading, "", absent);
}

bool vrp_read_matrix(const struct table *table, const struct vrp_problem *problem, bool of_times,
                     double **matrix, struct error *error)
{
    size_t size = (size_t)problem->node_count;

    if (size > VRP_MAX_MATRIX_NODES)
        return table_fail(table, -1, -1, error, "a matrix may have %d nodes", VRP_MAX_MATRIX_NODES);
    size_t pairs = size * (size - 1) / 2, given = (size_t)table->row_count * table->stride;
    if (size > FEW_NODES && given < pairs)
        return table_fail(table, -1, -1, error,
                          "the matrix has %zu cells, but %zu stops and depots make %zu pairs; "
                          "write NA where there is no way",
                          given, size, pairs);
    double *cells = *matrix = reallocate(*matrix, size * size + 1, sizeof *cells);
    struct reading reading = {table, problem, of_times, size, cells, error};
    for (size_t i = 0; i < size * size; i++)
        cells[i] = i % (size + 1) == 0 ? 0 : NAN;
    if (size > 1 && !read_any_layout(&reading))
        return false;
    /* A pair given one way holds both ways. */
    for (size_t from = 0; from < size; from++) {
        for (size_t to = 0; to < size; to++) {
            if (isnan(cells[from * size + to]))
                cells[from * size + to] = cells[to * size + from];
            if (isnan(cells[from * size + to]))
                return fail_gap(&reading, from, to);
        }
    }
    return true;
}
