"""Chooses between draws of trees and draws of graphs."""

from dataclasses import dataclass

from tapcert.fuzzing.drawing import mixture
from tapcert.fuzzing.drawing.connectivity import GraphDraws
from tapcert.fuzzing.drawing.mixture import Strategy
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements
from tapcert.model.instance import Instance


@dataclass(frozen=True)
class TreeDraws:
    limits: DrawLimits
    builtin: bool
    is_for_property: bool

    @property
    def most_links(self) -> int:
        return mixture.largest(self.limits, builtin=self.builtin)[1]

    def mixture(self) -> Strategy:
        if self.is_for_property:
            return mixture.with_paper(self.limits)
        return mixture.mixture(self.limits, builtin=self.builtin)

    def smaller_than(self, instance: Instance) -> Strategy | None:
        return mixture.smaller_than(instance, self.limits, builtin=self.builtin)


def draws_for(requirements: Requirements, limits: DrawLimits) -> TreeDraws | GraphDraws:
    builtin = requirements.solver is None
    if requirements.connectivity is None:
        return TreeDraws(limits, builtin, requirements.is_property)
    return GraphDraws(requirements.connectivity, limits, builtin)
