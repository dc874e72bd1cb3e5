/* The change of basis, for the loops that make many. */
#ifndef DEA_PIVOT_H
#define DEA_PIVOT_H

#include "dea/simplex.h"
#include "dea/unroll.h"

/* Sets pivot_column to the column in terms of the basis. */
ALWAYS_INLINE void express(int rows, struct simplex *simplex, int column)
{
    const double *entries = simplex->matrix + column;
    int height = WHOLE_LANES(rows), width = simplex->width;

    for (int k = 0; k < height; k += LANES) {
        lanes sum = LANES_AT(simplex->inverse + k) * entries[0];

        for (int row = 1; row < rows; row++)
            sum += LANES_AT(simplex->inverse + row * height + k) * entries[row * width];
        LANES_AT(simplex->pivot_column + k) = sum;
    }
}

/* The expressed column takes this place in the basis. */
ALWAYS_INLINE void exchange(int rows, struct simplex *simplex, int column, int place)
{
    int height = WHOLE_LANES(rows);
    double reciprocal = 1 / simplex->pivot_column[place];
    double step = simplex->values[place] * reciprocal, nudge = simplex->nudges[place] * reciprocal;

    for (int row = 0; row < rows; row++) {
        double *entries = simplex->inverse + row * height, entry = entries[place] * reciprocal;

        for (int k = 0; k < height; k += LANES)
            LANES_AT(entries + k) -= LANES_AT(simplex->pivot_column + k) * entry;
        entries[place] = entry;
    }
    for (int k = 0; k < height; k += LANES) {
        LANES_AT(simplex->values + k) -= LANES_AT(simplex->pivot_column + k) * step;
        LANES_AT(simplex->nudges + k) -= LANES_AT(simplex->pivot_column + k) * nudge;
    }
    simplex->values[place] = step;
    simplex->nudges[place] = nudge;
    if (simplex->basis[place] >= 0)
        simplex->is_basic[simplex->basis[place]] = false;
    simplex->basis[place] = column;
    simplex->is_basic[column] = true;
}

#endif
