"""Monotone gates over interviews, as numbered variables and the rows that tie them together."""

from collections.abc import Sequence

from peers.market import Pair

FALSE, TRUE = 0, 1

# (gate, inputs): the gate implies one of the inputs. With the gate TRUE, one of them must hold.
Row = tuple[int, Sequence[int]]


class Circuit:
    def __init__(self) -> None:
        self.size = 2
        self.interviews: dict[Pair, int] = {}
        # Keyed by the value that a gate has with no inputs (TRUE for "all"), and then by its inputs.
        self.gates: dict[tuple[int, tuple[int, ...]], int] = {}
        self.rows: list[Row] = []

    def interview(self, e: str, a: str) -> int:
        variable = self.interviews.setdefault((e, a), self.size)
        if variable == self.size:
            self.size += 1
        return variable

    def all_of(self, inputs: list[int]) -> int:
        return FALSE if FALSE in inputs else self.gate(TRUE, inputs)

    def any_of(self, inputs: list[int]) -> int:
        return TRUE if TRUE in inputs else self.gate(FALSE, inputs)

    def gate(self, neutral: int, inputs: list[int]) -> int:
        distinct = tuple(sorted(set(inputs) - {neutral}))
        if len(distinct) < 2:
            return distinct[0] if distinct else neutral
        gate = self.gates.setdefault((neutral, distinct), self.size)
        if gate == self.size:
            self.size += 1
            self.rows += [(gate, [x]) for x in distinct] if neutral == TRUE else [(gate, distinct)]
        return gate

    def evaluate(self, values: list[bool]) -> None:
        """Recomputes each gate from the interviews, since the rows let a solver leave a true gate false."""
        values[FALSE], values[TRUE] = False, True
        for (neutral, inputs), gate in self.gates.items():
            values[gate] = (all if neutral == TRUE else any)(values[x] for x in inputs)
