"""Compiles a market into gates that must hold and arcs that must not form a cycle."""

from collections.abc import Callable

from peers.circuit import FALSE, TRUE, Circuit
from peers.market import Agent, Market

# (a, b, e): the employer e might take the applicant a in place of b.
Swap = tuple[str, str, str]
# For each applicant, the employers who may want it, each with the gate that says so.
Suitors = dict[str, list[tuple[str, int]]]


class Model:
    def __init__(self, market: Market, diligent: bool) -> None:
        self.market = market
        self.given = market.matching if diligent else frozenset()
        self.circuit = Circuit()
        # The gates that prove stability.
        self.required: set[int] = set()
        # For each arc, the gate that rules it out.
        self.killers: dict[Swap, int] = {}
        self.add_arcs(self.add_stability())

    def met(self, e: str, a: str) -> int:
        return TRUE if (e, a) in self.given else self.circuit.interview(e, a)

    def knows(self, agent: Agent, met: Callable[[str], int], x: str, y: str) -> int:
        if agent.prior(x, y):
            return TRUE
        worse: dict[str, list[str]] = {}
        for u, v in agent.witnesses(x, y):
            worse.setdefault(u, []).append(v)
        all_of, any_of = self.circuit.all_of, self.circuit.any_of
        return any_of([all_of([met(u), any_of([met(v) for v in names])]) for u, names in worse.items()])

    def employer_knows(self, e: str, x: str, y: str) -> int:
        return self.knows(self.market.employers[e], lambda a: self.met(e, a), x, y)

    def applicant_knows(self, a: str, x: str, y: str) -> int:
        return self.knows(self.market.applicants[a], lambda e: self.met(e, a), x, y)

    def add_stability(self) -> Suitors:
        """Requires one of each unmatched pair to refuse the other."""
        market, circuit = self.market, self.circuit
        suitors: Suitors = {a: [] for a in market.applicants}
        for e, a in market.unmatched:
            hires, full = sorted(market.hires[e]), e in market.full_employers
            by_employer = circuit.all_of([self.employer_knows(e, b, a) for b in hires]) if full else FALSE
            by_applicant = FALSE
            if a in market.full_applicants:
                by_applicant = circuit.all_of([self.applicant_knows(a, f, e) for f in sorted(market.jobs[a])])
            refused = circuit.any_of([by_employer, by_applicant])
            self.required.add(refused)
            # With tiers alone, nothing is learnt about a candidate who has not been met.
            if refused != TRUE and not market.employers[e].below and not market.applicants[a].below:
                self.required.add(self.met(e, a))
            if by_employer == FALSE:
                wants = circuit.any_of([self.employer_knows(e, a, b) for b in hires]) if full else TRUE
                suitors[a].append((e, wants))
        self.required.discard(TRUE)
        return suitors

    def add_arcs(self, suitors: Suitors) -> None:
        market, circuit = self.market, self.circuit
        # A hire who is known to be above another is not the one to be dropped.
        kept = {
            (e, b): circuit.any_of([self.employer_knows(e, b, other) for other in sorted(market.hires[e])])
            for e, b in sorted(market.matching)
        }
        for e, a in market.unmatched:
            if e not in market.full_employers or a not in market.full_applicants:
                continue
            employer, rank = market.employers[e], market.applicants[a].rank
            droppable = [
                b for b in sorted(market.hires[e]) if kept[e, b] != TRUE and not employer.prior(b, a)
            ]
            if not droppable:
                continue
            outbid = circuit.any_of(
                [
                    circuit.all_of([wants, self.applicant_knows(a, suitor, e)])
                    for suitor, wants in suitors[a]
                    if rank[suitor] < rank[e]
                ]
            )
            for b in droppable:
                killer = circuit.any_of([self.employer_knows(e, b, a), kept[e, b], outbid])
                if killer != TRUE:
                    self.killers[a, b, e] = killer
