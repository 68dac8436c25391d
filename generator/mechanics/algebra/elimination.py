"""Sparse Gaussian elimination for any shape and rank. A vector is a dict that holds no zeros."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from generator.mechanics.algebra.arithmetic import Scalar

Vector = dict[Any, Scalar]


def accumulate(vector: Vector, key: Hashable, amount: Scalar) -> None:
    total = vector[key] + amount if key in vector else amount
    if total:
        vector[key] = total
    else:
        vector.pop(key, None)


def add_multiple(vector: Vector, factor: Scalar, other: Vector) -> None:
    for key, value in other.items():
        accumulate(vector, key, factor * value)


def dot(first: Vector, second: Vector, zero: Scalar) -> Scalar:
    return sum((value * second[key] for key, value in first.items() if key in second), zero)


class Elimination:
    """A matrix, given by rows, brought to triangular form. The steps are kept, to be applied to right-hand sides."""

    def __init__(self, rows: Mapping[Any, Vector], columns: Iterable[Hashable], one: Scalar) -> None:
        self._one, self._zero = one, one * 0
        self._pivots: list[tuple[Hashable, Hashable, Scalar, Vector]] = []  # row, column, pivot, rest of the row
        self._steps: list[tuple[Hashable, Scalar, Hashable]] = []  # target += factor · source
        self._eliminate({key: dict(row) for key, row in rows.items() if row})
        used_rows, used_columns = {p[0] for p in self._pivots}, {p[1] for p in self._pivots}
        self.dependent_rows = [key for key in rows if key not in used_rows]
        self.free_columns = [key for key in columns if key not in used_columns]

    def _eliminate(self, rows: dict[Any, Vector]) -> None:
        users: dict[Any, dict[Any, None]] = defaultdict(dict)
        for key, row in rows.items():
            for column in row:
                users[column][key] = None
        while rows:
            # The shortest row and its rarest column cause the least fill, as when one solves joint by joint.
            source = min(rows, key=lambda key: len(rows[key]))
            row = rows.pop(source)
            if not row:
                continue
            column = min(row, key=lambda key: (len(users[key]), row[key].size))
            for key in row:
                users[key].pop(source)
            pivot = row.pop(column)
            self._pivots.append((source, column, pivot, row))
            for target in users.pop(column):
                factor = -rows[target].pop(column) / pivot
                add_multiple(rows[target], factor, row)
                self._steps.append((target, factor, source))
                for key in row:
                    if key in rows[target]:
                        users[key][target] = None
                    else:
                        users[key].pop(target, None)

    def solve(self, right: Vector) -> Vector | None:
        """The solution whose free columns are zero; None if there is no solution."""
        right = dict(right)
        for target, factor, source in self._steps:
            if source in right:
                accumulate(right, target, factor * right[source])
        return None if any(key in right for key in self.dependent_rows) else self._substitute(right, {})

    def null_space(self) -> list[Vector]:
        return [self._substitute({}, {column: self._one}) for column in self.free_columns]

    def _substitute(self, right: Vector, known: Vector) -> Vector:
        for source, column, pivot, row in reversed(self._pivots):
            if rest := right.get(source, self._zero) - dot(row, known, self._zero):
                known[column] = rest / pivot
        return known

    def solve_transposed(self, right: Vector) -> Vector:
        """The solution of the transposed system, which must have one."""
        right, result = dict(right), {}
        for source, column, pivot, row in self._pivots:
            if column in right:
                result[source] = right[column] / pivot
                add_multiple(right, -result[source], row)
        return self._undo_steps(result)

    def vanishing_combination(self) -> Vector:
        """Weights with which the rows add up to zero. There must be a dependent row."""
        return self._undo_steps({self.dependent_rows[0]: self._one})

    def _undo_steps(self, weights: Vector) -> Vector:
        for target, factor, source in reversed(self._steps):
            if target in weights:
                accumulate(weights, source, factor * weights[target])
        return weights
