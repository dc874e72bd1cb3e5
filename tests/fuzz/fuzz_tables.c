/* Tables in any encoding and dialect, under each kind of form. What is read is written in every
 * format, and as TSV and CSV must read back to the same cells. */
#include "harness.h"

#include "core/memory.h"

/* Enough to reach each column's evidence, without making long cases slow. */
#define TYPED_CELLS 40

static const struct role roles[] = {
    {"width", "length size", ROLE_REQUIRED | ROLE_NUMBER},
    {"quantity", "qty demand", ROLE_NUMBER},
    {"order", "name id"},
    {"due"},
};

static const struct table_form forms[] = {
    {.may_be_empty = true},
    {roles, COUNT_OF(roles), .positional = 2, .fractions = true, .may_be_empty = true},
    {roles + 1, 3, .positional = 3, .numbered = true},
    {roles + 2, 2, .positional = 2, .rows_of_words = true},
};

struct options {
    const char *by;
};

static void read_cells(const struct table *table)
{
    struct error error;
    int cells = table->row_count * table->column_count;

    for (int cell = 0; cell < cells && cell < TYPED_CELLS; cell++) {
        int row = cell / table->column_count, column = cell % table->column_count;
        double number;
        int64_t integer;

        if (table_number(table, row, column, -1e9, 1e9, &number, &error))
            FUZZ_REQUIRE(fabs(number) <= 1e9);
        if (table_integer(table, row, column, -9, 999, &integer, &error))
            FUZZ_REQUIRE(integer >= -9 && integer <= 999);
        table_exact(table, row, column, &(struct fraction){0}, &error);
        table_date(table, row, column, &(int){0}, &error);
        table_flag(table, row, column, &(bool){false}, &error);
    }
}

static void read_columns(const struct table *table, const char *list)
{
    struct error error;
    struct names names = {0};
    double *values = allocate((size_t)table->row_count, sizeof *values);
    int *columns = NULL, count = 0;

    table_unique_names(table, 0, &names, &error);
    table_numbers(table, table->column_count - 1, values, &error);
    if (list && table_select(table, list, "--by", &columns, &count, &error))
        for (int i = 0; i < count; i++)
            FUZZ_REQUIRE(columns[i] >= 0 && columns[i] < table->column_count);
    free(columns);
    free(values);
    names_free(&names);
}

static struct source written(const struct sheet *sheet, enum format format)
{
    struct source source = {.name = "written"};
    FILE *file = open_memstream(&source.text, &source.length);

    sheet_write(sheet, &(struct sheet_style){format}, file);
    FUZZ_REQUIRE(fclose(file) == 0);
    return source;
}

static void read_back(const struct table *table, struct source *source)
{
    struct table again;
    struct error error;

    FUZZ_REQUIRE(table_parse(source, &forms[0], &(struct table_settings){0}, &again, &error));
    FUZZ_REQUIRE(again.row_count == table->row_count && again.column_count == table->column_count);
    for (int row = 0; row < table->row_count; row++)
        for (int column = 0; column < table->column_count; column++) {
            const char *cell = table_text(table, row, column);

            FUZZ_REQUIRE(strcmp(table_text(&again, row, column), *cell ? cell : "NA") == 0);
        }
    table_free(&again);
}

/* Under a header of words, as the tools' own tables are. */
static void write_and_read_back(const struct table *table)
{
    struct sheet sheet = {0};

    for (int column = 0; column < table->column_count; column++) {
        char name[32];

        snprintf(name, sizeof name, "c%d", column);
        sheet_add_columns(&sheet, name);
    }
    for (int row = 0; row < table->row_count; row++)
        for (int column = 0; column < table->column_count; column++)
            sheet_text(&sheet, table_text(table, row, column));
    for (enum format format = FORMAT_TSV; format <= FORMAT_TEXT; format++) {
        struct source source = written(&sheet, format);

        if (format <= FORMAT_CSV)
            read_back(table, &source);
        source_free(&source);
    }
    sheet_free(&sheet);
}

static void carry(const struct table *table)
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "id");
    sheet_carry_other_columns(&sheet, table, 0);
    for (int row = 0; row < table->row_count; row++) {
        sheet_integer(&sheet, row);
        sheet_carried_cells(&sheet, row);
    }
    struct source source = written(&sheet, FORMAT_JSON);
    source_free(&source);
    sheet_free(&sheet);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct tool tool = {
        .name = "tables",
        .features = TOOL_DATES,
        .groups = {{(const struct cli_option[]){{OPTION(struct options, by, "by", OPTION_COLUMNS)},
                                                {0}}}},
        .form = &forms[size % COUNT_OF(forms)],
        .tables = (const struct result_table[]){{"cells"}, {0}},
    };
    struct fuzz_run run;
    struct options options;
    bool ok = fuzz_start(&run, &tool, &options, data, size) && fuzz_parse_table(&run);

    if (ok) {
        const struct table *table = &run.state->input;

        FUZZ_REQUIRE(table->column_count > 0);
        read_cells(table);
        read_columns(table, options.by);
        carry(table);
        write_and_read_back(table);
    }
    fuzz_end(&run, ok);
    return 0;
}
