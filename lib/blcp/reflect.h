/* Guesses for Lemke's method to start from, where its own path is long. A solution lies both on the
 * plane v = c + A x and in the set where each pair (x_k, v_k) is complementary. The iteration of
 * Douglas and Rachford reflects in one and then the other, and lingers where they nearly meet. */
#ifndef BLCP_REFLECT_H
#define BLCP_REFLECT_H

#include "blcp/tableau.h"

struct blcp_reflector;

/* Copies the problem from a tableau that has not begun. */
struct blcp_reflector *blcp_reflector_of(const struct blcp_tableau *tableau);
void blcp_reflector_free(struct blcp_reflector *reflector);

/* Stirs the iteration up, lets it settle over so many steps, and gives an x in the box. */
void blcp_reflector_guess(struct blcp_reflector *reflector, int steps, const struct budget *budget,
                          double *x);

#endif
