"""Any board that BrainFlow reads. It needs the ``brainflow`` extra."""

import importlib
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from domobci.eeg.boards.publisher import BoardError, Samples
from domobci.errors import DomoError

_POLL_S = 0.02
_BUFFER_S = 30


def board_names() -> list[str]:
    """Those that have EEG channels."""
    return sorted(_boards(_library()))


class BrainFlowBoard:
    def __init__(self, name: str, settings: Mapping[str, str | int]) -> None:
        """`settings` are fields of BrainFlow's input parameters, such as ``serial_port``."""
        self._library = library = _library()
        boards = _boards(library)
        name = name.strip().lower().replace("-", "_").removesuffix("_board")
        if name not in boards:
            raise DomoError(f"BrainFlow has no EEG board '{name}'; see `domobci headset boards`")
        self._id, described = boards[name]
        self._rows = described["eeg_channels"]
        self._parameters = library.BrainFlowInputParams()
        for field, value in settings.items():
            setattr(self._parameters, field, value)
        self.rate_hz = float(described["sampling_rate"])
        labels = described.get("eeg_names", "").split(",")
        if len(labels) != len(self._rows):
            labels = [f"E{number}" for number in range(1, len(self._rows) + 1)]
        self.channels = tuple(labels)

    @contextmanager
    def streaming(self) -> Iterator[Iterator[Samples]]:
        failure = self._library.BrainFlowError
        shim = self._library.BoardShim(self._id, self._parameters)
        try:
            shim.prepare_session()
            shim.start_stream(round(_BUFFER_S * self.rate_hz))
            yield self._samples(shim)
        except failure as error:
            raise BoardError(f"BrainFlow says {error}") from error
        finally:
            with suppress(failure):
                shim.release_session()

    def _samples(self, shim: Any) -> Iterator[Samples]:  # noqa: ANN401 - BrainFlow has no types
        while True:
            time.sleep(_POLL_S)
            yield shim.get_board_data()[self._rows].T.astype(np.float32)


def _library() -> Any:  # noqa: ANN401 - BrainFlow has no types
    try:
        library = importlib.import_module("brainflow.board_shim")
        library.BoardShim.disable_board_logger()
    except (ImportError, OSError) as error:
        raise DomoError("BrainFlow did not load: pip install 'domobci[brainflow]'") from error
    return library


def _boards(library: Any) -> dict[str, tuple[int, dict[str, Any]]]:  # noqa: ANN401
    """By name: the id and the description. No device is touched."""
    boards = {}
    for board in library.BoardIds:
        with suppress(library.BrainFlowError):
            described = library.BoardShim.get_board_descr(board.value)
            if described.get("eeg_channels"):
                boards[board.name.lower().removesuffix("_board")] = board.value, described
    return boards
