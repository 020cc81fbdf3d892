from collections.abc import Mapping, Sequence
from pathlib import Path
from types import GenericAlias
from typing import Any, Generic, Never, TypeAlias, TypedDict, TypeVar, final, type_check_only

import matchcert as public

from ._cells import Cell
from ._graph import NamedGraph
from ._kinds import FilePath
from ._sources import Source

__all__ = [
    "VERSION",
    "Market",
    "Question",
    "Task",
    "batch",
    "certificate_page",
    "compare",
    "comparison_as",
    "explain",
    "export",
    "feedback_arc_set",
    "forced_interviews",
    "format_for_name",
    "generate",
    "lazy_gale_shapley",
    "merge_batches",
    "next_round",
    "optimal_policy",
    "read_graph",
    "read_market",
    "reduce",
    "refute",
    "results_page",
    "rounded",
    "run_command_line",
    "run_live",
    "save",
    "save_forms",
    "sheet_rows",
    "solve",
    "sweep",
    "verify",
]

_Result = TypeVar("_Result")
_Message = TypeVar("_Message")
_Format = TypeVar("_Format", bound=str)
_Rows: TypeAlias = list[tuple[str, str]]
_Read: TypeAlias = tuple[Market, _Rows, list[str]]
_Graph: TypeAlias = tuple[list[str], list[tuple[str, str]], list[float] | None]
_Counts: TypeAlias = tuple[int, int]
_BySide: TypeAlias = float | dict[str, float] | None

VERSION: str

@type_check_only
class SheetOptions(TypedDict, total=False):
    columns: list[str]
    decimals: int | None

@type_check_only
class MarketOptions(SheetOptions, total=False):
    employer_choices: Source | None
    employer_scores: Source | None
    employer_ranks: Source | None
    capacities: Source | None
    coarsen: int | None
    truth_seed: int | None
    unacceptable: _BySide
    score_step: _BySide
    score_margin: _BySide
    mutual_only: bool
    ignore_lower_quotas: bool
    market_format: str | None

@type_check_only
class GraphOptions(SheetOptions, total=False):
    weighted: bool
    graph_format: str | None

@type_check_only
class WriteOptions(TypedDict, total=False):
    format: str
    drop: list[str]

@type_check_only
class Terms(TypedDict, total=False):
    goal: public.Goal | None
    diligent: bool | None

@type_check_only
class SearchOptions(Terms, total=False):
    bound: Cell
    proof: FilePath | None
    time_limit: float | None
    engine: public.Engine
    threads: int | None
    seed: int
    presolve: bool
    stats: bool
    checkpoint: FilePath | None
    checkpoint_interval: float | None
    split: int | None
    merge: bool

@type_check_only
class SolveOptions(SearchOptions, total=False):
    start: Source | None
    explain: bool
    alternatives: bool

@type_check_only
class ArcSetOptions(SearchOptions, total=False):
    start: Sequence[int] | None
    check: bool

@type_check_only
class SweepOptions(SearchOptions, total=False):
    vertices: int
    random: int | None
    arcs: int | None

@type_check_only
class ExportOptions(Terms, total=False):
    start: Source | None
    format: str | None
    bound: Cell

@type_check_only
class PageOptions(Terms, total=False):
    title: str
    read: str | None
    all_reasons: bool

@type_check_only
class LazyOptions(Terms, total=False):
    trace: bool

@type_check_only
class LiveOptions(SheetOptions, total=False):
    goal: str | None
    policy: str
    rounds: int | None
    per_round: int | Mapping[str, int] | None
    revise: bool
    reliability: float | None
    budget: int | None
    cap: int | Mapping[str, int] | None
    at_least: int | Mapping[str, int] | None
    caps: Source | None
    change_rules: bool
    close: bool
    why: Sequence[str]
    forecast: bool
    asks: bool
    own_policy: str | None
    seed: int
    threads: int | None

@type_check_only
class PolicyOptions(Terms, total=False):
    objective: str
    distribution: Source | None
    tree: bool
    max_states: int | None
    max_tree_steps: int
    time_limit: float | None

@type_check_only
class RefuteOptions(TypedDict, total=False):
    claim: str
    employers: int
    applicants: int
    priors: str
    complete: bool
    max_markets: int | None
    time_limit: float | None
    threads: int | None
    seed: int

@type_check_only
class Recipe(TypedDict, total=False):
    family: str
    size: int
    seed: int
    parameters: list[tuple[str, str]]

