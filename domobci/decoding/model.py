"""What calibration learns about one resident."""

from collections.abc import Mapping

import numpy as np
from pydantic import Field

from domobci.decoding.arrays import Floats
from domobci.decoding.classifiers import RECIPES
from domobci.decoding.cleaning import Cleaner
from domobci.decoding.examples import Examples
from domobci.decoding.scorer import Scale, Scorer, fit_kinds
from domobci.errors import DomoError
from domobci.schema import Schema


class CalibrationReport(Schema):
    """Cross-validated on the calibration itself."""

    classifier: str = Field(description="The classifier or blend that the model uses.")
    auc: float = Field(description="How well it tells single flashes apart; 0.5 is chance.")
    swlda_auc: float = Field(description="The same for the classic SWLDA.")
    predicted_accuracy: float = Field(
        description="The share of tries that should select the right cell, on a menu like the "
        "calibration's. Most of the others select nothing."
    )
    predicted_seconds: float = Field(description="The mean length of such a try.")
    dropped_trials: tuple[int, ...] = Field(
        (), description="Trials, from 0, that showed no response and were left out."
    )
    dropped_channels: tuple[str, ...] = Field((), description="Flat or noisy, and left out.")


class Model:
    """Keeps the cleaned calibration epochs, so that it can be refitted without a channel."""

    def __init__(
        self,
        *,
        channels: tuple[str, ...],
        background: Floats,
        examples: Examples,
        scales: Mapping[str, Scale],
        report: CalibrationReport,
    ) -> None:
        self.channels = channels
        self.background = background
        self.examples = examples
        self.scales = scales
        self.report = report
        self._classifiers = fit_kinds({*RECIPES[report.classifier], "swlda"}, examples)

    def scorer(self, classifier: str | None = None) -> Scorer:
        """For the model's own classifier, or for ``"swlda"``, which every model also holds."""
        recipe = self.report.classifier if classifier in (None, "auto") else classifier
        held = [name for name in RECIPES if RECIPES[name].keys() <= self._classifiers.keys()]
        if recipe not in held:
            raise DomoError(f"the model has no classifier '{recipe}'; it has {', '.join(held)}")
        return Scorer(
            recipe=recipe,
            classifiers=self._classifiers,
            scales=self.scales,
            cleaner=Cleaner(self.background),
            uses=np.ones(len(self.channels), bool),
        )
