"""Simulated seasons in which first impressions err, and the usual practice of a match of invitations."""

import random
from dataclasses import dataclass
from typing import Any

Pair = tuple[str, str]
Lists = dict[str, list[str]]

INVITATIONS_FOR_A_SEAT = 7
APPLICANT_CAP = 6
SHARE_UNACCEPTABLE = 0.03


@dataclass(frozen=True)
class Setting:
    """A true value has variance 1, of which `common` is shared by a side. An impression adds `noise`."""

    employers: int
    applicants: int
    seats: tuple[int, int]
    list_length: int
    common: float
    noise: float


SETTINGS = {
    "fellowship": Setting(15, 60, (2, 5), 8, 0.5, 0.5),
    "vague": Setting(15, 60, (2, 5), 8, 0.5, 1.0),
    "tastes": Setting(20, 70, (2, 4), 10, 0.1, 0.5),
    "one-seat": Setting(50, 50, (1, 1), 12, 0.5, 0.5),
}
LARGE = Setting(250, 1000, (2, 5), 15, 0.5, 0.5)


def deferred_acceptance(offers: Lists, wishes: Lists, room: dict[str, int], kept: int) -> set[Pair]:
    """Employers make `offers`, and each applicant keeps the best `kept` of them."""
    held: Lists = {applicant: [] for applicant in wishes}
    untried = {employer: iter(own) for employer, own in offers.items()}
    vacancies = [employer for employer in offers for _ in range(room[employer])]
    while vacancies:
        employer = vacancies.pop()
        if (applicant := next(untried[employer], None)) is not None:
            held[applicant] = sorted([*held[applicant], employer], key=wishes[applicant].index)
            if len(held[applicant]) > kept:
                vacancies.append(held[applicant].pop())
    return {(employer, applicant) for applicant, own in held.items() for employer in own}


class Season:
    """Applicants list their best by first impression, and employers order those who have listed them."""

    def __init__(self, setting: Setting, seed: int) -> None:
        rng = random.Random(seed)
        employers = [f"e{number}" for number in range(setting.employers)]
        applicants = [f"a{number}" for number in range(setting.applicants)]
        self.seats = {employer: rng.randint(*setting.seats) for employer in employers}
        shared = {agent: rng.gauss(0, 1) * setting.common**0.5 for agent in employers + applicants}
        self.values = {
            agent: {other: shared[other] + (1 - setting.common) ** 0.5 * rng.gauss(0, 1) for other in others}
            for agents, others in ((employers, applicants), (applicants, employers))
            for agent in agents
        }
        impressions = {
            agent: sorted(own, key=lambda other: -own[other] - rng.gauss(0, setting.noise))
            for agent, own in self.values.items()
        }
        self.wishes = {applicant: impressions[applicant][: setting.list_length] for applicant in applicants}
        self.offers = {
            employer: [applicant for applicant in impressions[employer] if employer in self.wishes[applicant]]
            for employer in employers
        }
        self.pairs = {(employer, applicant) for employer, own in self.offers.items() for applicant in own}
        self.unacceptable = {pair for pair in sorted(self.pairs) if rng.random() < SHARE_UNACCEPTABLE}

    def market(self, most_tiers: int) -> dict[str, Any]:
        def tiers(own: list[str]) -> list[list[str]]:
            size = max(1, -(-len(own) // most_tiers))
            return [sorted(own[start : start + size]) for start in range(0, len(own), size)]

        return {
            "employers": {
                name: {"capacity": self.seats[name], "tiers": tiers(own)} for name, own in self.offers.items()
            },
            "applicants": {name: {"tiers": tiers(own)} for name, own in self.wishes.items()},
        }

    def rankings(self, met: set[Pair]) -> dict[str, Any]:
        """What everyone reports after these interviews."""
        accepted = {frozenset(pair) for pair in met - self.unacceptable}

        def ranked(lists: Lists) -> Lists:
            return {
                name: sorted(
                    (other for other in own if frozenset((name, other)) in accepted),
                    key=self.values[name].__getitem__,
                    reverse=True,
                )
                for name, own in lists.items()
            }

        refused = sorted(met & self.unacceptable)
        return {
            "employers": ranked(self.offers),
            "applicants": ranked(self.wishes),
            "unacceptable": [
                {"employer": one, "applicant": other, "by": "employer"} for one, other in refused
            ],
        }

    def invitations(self) -> set[Pair]:
        room = {employer: INVITATIONS_FOR_A_SEAT * seats for employer, seats in self.seats.items()}
        return deferred_acceptance(self.offers, self.wishes, room, APPLICANT_CAP)

    def matching(self, met: set[Pair]) -> set[Pair]:
        rankings = self.rankings(met)
        return deferred_acceptance(rankings["employers"], rankings["applicants"], self.seats, 1)

    def blocking_pairs(self, matching: set[Pair]) -> int:
        partners: dict[str, list[float]] = {agent: [] for agent in self.values}
        for employer, applicant in matching:
            partners[employer].append(self.values[employer][applicant])
            partners[applicant].append(self.values[applicant][employer])

        def wants(agent: str, other: str) -> bool:
            own = partners[agent]
            return len(own) < self.seats.get(agent, 1) or self.values[agent][other] > min(own)

        open_pairs = self.pairs - self.unacceptable - matching
        return sum(wants(one, other) and wants(other, one) for one, other in open_pairs)
