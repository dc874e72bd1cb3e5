#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "table/sheet.h"

enum {
    WIDTH,
    QUANTITY,
    ORDER
};

static const struct role roles[] = {{"width", "length", ROLE_REQUIRED | ROLE_NUMBER},
                                    {"quantity", "qty demand", ROLE_REQUIRED | ROLE_NUMBER},
                                    {"order", NULL, 0}};
static const struct table_form order_form = {roles, 3, .positional = 2, .fractions = true};
static const struct table_form free_form = {0};

static bool add_row(const struct table *table, int row, struct buffer *out, struct error *error)
{
    struct fraction width;
    int64_t quantity;

    if (!table_exact(table, row, table_role(table, WIDTH), &width, error) ||
        !table_integer(table, row, table_role(table, QUANTITY), 0, 1000000, &quantity, error))
        return false;
    buffer_printf(out, "%s%s%g*%ld", row ? " " : "",
                  table_text(table, row, table_role(table, ORDER)), fraction_value(width),
                  (long)quantity);
    return true;
}

/* The bytes as "ORDERwidth*quantity ...", or the error. */
static const char *read_bytes(const char *bytes, size_t length, struct table_settings settings)
{
    static char answer[1024];
    struct source source = {"f", duplicate(bytes, length + 1, 1), length};
    struct table table = {0};
    struct buffer out = {0};
    struct error error;
    bool ok = source_decode(&source, NULL, &error) &&
              table_parse(&source, &order_form, &settings, &table, &error);

    for (int row = 0; ok && row < table.row_count; row++)
        ok = add_row(&table, row, &out, &error);
    snprintf(answer, sizeof answer, "%s", ok ? buffer_text(&out) : error.message);
    buffer_free(&out);
    table_free(&table);
    source_free(&source);
    return answer;
}

#define READ(literal) read_bytes(literal, sizeof(literal) - 1, (struct table_settings){0})
#define CHECK_ERROR(literal, part) \
    CHECK_TEXT(strstr(READ(literal), part) ? (part) : READ(literal), part)

