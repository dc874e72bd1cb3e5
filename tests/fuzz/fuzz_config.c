/* Config files, for a tool that has every kind of option. */
#include "harness.h"

struct options {
    bool flag;
    int64_t integer;
    double number;
    struct fraction exact, share;
    int date, choice;
    const char *text, *columns, *path;
    struct text_list list;
    const struct table *table;
};

#define OWN(field, name, kind) OPTION(struct options, field, name, kind)

static const struct role roles[] = {{"width"}, {"quantity"}};
static const struct table_form form = {roles, 2};

static const struct cli_option own_options[] = {
    {OWN(flag, "open", OPTION_FLAG), NULL, ""},
    {OWN(integer, "max-pieces", OPTION_INTEGER), "N", "", .fallback = "1", .low = 1, .high = 99},
    {OWN(number, "capacity", OPTION_NUMBER), "X", "", .low = -INFINITY, .high = INFINITY},
    {OWN(exact, "width", OPTION_EXACT), "W", "", .above_low = true, .excludes = "inventory"},
    {OWN(share, "tolerance", OPTION_SHARE), "5%", "", .fallback = "0"},
    {OWN(date, "start", OPTION_DATE), "DATE", ""},
    {OWN(choice, "rts", OPTION_CHOICE), "crs=ccr|vrs=bcc", "", .fallback = "crs"},
    {OWN(text, "first", OPTION_TEXT), "TEXT", ""},
    {OWN(columns, "by", OPTION_COLUMNS), "COLS", ""},
    {OWN(path, "incompatible", OPTION_PATH), "FILE", ""},
    {OWN(list, "min-used", OPTION_LIST), "TEXT", ""},
    {OWN(table, "inventory", OPTION_TABLE), "FILE", "", .form = &form},
    {0},
};

static const struct tool tool = {
    .name = "aggregate-plan",
    .features = TOOL_THREADS | TOOL_SEARCHES | TOOL_DATES,
    .groups = {{own_options}},
    .form = &form,
    .tables = (const struct result_table[]){{"production"}, {"summary"}, {0}},
    .formats = (const struct result_format[]){{"sol"}, {0}},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_run run;
    struct options options;
    bool ok = fuzz_configure(&run, &tool, &options, data, size);

    if (ok) {
        FUZZ_REQUIRE(options.integer >= 1 && options.integer <= 99);
        FUZZ_REQUIRE(fraction_value(options.share) >= 0 && fraction_value(options.share) <= 1);
        FUZZ_REQUIRE(options.choice == 0 || options.choice == 1);
    }
    fuzz_end(&run, ok);
    return 0;
}
