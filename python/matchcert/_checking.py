"""Testing and explaining certificates."""

from dataclasses import dataclass
from typing import Literal

from . import _native
from ._cells import is_from
from ._errors import printable
from ._kinds import CertificateLike, Pairs
from ._market import Costs, MarketLike, as_market
from ._rows import Rankings
from ._sources import as_certificate
from ._tasks import finish
from ._values import Goal, Pair


@dataclass(frozen=True, kw_only=True)
class Flaw:
    """Why some interviews are no certificate: a `pair`, or for a cycle the pairs `gained` and `lost`."""

    kind: Literal["blocking-pair", "improving-cycle", "not-diligent", "wrong-matching"]
    pair: Pair | None
    gained: list[Pair]
    lost: list[Pair]


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict:
    """The answer of `verify`. It is true if the certificate is valid."""

    valid: bool
    size: int
    cost: float | None
    ignored: list[Pair]
    """Interviews in which neither lists the other."""
    flaw: Flaw | None
    sentence: str
    counterexample: Rankings | None
    """Preferences that agree with the priors and the interviews, and in which the matching fails."""

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return printable(self.sentence)


@dataclass(frozen=True, kw_only=True, repr=False)
class Reason:
    """Why one interview is in a certificate. It has no `flaw` if it can be dropped."""

    interview: Pair
    cost: float | None
    held: bool
    flaw: Flaw | None
    sentence: str

    def __repr__(self) -> str:
        return printable(self.sentence)


def _terms(certificate: CertificateLike, goal: Goal | None, diligent: bool | None) -> "_native.Terms":
    own = certificate if is_from("matchcert", certificate) else None
    return {
        "goal": getattr(own, "goal", None) if goal is None else goal,
        "diligent": getattr(own, "diligent", None) if diligent is None else diligent,
    }


def verify(
    market: MarketLike,
    certificate: CertificateLike,
    *,
    goal: Goal | None = None,
    diligent: bool | None = None,
    matching: Pairs | None = None,
    costs: Costs | None = None,
    held: CertificateLike | None = None,
) -> Verdict:
    """Tests a certificate in polynomial time.

    It is pairs, a result, a frame, or the path of a saved one or of another solver's solution. A result
    brings its own goal and diligence; otherwise the default is a plain, employer-optimal certificate.
    With pairs, the goal "stable" needs the `matching` too.
    """
    read, source = as_market(market, costs, held), as_certificate(certificate, matching=matching)
    return finish(_native.verify(read, source, _terms(certificate, goal, diligent)))


def explain(
    market: MarketLike,
    certificate: CertificateLike,
    *,
    goal: Goal | None = None,
    diligent: bool | None = None,
    matching: Pairs | None = None,
    costs: Costs | None = None,
    held: CertificateLike | None = None,
) -> list[Reason]:
    """Says for each interview of a valid certificate what would go wrong without it. See `verify`."""
    read, source = as_market(market, costs, held), as_certificate(certificate, matching=matching)
    return finish(_native.explain(read, source, _terms(certificate, goal, diligent)))


def forced_interviews(
    market: MarketLike, *, goal: Goal = "employer-optimal", diligent: bool = False
) -> list[Pair]:
    """The interviews that are in every certificate, in polynomial time. For "stable" some may be missing."""
    return finish(_native.forced_interviews(as_market(market), {"goal": goal, "diligent": diligent}))
