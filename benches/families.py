"""The seeded markets and graphs of the races. Their known optima depend on the order of the draws."""

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import TypedDict

Arc = tuple[int, int]
Matrix = list[list[int]]


class AgentSpec(TypedDict, total=False):
    tiers: list[list[str]]
    above: list[list[str]]
    truth: list[str]
    capacity: int


class MarketSpec(TypedDict):
    employers: dict[str, AgentSpec]
    applicants: dict[str, AgentSpec]


MakeAgent = Callable[[list[str]], AgentSpec]


def names(prefix: str, size: int) -> list[str]:
    return [f"{prefix}{i + 1}" for i in range(size)]


def complete_market(size: int, employer: MakeAgent, applicant: MakeAgent) -> MarketSpec:
    """Makes each agent from the names of the other side."""
    employers, applicants = names("e", size), names("a", size)
    return {
        "employers": {name: employer(applicants) for name in employers},
        "applicants": {name: applicant(employers) for name in applicants},
    }


def tiered(seed: int, size: int, employer_tier: int, applicant_tier: int) -> MarketSpec:
    """Independent random lists, cut into tiers of the given sizes."""
    rng = Random(seed)

    def agent(others: list[str], tier_size: int) -> AgentSpec:
        order = rng.sample(others, size)
        tiers = [sorted(order[i : i + tier_size]) for i in range(0, size, tier_size)]
        return {"tiers": tiers, "truth": [name for tier in tiers for name in rng.sample(tier, len(tier))]}

    return complete_market(
        size, lambda others: agent(others, employer_tier), lambda others: agent(others, applicant_tier)
    )


def intervals(seed: int, size: int, noise: float, common: float) -> MarketSpec:
    """Scores are known to within `noise`, so two candidates are ordered if their intervals are apart."""
    rng = Random(seed)
    quality = {name: rng.random() for name in names("e", size) + names("a", size)}

    def agent(others: list[str]) -> AgentSpec:
        guess = {name: common * quality[name] + (1 - common) * rng.random() for name in others}
        score = {name: guess[name] + rng.uniform(-noise, noise) for name in others}

        def apart(x: str, y: str) -> bool:
            return guess[x] - guess[y] > 2 * noise

        above = [
            [x, y]
            for x in others
            for y in others
            if apart(x, y) and not any(apart(x, z) and apart(z, y) for z in others)
        ]
        truth = sorted(others, key=lambda name: score[name], reverse=True)
        return {"tiers": [sorted(others)], "above": above, "truth": truth}

    return complete_market(size, agent, agent)


def posets(seed: int, size: int, density: float) -> MarketSpec:
    """Each true comparison is known beforehand with probability `density`."""
    rng = Random(seed)

    def agent(others: list[str]) -> AgentSpec:
        truth = rng.sample(others, size)
        above = [[x, y] for i, x in enumerate(truth) for y in truth[i + 1 :] if rng.random() < density]
        return {"tiers": [sorted(others)], "above": above, "truth": truth}

    return complete_market(size, agent, agent)


def vertex_cover(seed: int, size: int, edge_count: int) -> MarketSpec:
    """The minimum is the number of edges of a random graph plus its least vertex cover."""
    rng = Random(seed)
    edges: set[Arc] = set()
    while len(edges) < edge_count:
        u, v = sorted(rng.sample(range(size), 2))
        edges.add((u, v))
    return cover_market(range(size), sorted(edges))


def cover_market(vertices: Sequence[object], edges: Iterable[tuple[object, object]]) -> MarketSpec:
    market: MarketSpec = {
        "employers": {f"e{v}": {"truth": [f"a{v}"]} for v in vertices},
        "applicants": {f"a{v}": {"truth": [f"e{v}"]} for v in vertices},
    }
    for u, v in edges:
        market["employers"][f"e{u}"]["truth"].append(f"a{v}")
        market["applicants"][f"a{v}"]["truth"].append(f"e{u}")
    return market


def costs(seed: int, market: MarketSpec, highest: int) -> dict[tuple[str, str], int]:
    """A cost from 1 to `highest` for each employer and applicant."""
    rng = Random(seed)
    return {(e, a): rng.randint(1, highest) for e in market["employers"] for a in market["applicants"]}


def comparisons(seed: int, size: int, highest: int) -> Matrix:
    """How often each row beat each column: independent counts from 0 to `highest`."""
    rng = Random(seed)
    return [[0 if u == v else rng.randint(0, highest) for v in range(size)] for u in range(size)]


def random_digraph(seed: int, size: int, arc_count: int) -> list[Arc]:
    rng = Random(seed)
    arcs: set[Arc] = set()
    while len(arcs) < arc_count:
        u, v = rng.sample(range(size), 2)
        arcs.add((u, v))
    return sorted(arcs)


def tournament(seed: int, size: int) -> list[Arc]:
    rng = Random(seed)
    return [(u, v) if rng.random() < 0.5 else (v, u) for u in range(size) for v in range(u)]


def de_bruijn(size: int, degree: int) -> list[Arc]:
    return without_loops({(u, (degree * u + k) % size) for u in range(size) for k in range(degree)})


def imase_itoh(size: int, degree: int) -> list[Arc]:
    return without_loops({(u, (-degree * u - k - 1) % size) for u in range(size) for k in range(degree)})


def without_loops(arcs: set[Arc]) -> list[Arc]:
    return sorted((u, v) for u, v in arcs if u != v)
