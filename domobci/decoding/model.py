"""What calibration learns about one resident."""

from dataclasses import dataclass

from domobci.decoding.arrays import Floats
from domobci.schema import Schema


class CalibrationReport(Schema):
    """Cross-validated on the calibration itself."""

    classifier: str
    auc: float
    swlda_auc: float
    dropped_trials: tuple[int, ...] = ()
    dropped_channels: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    channels: tuple[str, ...]
    report: CalibrationReport
    limits_uv: Floats
    weights: Floats
    likelihood: Floats
