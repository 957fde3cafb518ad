"""An epoch in, a score out: fitted classifiers, with the cleaning before and the scale after."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers import KINDS, RECIPES
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.cleaning import Cleaner
from domobci.decoding.evidence import Score
from domobci.decoding.examples import Examples
from domobci.decoding.front_end import N_BINS
from domobci.schema import Schema

EARLY = "early"
"""The name of the scale of partial epochs, which the Toeplitz classifier scores alone."""
MIN_SEPARATION = 0.05
_MAX_SEPARATION = 5.0
_MAX_REFIT_EPOCHS = 1500


class Scale(Schema):
    """How a classifier's outputs fall for epochs that it was not fitted to."""

    centre: Annotated[float, Field(ge=-1e6, le=1e6)]
    spread: Annotated[float, Field(ge=1e-6, le=1e6)]
    separation: Annotated[float, Field(ge=-1e9, le=1e9)]
    """The full response, in units of `spread`."""

    def score(self, output: float, weight: float) -> Score:
        # A near-perfect calibration must not make the evidence intolerant of an ordinary day.
        separation = min(max(self.separation, MIN_SEPARATION), _MAX_SEPARATION)
        spread = self.spread * max(1.0, self.separation / _MAX_SEPARATION)
        trust = math.sqrt(weight)
        return Score(trust * (output - self.centre) / spread, trust * separation)


def fit_scale(outputs: Floats, responses: Floats, weights: Floats) -> Scale:
    """Weighted least squares of the outputs on the expected responses."""
    centre = np.average(outputs, weights=weights)
    contrast = responses - np.average(responses, weights=weights)
    slope = (weights * contrast) @ outputs / max(float(weights @ contrast**2), 1e-9)
    spread = max(math.sqrt(np.mean(weights * (outputs - centre - slope * contrast) ** 2)), 1e-6)
    return Scale(centre=centre, spread=spread, separation=slope / spread)


def fit_kinds(kinds: Iterable[str], examples: Examples) -> dict[str, Classifier]:
    data = examples.epochs, examples.labels, examples.fitting_weights
    return {kind: KINDS[kind]().fit(*data) for kind in kinds}


class Scored(NamedTuple):
    score: Score
    cleaned: Floats
    weight: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Scorer:
    recipe: str
    classifiers: Mapping[str, Classifier]
    scales: Mapping[str, Scale]
    cleaner: Cleaner
    uses: Flags
    """Which of the model's channels it reads."""

    @property
    def scores_early(self) -> bool:
        return "toeplitz" in RECIPES[self.recipe]

    def score(self, epoch: Floats) -> Scored | None:
        """Takes a whole or an early epoch of all the model's channels. None if it is unusable."""
        cleaned, weight = self.cleaner.clean(epoch[self.uses])
        if not weight:
            return None
        if epoch.shape[1] == N_BINS:
            output, scale = self.outputs(cleaned[None]), self.scales[self.recipe]
        else:
            output = self.classifiers["toeplitz"].decision_function(cleaned[None])
            scale = self.scales[EARLY]
        return Scored(scale.score(float(output[0]), weight), cleaned, weight)

    def outputs(self, cleaned: Floats) -> Floats:
        shares = RECIPES[self.recipe].items()
        parts = [share * self.classifiers[k].decision_function(cleaned) for k, share in shares]
        return sum(parts[1:], parts[0])

    def refitted(self, uses: Flags, examples: Examples, background: Floats) -> "Scorer":
        """Fitted again to fewer channels, in milliseconds: a blend keeps only its main part."""
        shares = RECIPES[self.recipe]
        whole = replace(self, recipe=max(shares, key=shares.__getitem__))
        is_spare = np.arange(len(examples)) % math.ceil(len(examples) / _MAX_REFIT_EPOCHS) > 0
        examples = examples[examples.labels | ~is_spare]
        fewer = replace(examples, epochs=examples.epochs[:, uses])
        refit = replace(
            whole,
            classifiers=fit_kinds([whole.recipe], fewer),
            cleaner=Cleaner(background[np.ix_(uses, uses)]),
            uses=uses,
        )
        # There is no time to cross-validate, so the separation shrinks as it does in the fit.
        kept = min(refit._fitted_separation(fewer) / whole._fitted_separation(examples), 1.0)
        scales = {
            name: scale.model_copy(update={"separation": scale.separation * kept})
            for name, scale in self.scales.items()
        }
        return replace(refit, scales=scales)

    def _fitted_separation(self, examples: Examples) -> float:
        scale = fit_scale(self.outputs(examples.epochs), examples.responses, examples.weights)
        return max(scale.separation, MIN_SEPARATION)
