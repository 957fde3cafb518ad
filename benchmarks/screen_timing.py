"""How closely the onsets that Chromium reports follow the plan. Run it on an idle machine."""

import argparse
import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.browser import chromium
from tests.service import Service, wait_until

_FRAME_MS = 1000 / 60
_TURN_MS = round(187.5 / _FRAME_MS) * _FRAME_MS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flashes", type=int, default=600)
    wanted = parser.parse_args().flashes
    onsets_ms: dict[int, dict[int, float]] = defaultdict(dict)

    def note(text: str) -> None:
        if (report := json.loads(text))["type"] == "flash":
            onsets_ms[report["trial"]][report["turn"]] = report["onset_ms"]

    with (
        tempfile.TemporaryDirectory() as folder,
        Service(Path(folder), "demo") as service,
        chromium(width=1920, height=1080, whole=True) as browser,
    ):
        service.change_resident("simulated", empty_trials_to_sleep=20)
        page = browser.new_page()
        page.on("websocket", lambda socket: socket.on("framesent", note))
        page.goto(f"{service.url}/screen/")
        wait_until(
            lambda: page.wait_for_timeout(1000) or sum(map(len, onsets_ms.values())) >= wanted,
            timeout_s=wanted,
        )

    # The plan counts from a trial's first flash, so a delay counts against all later ones too.
    errors_ms = np.abs(
        [
            onset_ms - trial[0] - turn * _TURN_MS
            for trial in onsets_ms.values()
            for turn, onset_ms in trial.items()
        ]
    )
    figures = {
        "flashes": len(errors_ms),
        "within_a_frame": round(float(np.mean(errors_ms.round() <= round(_FRAME_MS))), 4),
        "on_the_planned_frame": round(float(np.mean(errors_ms < _FRAME_MS / 2)), 4),
        "worst_ms": round(float(errors_ms.max()), 1),
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