@type_check_only
class CompareOptions(Recipe, total=False):
    goal: public.Goal | Sequence[public.Goal]
    time_limit: float | None
    engine: public.Engine
    threads: int | None
    policies: list[str]
    no_times: bool
    markets: list[tuple[str, Market]]
    paths: list[FilePath]
    sizes: Sequence[int]
    seeds: int
    vary: list[tuple[str, list[str]]]
    policy: str
    rounds: Sequence[int]
    jobs: int | None

@type_check_only
class BatchOptions(SearchOptions, MarketOptions, GraphOptions, total=False):
    costs: FilePath | None
    held: FilePath | None
    jobs: int
    shard: str | None
    retry_errors: bool
    worker: list[str]

@final
class Market:
    def employers(self) -> list[str]: ...
    def applicants(self) -> list[str]: ...
    def possible_interviews(self) -> int: ...
    def lists(self, name: str, is_employer: bool) -> public.Lists: ...
    def costs(self) -> list[tuple[str, str, str]] | None: ...
    def held(self) -> list[public.Pair] | None: ...
    def with_costs(self, costs: Sequence[tuple[str, str, Cell]], options: SheetOptions) -> Market: ...
    def read_costs(self, source: Source, options: SheetOptions) -> _Read: ...
    def read_held(self, source: Source, options: SheetOptions) -> _Read: ...
    def write(self, options: WriteOptions) -> tuple[str, list[str]]: ...

@final
class Question:
    @property
    def policy(self) -> str: ...
    @property
    def view(self) -> public.View: ...
    def answer(self, interviews: Sequence[tuple[str, str]]) -> None: ...

@final
class Task(Generic[_Result, _Message]):
    @classmethod
    def __class_getitem__(cls, key: Any) -> GenericAlias: ...
    def next_message(self) -> _Message | None: ...
    def is_finished(self) -> bool: ...
    def reply(self, scores: tuple[float, float] | None) -> None: ...
    def stop(self) -> None: ...
    def result(self) -> tuple[_Result, list[str]]: ...

def read_market(source: Source, options: MarketOptions) -> _Read: ...
def solve(market: public.Market, options: SolveOptions) -> Task[public.Solution, public.Progress]: ...
def verify(market: public.Market, certificate: Source, options: Terms) -> Task[public.Verdict, Never]: ...
def explain(
    market: public.Market, certificate: Source, options: Terms
) -> Task[list[public.Reason], Never]: ...
def forced_interviews(market: public.Market, options: Terms) -> Task[list[public.Pair], Never]: ...
def export(market: public.Market, options: ExportOptions) -> Task[str, Never]: ...
def certificate_page(
    market: public.Market, certificate: Source, options: PageOptions
) -> Task[public.Report, Never]: ...
def results_page(results: Source) -> Task[public.Report, Never]: ...
def lazy_gale_shapley(market: public.Market, options: LazyOptions) -> Task[public.LazyRun, Never]: ...
def next_round(
    market: public.Market, rankings: Sequence[Source], options: LiveOptions
) -> Task[public.Round, Never]: ...
def run_live(
    market: public.Market, options: LiveOptions
) -> Task[public.LiveRun | public.UnfinishedError, public.Pair | Question]: ...
def optimal_policy(
    market: public.Market, options: PolicyOptions
) -> Task[public.Policy, public.PolicyProgress]: ...
def refute(options: RefuteOptions) -> Task[public.Refutation, public.RefuteProgress]: ...
def read_graph(source: Source, options: GraphOptions) -> tuple[_Graph, _Rows, list[str]]: ...
def rounded(weights: Sequence[Cell], options: SheetOptions) -> list[float]: ...
def feedback_arc_set(
    graph: NamedGraph, options: ArcSetOptions
) -> Task[public.FeedbackArcSet, public.Progress]: ...
def reduce(graph: NamedGraph) -> Market: ...
def generate(options: Recipe) -> Market | _Graph: ...
def compare(options: CompareOptions) -> Task[public.Comparison, _Counts | Question]: ...
def comparison_as(json: str, is_plot: bool) -> str: ...
def sweep(options: SweepOptions) -> Task[public.Sweep, _Counts]: ...
def batch(inputs: Sequence[str], results: str, options: BatchOptions) -> Task[public.Batch, _Counts]: ...
def merge_batches(files: Sequence[str], into: str) -> Task[public.Batch, _Counts]: ...
def format_for_name(path: str, offered: Sequence[_Format]) -> _Format: ...
def save(path: str, format: str, text: str) -> None: ...
def save_forms(folder: str, csv: str) -> list[Path]: ...
def sheet_rows(csv: str) -> list[list[str]]: ...
def run_command_line(words: Sequence[str], launcher: Sequence[str]) -> int: ...
