"""A market, its employer-optimal matching, and the polynomial test of a certificate."""

from collections.abc import Iterable, Set

from families import AgentSpec, MarketSpec

# (employer, applicant)
Pair = tuple[str, str]
ByAgent = dict[str, set[str]]


class Agent:
    def __init__(self, spec: AgentSpec) -> None:
        truth = spec["truth"]
        tiers = spec.get("tiers", [truth])
        self.capacity = spec.get("capacity", 1)
        self.truth = truth
        self.rank = {name: i for i, name in enumerate(truth)}
        self.tier = {name: i for i, tier in enumerate(tiers) for name in tier}
        self.below = transitive_closure(spec.get("above", []))
        self.over: ByAgent = {}
        for better, worse in self.below.items():
            for name in worse:
                self.over.setdefault(name, set()).add(better)

    def prior(self, x: str, y: str) -> bool:
        """Whether x is known to be above y before any interview."""
        return self.tier[x] < self.tier[y] or y in self.below.get(x, ())

    def witnesses(self, x: str, y: str) -> list[tuple[str, str]]:
        """The pairs of candidates whose interviews would prove x above y."""
        if self.rank[x] >= self.rank[y]:
            return []
        return [
            (u, v)
            for u in (x, *self.below.get(x, ()))
            for v in (y, *self.over.get(y, ()))
            if self.rank[u] < self.rank[v]
        ]

    def knows(self, x: str, y: str, met: set[str]) -> bool:
        return self.prior(x, y) or any(u in met and v in met for u, v in self.witnesses(x, y))

    def refuses(self, candidate: str, partners: set[str], met: set[str]) -> bool:
        return len(partners) == self.capacity and all(self.knows(x, candidate, met) for x in partners)


class Market:
    def __init__(self, spec: MarketSpec) -> None:
        self.employers = {name: Agent(agent) for name, agent in spec["employers"].items()}
        self.applicants = {name: Agent(agent) for name, agent in spec["applicants"].items()}
        self.matching = self.deferred_acceptance()
        self.hires, self.jobs = self.by_agent(self.matching)
        self.unmatched = [
            (e, a)
            for e, employer in self.employers.items()
            for a in employer.tier
            if e in self.applicants[a].tier and (e, a) not in self.matching
        ]
        self.full_employers = full(self.employers, self.hires)
        self.full_applicants = full(self.applicants, self.jobs)

    def deferred_acceptance(self) -> frozenset[Pair]:
        held: dict[str, list[str]] = {a: [] for a in self.applicants}
        offers = {e: iter(employer.truth) for e, employer in self.employers.items()}
        vacancies = [e for e, employer in self.employers.items() for _ in range(employer.capacity)]
        while vacancies:
            e = vacancies.pop()
            for a in offers[e]:
                applicant = self.applicants[a]
                if e in applicant.rank:
                    held[a] = sorted([*held[a], e], key=applicant.rank.__getitem__)
                    if len(held[a]) > applicant.capacity:
                        vacancies.append(held[a].pop())
                    break
        return frozenset((e, a) for a, employers in held.items() for e in employers)

    def by_agent(self, pairs: Iterable[Pair]) -> tuple[ByAgent, ByAgent]:
        of_employer: ByAgent = {e: set() for e in self.employers}
        of_applicant: ByAgent = {a: set() for a in self.applicants}
        for e, a in pairs:
            of_employer[e].add(a)
            of_applicant[a].add(e)
        return of_employer, of_applicant

    def certifies(self, interviews: Set[Pair]) -> bool:
        """Whether the interviews prove that the matching is stable and that no rotation improves it."""
        employer_met, applicant_met = self.by_agent(interviews)
        stable = all(
            self.employers[e].refuses(a, self.hires[e], employer_met[e])
            or self.applicants[a].refuses(e, self.jobs[a], applicant_met[a])
            for e, a in self.unmatched
        )
        return stable and acyclic(self.live_arcs(employer_met, applicant_met))

    def live_arcs(self, employer_met: ByAgent, applicant_met: ByAgent) -> list[tuple[str, str]]:
        """The arcs (a, b) such that some employer might still take a in place of b."""
        open_pairs = [(e, a) for e, a in self.unmatched if a in self.full_applicants]
        suitors: dict[str, list[str]] = {a: [] for a in self.applicants}
        for e, a in open_pairs:
            employer = self.employers[e]
            if e not in self.full_employers or any(
                employer.knows(a, b, employer_met[e]) for b in self.hires[e]
            ):
                suitors[a].append(e)
        droppable = {
            e: [
                b
                for b in self.hires[e]
                if not any(self.employers[e].knows(b, other, employer_met[e]) for other in self.hires[e])
            ]
            for e in self.full_employers
        }
        return [
            (a, b)
            for e, a in open_pairs
            for b in droppable.get(e, ())
            if not self.employers[e].knows(b, a, employer_met[e])
            and not any(self.applicants[a].knows(suitor, e, applicant_met[a]) for suitor in suitors[a])
        ]


def full(agents: dict[str, Agent], partners: ByAgent) -> set[str]:
    return {name for name, agent in agents.items() if len(partners[name]) == agent.capacity}


def transitive_closure(comparisons: list[list[str]]) -> ByAgent:
    below: ByAgent = {}
    for better, worse in comparisons:
        below.setdefault(better, set()).add(worse)
    changed = True
    while changed:
        changed = False
        for names in below.values():
            more = set[str]().union(*(below.get(name, ()) for name in names)) - names
            names |= more
            changed |= bool(more)
    return below


def acyclic(arcs: list[tuple[str, str]]) -> bool:
    heads: dict[str, list[str]] = {}
    indegree: dict[str, int] = {}
    for u, v in arcs:
        heads.setdefault(u, []).append(v)
        indegree[v] = indegree.get(v, 0) + 1
        indegree.setdefault(u, 0)
    ready = [u for u, degree in indegree.items() if degree == 0]
    for u in ready:
        for v in heads.get(u, ()):
            indegree[v] -= 1
            if indegree[v] == 0:
                ready.append(v)
    return len(ready) == len(indegree)
