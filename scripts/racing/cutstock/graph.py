"""The arc-flow graph, compressed in the two steps of Brandão and Pedroso.

A state is a used width, an item, and how many of that item are already cut; items come widest
first. States with the same longest path to the end are merged, and then those with the same longest
path from the start. A unit of flow from the first node to the last is one roll.
"""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from racing.cutstock.problem import Problem
from racing.task import Array


@dataclass(frozen=True)
class Graph:
    nodes: int
    tail: Array
    head: Array
    width: Array  # 0 on an arc that cuts nothing


def with_one_more(sums: Array, width: int) -> Array:
    more = sums.copy()
    more[width:] |= sums[:-width]
    return more


def arcs_merged_by_rest(problem: Problem) -> Array:
    """Rows of tail, head and width."""
    stock, every = problem.stock, np.arange(problem.stock + 1)
    copies = {width: min(count, stock // width) for width, count in problem.demand.items()}
    fillable = {}  # the sums that the items after each can make
    sums = every == 0
    for width in reversed(copies):
        fillable[width] = sums
        for _ in range(copies[width]):
            sums = with_one_more(sums, width)

    def labels(sums: Array) -> Array:
        """For each used width, the stock less the most that can still be cut."""
        return np.asarray(stock - np.maximum.accumulate(every * sums)[::-1])

    def distinct(tail: Array, head: Array, width: int) -> Array:
        pairs = np.unique((tail * (stock + 1) + head)[tail != head])
        return np.column_stack([*np.divmod(pairs, stock + 1), np.full(len(pairs), width)])

    arcs, reached = [], every == 0
    for width, most in copies.items():
        sums, by_copies_left = fillable[width], []
        for _ in range(most + 1):
            by_copies_left.append(labels(sums))
            sums = with_one_more(sums, width)
        used = np.flatnonzero(reached)
        for left in range(most, 0, -1):
            label = by_copies_left[left]
            arcs.append(distinct(label[used], by_copies_left[0][used], 0))
            used = used[used + width <= stock]
            arcs.append(distinct(label[used], by_copies_left[left - 1][used + width], width))
            used = used + width
            reached[used] = True
    return np.concatenate(arcs)


def build(problem: Problem) -> Graph:
    arcs = arcs_merged_by_rest(problem)
    arcs = arcs[np.argsort(arcs[:, 1])]
    longest = np.zeros(problem.stock + 1, dtype=int)
    for into in np.split(arcs, np.flatnonzero(np.diff(arcs[:, 1])) + 1):
        longest[into[0, 1]] = (longest[into[:, 0]] + into[:, 2]).max()
    arcs[:, :2] = longest[arcs[:, :2]]
    arcs = np.unique(arcs[arcs[:, 0] != arcs[:, 1]], axis=0)
    nodes = np.unique(arcs[:, :2])
    tail, head = np.searchsorted(nodes, arcs[:, :2]).T
    return Graph(len(nodes), tail, head, arcs[:, 2])


def patterns(graph: Graph, flow: Array) -> list[tuple[int, list[int]]]:
    """Takes a whole flow apart into paths."""
    left = np.rint(flow).astype(int)
    carrying = groupby(np.flatnonzero(left), key=lambda arc: int(graph.tail[arc]))
    leaving = {node: list(arcs) for node, arcs in carrying}
    found = []
    while leaving.get(0):
        path = [leaving[0][-1]]
        while graph.head[path[-1]] != graph.nodes - 1:
            path.append(leaving[int(graph.head[path[-1]])][-1])
        runs = int(left[path].min())
        left[path] -= runs
        for arc in path:
            if left[arc] == 0:
                leaving[int(graph.tail[arc])].pop()
        found.append((runs, [int(width) for width in graph.width[path] if width]))
    return found
