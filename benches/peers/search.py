"""Solves the model, adds the cycles that the solution leaves, and repeats until it is a certificate."""

import time
from collections import deque

from families import Arc, MarketSpec
from peers.circuit import FALSE, TRUE
from peers.engines import ENGINES
from peers.market import Market
from peers.model import Model, Swap


def minimum_certificate(spec: MarketSpec, peer: str, diligent: bool, seconds: float) -> int | None:
    """The size of a minimum certificate, or None if time runs out."""
    deadline = time.perf_counter() + seconds
    market = Market(spec)
    model = Model(market, diligent)
    circuit, killers = model.circuit, model.killers
    engine = ENGINES[peer](circuit.size, list(circuit.interviews.values()))
    rows = circuit.rows + [(TRUE, [gate]) for gate in model.required]
    live = list(killers)
    while True:
        for cycle in short_cycles(live):
            rows.append((TRUE, list({killers[arc] for arc in cycle if killers[arc] != FALSE})))
        values = engine.solve(rows, max(deadline - time.perf_counter(), 0.01))
        if values is None:
            return None
        circuit.evaluate(values)
        interviews = {pair for pair, variable in circuit.interviews.items() if values[variable]} | model.given
        if market.certifies(interviews):
            return len(interviews)
        live = [arc for arc, killer in killers.items() if not values[killer]]


def short_cycles(arcs: list[Swap]) -> list[tuple[Swap, ...]]:
    """A shortest cycle through each arc that lies on one."""
    leaving: dict[str, list[Swap]] = {}
    for arc in arcs:
        leaving.setdefault(arc[0], []).append(arc)
    found: dict[tuple[Swap, ...], None] = {}
    for start in leaving:
        reached_by: dict[str, Swap] = {}
        queue = deque([start])
        while queue:
            for arc in leaving.get(queue.popleft(), ()):
                if arc[1] == start:
                    cycle = [arc]
                    while cycle[-1][0] != start:
                        cycle.append(reached_by[cycle[-1][0]])
                    found[tuple(sorted(cycle))] = None
                elif arc[1] not in reached_by:
                    reached_by[arc[1]] = arc
                    queue.append(arc[1])
    return list(found)


def minimum_feedback_arc_set(arcs: list[Arc], peer: str, seconds: float) -> int | None:
    if peer == "igraph":
        import igraph

        return len(igraph.Graph(arcs, directed=True).feedback_arc_set(method="ip_cg"))
    vertices = sorted({vertex for arc in arcs for vertex in arc})
    size = minimum_certificate(market_of_graph(vertices, arcs), peer, diligent=True, seconds=seconds)
    return None if size is None else size - 3 * len(vertices)


def market_of_graph(vertices: list[int], arcs: list[Arc]) -> MarketSpec:
    """The market of Theorem 4.4. Its diligent minimum is the feedback arc set plus 3 for each vertex."""
    heads: dict[int, list[str]] = {v: [] for v in vertices}
    tails: dict[int, list[str]] = {v: [] for v in vertices}
    for u, v in arcs:
        heads[u].append(f"a{v}")
        tails[v].append(f"e{u}")
    market: MarketSpec = {"employers": {}, "applicants": {}}
    for v in vertices:
        own = [f"e{v}", f"e{v}'"]
        market["employers"][f"e{v}"] = {"truth": [f"a{v}", *heads[v]]}
        market["employers"][f"e{v}'"] = {"truth": [f"a{v}'", f"a{v}"]}
        market["applicants"][f"a{v}"] = {"tiers": [own, tails[v]], "truth": own + tails[v]}
        market["applicants"][f"a{v}'"] = {"truth": [f"e{v}'"]}
    return market
