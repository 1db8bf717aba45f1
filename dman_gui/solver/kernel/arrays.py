"""Array helpers, because Numba's versions of NumPy's would double the time to compile."""

import numpy as np

from dman_gui.solver.kernel.jit import allocating, inner
from dman_gui.solver.problem import NONE, Ints


@allocating
def filled(size: int, value: int) -> Ints:
    array = np.empty(size, np.int32)
    for index in range(size):
        array[index] = value
    return array


@inner
def highest(values: Ints) -> int:
    result = NONE
    for value in values:
        result = max(result, value)
    return result


@allocating
def sorted_indices(keys: Ints) -> Ints:
    """A stable merge sort."""
    size = len(keys)
    order, spare = np.empty(size, np.int32), np.empty(size, np.int32)
    for index in range(size):
        order[index] = index
    run = 1
    while run < size:
        for start in range(0, size, 2 * run):
            left, right = start, min(start + run, size)
            middle, end = right, min(start + 2 * run, size)
            for position in range(start, end):
                if left < middle and (right == end or keys[order[left]] <= keys[order[right]]):
                    spare[position], left = order[left], left + 1
                else:
                    spare[position], right = order[right], right + 1
        order, spare, run = spare, order, 2 * run
    return order


@allocating
def renumber(labels: Ints) -> tuple[Ints, Ints]:
    """Labels made 0, 1, 2… by first appearance, and the index of each first appearance."""
    number = filled(highest(labels) + 1, NONE)
    numbers, firsts = np.empty(len(labels), np.int32), np.empty(len(labels), np.int32)
    count = 0
    for index, label in enumerate(labels):
        if number[label] == NONE:
            number[label], firsts[count] = count, index
            count += 1
        numbers[index] = number[label]
    return numbers, firsts[:count]
