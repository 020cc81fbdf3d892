"""The parts of results that are plain dicts, with the keys of the command's JSON."""

from typing import Any, Literal, NotRequired, TypedDict

Side = Literal["employer", "applicant"]


class Withdrawals(TypedDict, total=False):
    employers: list[str]
    applicants: list[str]
    pairs: list[list[str]]


class Unacceptable(TypedDict):
    employer: str
    applicant: str
    by: Side


class Rankings(TypedDict):
    """Each agent's candidates, from the best."""

    employers: dict[str, list[str]]
    applicants: dict[str, list[str]]
    withdrawn: NotRequired[Withdrawals]
    unacceptable: NotRequired[list[Unacceptable]]


class AwaitedReport(TypedDict):
    interview: list[str]
    side: Side
    agent: str


class Revision(TypedDict):
    side: Side
    agent: str
    reversed: list[list[str]]
    merged_tiers: bool


class CandidateOutcome(TypedDict):
    candidate: str
    met: bool
    kind: str
    sentence: str


class Explanation(TypedDict):
    side: Side
    agent: str
    matched: list[str]
    provisional: bool
    candidates: list[CandidateOutcome]


class DirectCheck(TypedDict):
    direct_size: int
    direct_lower_bound: int
    direct_cost: NotRequired[float]
    direct_cost_lower_bound: NotRequired[float]
    sizes_agree: bool | None
    arcs_leave_no_cycle: bool
    direct_certificate_valid: bool


class ConflictingProfile(TypedDict):
    profile: Rankings
    minimum: int
    interviews: list[list[str]]


class DecisionTree(TypedDict, total=False):
    """An `interview` and its `outcomes`, or at a leaf the `matching` and `interviews` still to hold."""

    interview: list[str]
    outcomes: list["InterviewOutcome"]
    interviews: list[list[str]]
    matching: list[list[str]]


class InterviewOutcome(TypedDict):
    employer_order: list[str]
    applicant_order: list[str]
    probability: str
    next: DecisionTree


class Varied(TypedDict):
    parameter: str
    value: float | str


class Growth(TypedDict):
    """For each count, the exponent b of a fit to c·n^b over the sizes."""

    family: str
    varied: list[Varied]
    goal: str
    options: str
    matchcert: str
    sizes: list[int]
    exponents: dict[str, float]
    standard_errors: dict[str, float]


class BatchRecord(TypedDict):
    version: int
    matchcert: str
    input: str
    hash: str | None
    kind: str
    options: dict[str, Any]
    status: str
    size: int | None
    lower_bound: int | None
    cost: NotRequired[float]
    cost_lower_bound: NotRequired[float]
    seconds: float
    time_limit: float | None
    interrupted: NotRequired[bool]
    restarted: NotRequired[bool]
    read: NotRequired[str]
    proof: NotRequired[dict[str, Any]]
    error: NotRequired[str]
    failure: NotRequired[str]
    warnings: NotRequired[list[str]]
