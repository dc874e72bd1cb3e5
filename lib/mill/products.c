#include "mill/products.h"

#include "core/memory.h"

#include <inttypes.h>

static int add_label(struct labels *labels, const char *text, struct fraction number)
{
    char digits[FRACTION_TEXT_SIZE];

    if (labels->names.count == 0)
        names_add(&labels->names, "");
    int label =
        names_add(&labels->names, fraction_given(number) ? fraction_text(number, digits) : text);
    labels->numbers =
        reserve(labels->numbers, &labels->capacity, (size_t)label + 1, sizeof *labels->numbers);
    labels->numbers[NO_LABEL] = (struct fraction){0};
    labels->numbers[label] = number;
    return label;
}

int mill_label_of_cell(struct labels *labels, const struct table *table, int row, int column)
{
    const char *text = table_missing(table, row, column) ? "" : table_text(table, row, column);
    struct fraction number;
    struct error ignored;

    if (!is_number(text) || !table_exact(table, row, column, &number, &ignored))
        number = (struct fraction){0};
    return add_label(labels, text, number);
}

int mill_label_of_text(struct labels *labels, const char *text)
{
    struct fraction number;

    if (number_read_exact(text, MARK_POINT, &number) != NUMBER_OK)
        number = (struct fraction){0};
    return add_label(labels, text, number);
}

const char *mill_label_text(const struct labels *labels, int label)
{
    return label == NO_LABEL ? NULL : labels->names.at[label];
}

double mill_label_number(const struct labels *labels, int label)
{
    return fraction_given(labels->numbers[label]) ? fraction_value(labels->numbers[label]) : NAN;
}

int mill_label_compare(const struct labels *labels, int a, int b)
{
    bool a_is_text = !fraction_given(labels->numbers[a]);
    bool b_is_text = !fraction_given(labels->numbers[b]);

    if (a == b || a_is_text != b_is_text)
        return a_is_text - b_is_text;
    return a_is_text ? strcmp(labels->names.at[a], labels->names.at[b])
                     : fraction_compare(labels->numbers[a], labels->numbers[b]);
}

void mill_put_label(struct sheet *sheet, const struct labels *labels, int label)
{
    if (fraction_given(labels->numbers[label]))
        sheet_fraction(sheet, labels->numbers[label]);
    else
        sheet_text(sheet, mill_label_text(labels, label));
}

void mill_labels_free(struct labels *labels)
{
    names_free(&labels->names);
    free(labels->numbers);
    *labels = (struct labels){0};
}

int mill_product_number(struct catalogue *catalogue, struct product product)
{
    char key[2 * FRACTION_TEXT_SIZE];

    snprintf(key, sizeof key, "%d %d %" PRId64 "/%" PRId64, product.grade, product.diameter,
             product.width.numerator, product.width.denominator);
    int number = names_add(&catalogue->keys, key);
    if (number == catalogue->count)
        PUSH(catalogue->at, catalogue->count, catalogue->capacity) = product;
    return number;
}

bool mill_product_read(struct catalogue *catalogue, const struct table *table, int row,
                       struct product_columns columns, int *product, struct error *error)
{
    struct product read = {mill_label_of_cell(&catalogue->grades, table, row, columns.grade),
                           mill_label_of_cell(&catalogue->diameters, table, row, columns.diameter)};

    if (!table_exact(table, row, columns.width, &read.width, error))
        return false;
    if (read.width.numerator <= 0)
        return table_fail(table, row, columns.width, error, "a width must be above 0, not %.60s",
                          table_text(table, row, columns.width));
    *product = mill_product_number(catalogue, read);
    return true;
}

int mill_product_compare_paper(const struct catalogue *catalogue, int a, int b)
{
    const struct product *x = &catalogue->at[a], *y = &catalogue->at[b];
    int order = mill_label_compare(&catalogue->grades, x->grade, y->grade);

    return order ? order : mill_label_compare(&catalogue->diameters, x->diameter, y->diameter);
}

int mill_product_compare(const struct catalogue *catalogue, int a, int b)
{
    int order = mill_product_compare_paper(catalogue, a, b);

    return order ? order : fraction_compare(catalogue->at[a].width, catalogue->at[b].width);
}

void mill_put_product(struct sheet *sheet, const struct catalogue *catalogue, int product)
{
    mill_put_label(sheet, &catalogue->grades, catalogue->at[product].grade);
    mill_put_label(sheet, &catalogue->diameters, catalogue->at[product].diameter);
    sheet_fraction(sheet, catalogue->at[product].width);
}

void mill_catalogue_free(struct catalogue *catalogue)
{
    mill_labels_free(&catalogue->grades);
    mill_labels_free(&catalogue->diameters);
    names_free(&catalogue->keys);
    free(catalogue->at);
    *catalogue = (struct catalogue){0};
}
