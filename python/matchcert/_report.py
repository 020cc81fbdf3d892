"""The HTML pages."""

import html
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._errors import InputError
from ._kinds import CertificateLike, FilePath
from ._market import MarketLike, as_market
from ._sources import File, as_certificate, as_source
from ._tasks import finish
from ._values import Goal, save

_NOTEBOOK_HEIGHT = 900


@dataclass(frozen=True)
class Report:
    """One HTML file that needs no network. A notebook shows it in place."""

    html: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Writes the page, whole or not at all. A name that promises another format is refused."""
        save(path, html=lambda: self.html)

    def _repr_html_(self) -> str:
        # In a frame of its own, the page can touch neither the notebook nor another page's names.
        return (
            f'<iframe title="matchcert report" sandbox="allow-scripts allow-downloads" width="100%" '
            f'height="{_NOTEBOOK_HEIGHT}" style="border: 0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


class Reported(ABC):
    """A result that a notebook shows as its report."""

    @abstractmethod
    def report(self) -> Report: ...

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_()


def report(
    source: Reported | MarketLike,
    certificate: Reported | CertificateLike | None = None,
    *,
    goal: Goal | None = None,
    diligent: bool | None = None,
    all_reasons: bool = False,
) -> Report:
    """Draws a result; or a market and a certificate, which is checked; or a file of `compare` or `batch`.

    The goal and the diligence are the certificate's own unless they are given.
    """
    drawn: Any = source
    if certificate is None:
        if (goal, diligent, all_reasons) == (None, None, False):
            return source.report() if isinstance(source, Reported) else results_page(source, "results")
        if not hasattr(source, "market"):
            raise InputError(
                "goal, diligent and all_reasons are for a certificate", "give one after its market"
            )
        drawn, certificate = source.market, drawn
    market = as_market(drawn)
    if isinstance(certificate, Reported) and hasattr(certificate, "to_json"):
        certificate = certificate.to_json().encode()
    options: _native.PageOptions = {
        "goal": goal,
        "diligent": diligent,
        "all_reasons": all_reasons,
        "title": market._title,
        "read": market.description,
    }
    return finish(_native.certificate_page(market, as_certificate(certificate), options))


def results_page(results: MarketLike, title: str) -> Report:
    source = as_source(results, "results")
    is_path = isinstance(source, File) and source.content is None
    return finish(_native.results_page(source if is_path else source._replace(name=title)))
