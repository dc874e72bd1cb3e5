/* Products are a grade, a diameter and a width. Grades and diameters are labels: text, or a number
 * however it is spelt. */
#ifndef MILL_PRODUCTS_H
#define MILL_PRODUCTS_H

#include "table/sheet.h"

#define NO_LABEL 0

/* A zeroed set is empty. */
struct labels {
    struct names names;
    struct fraction *numbers; /* not given for text */
    size_t capacity;
};

/* NO_LABEL for a missing cell, and for column -1. */
int mill_label_of_cell(struct labels *labels, const struct table *table, int row, int column);
int mill_label_of_text(struct labels *labels, const char *text);

/* NULL for NO_LABEL. */
const char *mill_label_text(const struct labels *labels, int label);

/* NAN unless the label is a number. */
double mill_label_number(const struct labels *labels, int label);

/* Numbers by value, then text by its bytes. */
int mill_label_compare(const struct labels *labels, int a, int b);

void mill_put_label(struct sheet *sheet, const struct labels *labels, int label);
void mill_labels_free(struct labels *labels);

struct product {
    int grade, diameter;
    struct fraction width;
};

/* Numbers the products from 0. A zeroed catalogue is empty. */
struct catalogue {
    struct labels grades, diameters;
    struct names keys;
    struct product *at;
    int count;
    size_t capacity;
};

struct product_columns {
    int grade, diameter, width;
};

int mill_product_number(struct catalogue *catalogue, struct product product);
bool mill_product_read(struct catalogue *catalogue, const struct table *table, int row,
                       struct product_columns columns, int *product, struct error *error);

/* By grade and diameter alone: 0 for products that can be cut together. */
int mill_product_compare_paper(const struct catalogue *catalogue, int a, int b);
int mill_product_compare(const struct catalogue *catalogue, int a, int b);

/* Three cells: grade, diameter, width. */
void mill_put_product(struct sheet *sheet, const struct catalogue *catalogue, int product);
void mill_catalogue_free(struct catalogue *catalogue);

#endif
