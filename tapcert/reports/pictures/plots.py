"""Plots, as images that a page can hold. No text of the user's goes into one."""

import base64
import io
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib import rc_context, ticker
from matplotlib.figure import Figure

_BINS = 30
_WIDE_RANGE = 10  # Past this ratio the axis is logarithmic.
_LEAST, _MOST = Fraction(1, 100), Fraction(10**30)
_INK, _BAR, _ALARM = "#475569", "#0f766e", "#dc2626"
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "tapcert",  # Otherwise the ids are random, and so is the page.
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    **dict.fromkeys(("axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), _INK),
}


def ratio_histogram(counts: Mapping[Fraction, int], demanded: Fraction | None) -> str:
    """A data URL. Draws past the demanded ratio are red."""
    ratios, draws = np.array([_on_axis(ratio) for ratio in counts]), np.array(list(counts.values()))
    past = np.array([demanded is not None and ratio > demanded for ratio in counts])
    least, most = min(1, ratios.min()), max(1.5, ratios.max(), _on_axis(demanded or Fraction(1)))
    wide = most > _WIDE_RANGE
    edges = (np.geomspace if wide else np.linspace)(least, most, _BINS + 1)
    with rc_context(_STYLE):
        figure = Figure(figsize=(5.6, 3.1), layout="constrained")
        axes = figure.subplots()
        axes.set(xscale="log" if wide else "linear", xlabel="cost / optimum", ylabel="draws")
        axes.set(yscale="log", ylim=(0.7, max(10, 1.5 * float(draws.sum(dtype=float)))))
        axes.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}"))
        axes.yaxis.set_minor_formatter(ticker.NullFormatter())
        weights = [draws * past, draws * ~past]
        axes.hist(
            [ratios] * 2,
            edges.tolist(),
            weights=weights,
            stacked=True,
            color=[_ALARM, _BAR],
            rwidth=0.88,
        )
        if demanded is not None:
            axes.axvline(_on_axis(demanded), color=_INK, linestyle="--", lw=1, label="demanded")
            axes.legend(frameon=False)
        image = io.BytesIO()
        figure.savefig(image, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()


def _on_axis(ratio: Fraction) -> float:
    return float(min(max(ratio, _LEAST), _MOST))
