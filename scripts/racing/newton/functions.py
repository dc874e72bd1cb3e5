"""Five models of examples/newton/models, with derivatives written out and vectorised.

Powers are products, which NumPy does many times as fast. A Hessian is a function of a vector, with
all that depends on the point worked out once.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from racing.task import Array

Product = Callable[[Array], Array]


@dataclass(frozen=True)
class Function:
    start: Callable[[int], Array]
    value_and_gradient: Callable[[Array], tuple[float, Array]]
    hessian: Callable[[Array], Product]


def tridiagonal(diagonal: Array, beside: Array) -> Product:
    def times(v: Array) -> Array:
        product: Array = diagonal * v
        product[:-1] += beside * v[1:]
        product[1:] += beside * v[:-1]
        return product

    return times


def arwhead(x: Array) -> tuple[float, Array]:
    a, last = x[:-1], x[-1]
    s = a * a + last * last
    return float((s * s - 4 * a + 3).sum()), np.append(4 * (s * a - 1), 4 * last * s.sum())


def arwhead_hessian(x: Array) -> Product:
    a, last = x[:-1], x[-1]
    diagonal, edge = 12 * a * a + 4 * last * last, 8 * last * a
    corner = 4 * (a @ a) + 12 * last * last * len(a)
    return lambda v: np.append(diagonal * v[:-1] + edge * v[-1], edge @ v[:-1] + corner * v[-1])


def srosenbr(x: Array) -> tuple[float, Array]:
    a = x[::2]
    valley, off = x[1::2] - a * a, a - 1
    g = np.empty_like(x)
    g[::2], g[1::2] = 2 * off - 400 * a * valley, 200 * valley
    return float(100 * (valley @ valley) + off @ off), g


def srosenbr_hessian(x: Array) -> Product:
    a = x[::2]
    diagonal, beside = np.full(len(x), 200.0), np.zeros(len(x) - 1)
    diagonal[::2], beside[::2] = 1200 * a * a - 400 * x[1::2] + 2, -400 * a
    return tridiagonal(diagonal, beside)


def edensch(x: Array) -> tuple[float, Array]:
    a, b = x[:-1] - 2, x[1:]
    aa, bb, c = a * a, b * b, b + 1
    g = np.zeros_like(x)
    g[:-1] = a * (4 * aa + 2 * bb)
    g[1:] += 2 * (aa * b + c)
    return float(16 + (aa * (aa + bb) + c * c).sum()), g


def edensch_hessian(x: Array) -> Product:
    a, b = x[:-1] - 2, x[1:]
    diagonal = np.zeros_like(x)
    diagonal[:-1] = 12 * a * a + 2 * b * b
    diagonal[1:] += 2 * a * a + 2
    return tridiagonal(diagonal, 4 * a * b)


BAND = np.array([1.0, 2.0, 3.0, 4.0])


def band(u: Array) -> Array:
    """u[i] + 2 u[i+1] + 3 u[i+2] + 4 u[i+3] + 5 u[n], for each term of BDQRTIC."""
    return np.asarray(np.correlate(u[:-1], BAND) + 5 * u[-1])


def band_transposed(s: Array) -> Array:
    return np.append(np.convolve(s, BAND), 5 * s.sum())


def bdqrtic(x: Array) -> tuple[float, Array]:
    s, line = band(x * x), 3 - 4 * x[:-4]
    g = 4 * x * band_transposed(s)
    g[:-4] -= 8 * line
    return float((line * line + s * s).sum()), g


def bdqrtic_hessian(x: Array) -> Product:
    diagonal, eightfold = 4 * band_transposed(band(x * x)), 8 * x
    diagonal[:-4] += 32
    return lambda v: diagonal * v + eightfold * band_transposed(band(x * v))


def cragglvy_terms(x: Array) -> tuple[Array, ...]:
    a, b, c, d = x[:-2:2], x[1:-2:2], x[2::2], x[3::2]
    e, t = np.exp(a), np.tan(c - d)
    return a, e, e - b, b - c, t, t + c - d, d - 1


def cragglvy(x: Array) -> tuple[float, Array]:
    a, e, p, q, t, r, off = cragglvy_terms(x)
    p3, q2, r3, a2 = p * p * p, q * q, r * r * r, a * a
    q5, a7, turn = q2 * q2 * q, a2 * a2 * a2 * a, 4 * r3 * (2 + t * t)
    g = np.zeros_like(x)
    g[:-2:2] = 4 * p3 * e + 8 * a7
    g[1:-2:2] = 600 * q5 - 4 * p3
    g[2::2] += turn - 600 * q5
    g[3::2] += 2 * off - turn
    return float((p3 * p + 100 * q5 * q + r3 * r + a7 * a + off * off).sum()), g


def cragglvy_hessian(x: Array) -> Product:
    a, e, p, q, t, r, _ = cragglvy_terms(x)
    p2, q2, a2, slope = p * p, q * q, a * a, 2 + t * t
    steep, bend = 3000 * q2 * q2, r * r * (12 * slope * slope + 8 * r * t * (slope - 1))
    diagonal, beside = np.zeros_like(x), np.zeros(len(x) - 1)
    diagonal[:-2:2] = p2 * e * (12 * e + 4 * p) + 56 * a2 * a2 * a2
    diagonal[1:-2:2] = 12 * p2 + steep
    diagonal[2::2] += steep + bend
    diagonal[3::2] += bend + 2
    beside[:-1:2], beside[1::2] = -12 * p2 * e, -steep
    beside[2::2] -= bend
    return tridiagonal(diagonal, beside)


FUNCTIONS = {
    "arwhead": Function(np.ones, arwhead, arwhead_hessian),
    "bdqrtic": Function(np.ones, bdqrtic, bdqrtic_hessian),
    "cragglvy": Function(lambda n: np.r_[1, np.full(n - 1, 2.0)], cragglvy, cragglvy_hessian),
    "edensch": Function(lambda n: np.full(n, 8.0), edensch, edensch_hessian),
    "srosenbr": Function(lambda n: np.tile([-1.2, 1], n // 2), srosenbr, srosenbr_hessian),
}