static void every_dialect_gives_the_same_rows(void)
{
    static const char *const texts[] = {
        "width,quantity\n45.5,1200\n36,7\n",
        "width,quantity\r\n45.5,1200\r\n36,7",
        "width,quantity\r45.5,1200\r36,7\r",
        "\xEF\xBB\xBFwidth\tquantity\n45.5\t1200\n36\t7\n",
        "Qty|Width (cm)\n1200|45.5\n7|36\n",
        "sep=;\nwidth;qty\n45,5;1.200\n36;7\n",
        "45,5;1200\n36;7\n",
        "45,5 1200\n36,0 7\n",
        "  45.5   1200\n\t36\t\t7  \n",
        "45.5, 1200\n36, 7\n",
        "width (cm) qty\n45.5 1200\n36 7\n",
        "# a cut list\n45.5 1200\n#to do: more\n\n36 7\n# end\n",
        "# qty width\n1200 45.5\n7 36\n",
        "#qty width\n1200 45.5\n7 36\n",
        "#qty,width\n1200,45.5\n7,36\n",
        "Cut list by width and quantity\n\nwidth,quantity\n45.5,1200\n36,7\n",
        "Cuts,,,\nExported,2026-12-21,,\n,,,\nwidth,quantity,,\n45.5,1200,,\n,,,\n36,7,,\n",
        "Cut list for the shed\n45.5 1200\n36 7\n",
        "\"width\", \"quantity\"\n\"45.5\", \"1,200\"\n\"36\",\"7.0\"\n",
        "width;quantity\n45,5\u00A0;1\u00A0200\n3,6E+01;7\n",
        "width,quantity,note\n45 1/2,1.2E+03,12\" pipe\n36,7,\"a\nb\"\n",
        "45 1/2 1200\n36 7\n",
        "width,quantity,codes\n45.5,1200,a;b\n36,7,c;d\n",
        "```\nwidth,quantity\n45.5,1200\n36,7\n```\n",
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        CHECK_TEXT(read_bytes(texts[i], strlen(texts[i]), (struct table_settings){0}),
                   "45.5*1200 36*7");
}

static void encodings_are_decoded(void)
{
    CHECK_TEXT(READ("order,width,qty\nJo\xE3o \x80,1,2\n"), "João €1*2");
    CHECK_TEXT(READ("\xFF\xFE"
                    "1\0 \0"
                    "2\0\n\0"),
               "1*2");
    CHECK_TEXT(READ("\0"
                    "1\0 \0"
                    "2\0\n"),
               "1*2");
    CHECK_ERROR("\xFF\xFE"
                "1\0 \0"
                "2",
                "cut short");
    CHECK_ERROR("width,qty\n1,2\n3,\0"
                "4\n",
                "f:3: a NUL byte");
}

static void names_stay_text(void)
{
    CHECK_TEXT(READ("order,width,qty\n007,1,2\n#1042,3,4\n#A7,5,6\n'=x,7,8\n"),
               "0071*2 #10423*4 #A75*6 =x7*8");
    CHECK_TEXT(READ("order width qty\n#1042 3 4\n\"a b\" 5 6\n"), "#10423*4 a b5*6");
}

static void faults_are_named_with_their_place(void)
{
    CHECK_ERROR("width,qty\n1,2\n\n12O,3\n", "f:4: column width: \"12O\" is not a number");
    CHECK_ERROR("12O 3\n1 2\n", "f:1: column width: \"12O\" is not a number");
    CHECK_ERROR("width,qty,note\n1,2,\"a\r\nb\"\n3,nan,c\n", "f:4: column qty: \"nan\" is not");
    CHECK_ERROR("width,qty\n0x1A,1\n", "\"0x1A\" is not a number");
    CHECK_ERROR("width,qty\n1,\n", "f:2: column qty: the cell is empty");
    CHECK_ERROR("width,qty\n1,2.5\n", "2.5 is not a whole number");
    CHECK_ERROR("width,qty\n1,2\n3\n4,5\n", "f:3: column qty: the row has 1 cell,");
    CHECK_ERROR("width,qty\n1,2\n3,5,6\n4,5\n", "f:3: column 3: the row has 3 cells");
    CHECK_ERROR("width,qty,\n1,2,\n3,5,6,\n4,5,\n", "f:3: column 3: the row has 3 cells");
    CHECK_ERROR("45\n1 2\n3 4\n", "f:2:");
    CHECK_ERROR("width,qty\n\"1,2\n3,4\n", "f:2: column 1: a quote is never closed");
    CHECK_ERROR("width,qty\n\"1\"x,2\n3,4\n", "f:2: column 1: text follows a closing quote");
    CHECK_ERROR("width,qty,Width\n1,2,3\n", "column Width: the header has this name twice");
    CHECK_ERROR("widht,qty\n1,2\n", "if it is \"widht\", say -c 'width=widht'");
    CHECK_ERROR("width (cm),width (in),qty\n1,2,3\n", "could be width");
    CHECK_ERROR("1,2\nwidth,qty\n3,4\n", "f:1: a row stands above the header");
    CHECK_ERROR("45 2\n30,2\n20,1\n10,1\n", "f:1: column 1: this row is not laid out");
    CHECK_ERROR("45x2\n30 2\n20 1\n", "f:1: column 1: this row is not laid out");
    CHECK_ERROR("# nothing\n\n", "there is no table");
    CHECK_ERROR("width,qty\n", "a header but no rows");
}

static void evidence_decides_the_decimal_mark(void)
{
    static const char ambiguous[] = "width;qty\n1,234;2\n";

    CHECK_TEXT(READ("width;qty\n1,234;2\n2,5;1\n"), "1.234*2 2.5*1");
    CHECK_TEXT(READ("width;qty\n1,234;2\n2.5;1\n"), "1234*2 2.5*1");
    CHECK_TEXT(READ("width;qty\n1.234;2\n1.234,5;1\n"), "1234*2 1234.5*1");
    CHECK_TEXT(READ("width\tqty\tnote\n1.234\t2\t2,5\n"), "1.234*2");
    CHECK_ERROR("width;qty\n1.234;2\n", "--decimal");
    CHECK_ERROR("Length\tQty\n1.200\t5\n850\t3\n", "--decimal");
    CHECK_ERROR(ambiguous, "--decimal");
    CHECK_TEXT(
        read_bytes(ambiguous, strlen(ambiguous), (struct table_settings){.mark = MARK_COMMA}),
        "1.234*2");
}

static char *written(const struct sheet *sheet, enum format format)
{
    char *text;
    size_t length;
    FILE *file = open_memstream(&text, &length);

    sheet_write(sheet, &(struct sheet_style){.format = format}, file);
    fclose(file);
    return text;
}

static void random_cell(struct random *random, char *cell)
{
    static const char *const parts[] = {",", ";",  "\t", "|",  "\"", "'",   "#",
                                        "=", "-",  "@",  " ",  "a",  "12",  "\n",
                                        "é", "\r", "+",  "\\", "(",  "```", "1/2"};

    do {
        char *end = cell;

        for (int64_t n = random_between(random, 1, 4); n > 0; n--)
            end = stpcpy(end, parts[random_below(random, COUNT_OF(parts))]);
    } while (strchr(" \t\r\n", cell[0]) || strchr(" \t\r\n", cell[strlen(cell) - 1]));
}

static void check_read_back(const struct sheet *sheet, enum format format, char cells[][16])
{
    char *text = written(sheet, format);
    struct source source = source_of_text("f", text);
    struct table table;
    struct error error;
    bool ok =
        CHECK(table_parse(&source, &free_form, &(struct table_settings){0}, &table, &error)) &&
        CHECK(table.column_count == sheet->column_count) &&
        CHECK((size_t)table.row_count * (size_t)table.column_count == sheet->cell_count);

    for (int i = 0; ok && i < (int)sheet->cell_count; i++)
        ok = CHECK_TEXT(table_text(&table, i / table.column_count, i % table.column_count),
                        cells[i]);
    if (!ok && checks_failed <= REPORTED_FAILURES)
        printf("# in: %s\n", text);
    table_free(&table);
    free(text);
}

static void what_is_written_reads_back(void)
{
    static const char *const headers[] = {"a", "a b", "a b c"};
    struct random random = random_start(1, 0);

    for (int trial = 0; trial < case_count(6000); trial++) {
        struct sheet sheet = {0};
        char cells[12][16];

        sheet_add_columns(&sheet, headers[trial % 3]);
        for (int64_t i = 0, count = sheet.column_count * random_between(&random, 1, 4); i < count;
             i++) {
            random_cell(&random, cells[i]);
            sheet_text(&sheet, cells[i]);
        }
        check_read_back(&sheet, trial % 2 ? FORMAT_CSV : FORMAT_TSV, cells);
        sheet_free(&sheet);
    }
}

int main(void)
{
    RUN(every_dialect_gives_the_same_rows);
    RUN(encodings_are_decoded);
    RUN(names_stay_text);
    RUN(faults_are_named_with_their_place);
    RUN(evidence_decides_the_decimal_mark);
    RUN(what_is_written_reads_back);
    return finish();
}
