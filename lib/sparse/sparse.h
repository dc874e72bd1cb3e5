/* Square sparse matrices, their orderings and their factors, on SuiteSparse. Rows and columns count
 * from 0. Nothing here prints, and running out of memory ends the process. */
#ifndef SPARSE_SPARSE_H
#define SPARSE_SPARSE_H

#include <stdbool.h>
#include <stddef.h>

/* Compressed columns: column j has the entries start[j] to start[j + 1] - 1, by rising row and
 * without repeats. */
struct sparse {
    int n;
    int *start;
    int *row;
    double *value;
};

struct sparse_triplet {
    int row, column;
    double value;
};

static inline int sparse_count(const struct sparse *matrix)
{
    return matrix->start[matrix->n];
}

/* Zeroed, with room for `count` entries. */
struct sparse sparse_new(int n, size_t count);
void sparse_free(struct sparse *matrix);

/* Repeated entries add up in the order given, and zeros are kept. At most INT_MAX triplets. */
struct sparse sparse_from_triplets(int n, const struct sparse_triplet *triplets, size_t count);

/* Where the entry lies in `row` and `value`, or -1. */
int sparse_find(const struct sparse *matrix, int row, int column);

struct sparse sparse_transpose(const struct sparse *matrix);

/* In pattern and in values, exactly. */
bool sparse_is_symmetric(const struct sparse *matrix);

void sparse_drop_zeros(struct sparse *matrix);

/* The rows and columns in a rising list. Every diagonal entry is stored, even if it is zero. */
struct sparse sparse_principal(const struct sparse *matrix, const int *members, int count);

/* An approximate minimum degree order of the pattern of A + A', so one triangle is enough:
 * order[k] is the variable to eliminate k-th. The caller frees it. */
int *sparse_amd_order(const struct sparse *pattern);

/* L L' = A + shift I for a symmetric A, of which only the entries with row <= column are read. */
struct sparse_cholesky;

/* Orders and analyses the pattern; the values are not read, and L takes no memory yet. A NULL
 * `order` is AMD's. */
struct sparse_cholesky *sparse_cholesky_analyse(const struct sparse *pattern, const int *order);
void sparse_cholesky_free(struct sparse_cholesky *cholesky);

/* The floating-point operations of one factorisation. */
double sparse_cholesky_flops(const struct sparse_cholesky *cholesky);

/* For a matrix of the analysed pattern, as often as needed. False if A + shift I is not positive
 * definite, or not finite. */
bool sparse_cholesky_factor(struct sparse_cholesky *cholesky, const struct sparse *matrix,
                            double shift);

/* Replaces the right-hand side by the solution, after a factorisation that succeeded. */
void sparse_cholesky_solve(struct sparse_cholesky *cholesky, double *vector);

/* L U with row exchanges, for any matrix of order 1 or more. It is used as the Cholesky factor is.
 */
struct sparse_lu;

struct sparse_lu *sparse_lu_analyse(const struct sparse *pattern);
void sparse_lu_free(struct sparse_lu *lu);

/* An estimate, which holds if the pivots stay on the diagonal. */
double sparse_lu_flops(const struct sparse_lu *lu);

/* From here on almost any pivot on the diagonal is taken: less fill, but solutions need refining.
 */
void sparse_lu_prefer_diagonal(struct sparse_lu *lu);

/* False if a pivot is zero. */
bool sparse_lu_factor(struct sparse_lu *lu, const struct sparse *matrix);
void sparse_lu_solve(struct sparse_lu *lu, double *vector);

#endif
