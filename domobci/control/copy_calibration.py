"""Calibration in copy mode: the screen names a cell and the resident counts its flashes."""

import asyncio
import itertools
import random

from domobci.control.boards import Board, Choice
from domobci.control.calibrations import Calibration
from domobci.control.flasher import InterruptedTrialError, Obstacle
from domobci.control.menu_boards import MenuBoards
from domobci.control.parts import Parts
from domobci.control.recorder import RecordedTrial, Recorder
from domobci.control.view import Message
from domobci.control.words import words
from domobci.decoding.training import calibration_is_enough
from domobci.eeg.recording import IDLE
from domobci.errors import DomoError
from domobci.menus.files import bundled_trees
from domobci.menus.navigation import Navigator

MAX_TRIALS = 16
SEQUENCES = 10

_IDLE_AFTER_TRIAL = 2
_CENTRAL_CELLS = 6
_EXTRA_CUE_S = 1.5
_GIVE_UP_S = 300.0
_MAX_INTERRUPTIONS = 20
_RESULT_WORDS = {"trained": "calibrated", "no_response": "not_calibrated"}


class CopyCalibration:
    def __init__(self, parts: Parts, resident_id: str) -> None:
        self._parts = parts
        self._resident_id = resident_id
        self._resident = parts.residents.get(resident_id)
        self._board = self._make_board()
        self._recorder = Recorder(parts.flasher.feed, self._board)
        self._interruptions = 0

    def obstacle(self) -> Obstacle | None:
        flasher, first = self._parts.flasher, self._recorder.headset
        if first and flasher.feed.headset not in (None, first):
            return Obstacle("no_signal", f"the calibration began with the headset '{first.name}'")
        return flasher.obstacle()

    async def run(self) -> None:
        screens, calibrations = self._parts.screens, self._parts.calibrations
        screens.dress_for(self._resident)
        screens.clear(mode="calibrating", message=None, progress=0.0)
        try:
            with self._parts.flasher.feed.listening(self._recorder.on_signal):
                await self._record()
        except DomoError as error:
            self._report(await self._keep_untrained(str(error)))
            return
        except asyncio.CancelledError:
            self._announce(await self._keep_untrained("stopped by a caregiver"))
            raise
        recording = self._recorder.recording()
        assert recording
        screens.clear(message=Message(text=words("training", self._resident.language)))
        self._report(await asyncio.to_thread(calibrations.train_on, self._resident_id, recording))

    async def _record(self) -> None:
        cells = list(self._board.enabled)
        targets = itertools.cycle(random.sample(cells, len(cells)))
        for number in range(1, MAX_TRIALS + 1):
            await self._record_trial(next(targets))
            self._parts.screens.update(progress=number / MAX_TRIALS)
            if number == _IDLE_AFTER_TRIAL:
                await self._record_trial(IDLE)
            elif number > _IDLE_AFTER_TRIAL:
                recording = self._recorder.recording()
                assert recording
                if await asyncio.to_thread(calibration_is_enough, recording):
                    return

    async def _record_trial(self, target: int) -> None:
        """An interrupted trial is thrown away and shown again."""
        flasher, flashing = self._parts.flasher, self._resident.flashing
        while True:
            await self._wait_for_clear_way()
            self._cue(target)
            trial = RecordedTrial(self._recorder, target)
            try:
                await flasher.pause(flashing.pause_s + _EXTRA_CUE_S)
                if obstacle := self.obstacle():
                    raise InterruptedTrialError(obstacle.cause)
                await flasher.flash(
                    self._board, flashing, trial, sequences=SEQUENCES, target=target
                )
            except InterruptedTrialError as interruption:
                self._parts.events.publish("trial_abandoned", {"cause": str(interruption)})
                self._interruptions += 1
                if self._interruptions >= _MAX_INTERRUPTIONS:
                    raise DomoError(f"interrupted too often: {interruption}") from interruption
            else:
                self._recorder.trials.append(trial)
                return

    async def _wait_for_clear_way(self) -> None:
        give_up_s = self._parts.clock() + _GIVE_UP_S
        while obstacle := self.obstacle():
            self._recorder.is_running = False
            if self._parts.clock() > give_up_s:
                raise DomoError(obstacle.cause)
            await asyncio.sleep(0.25)
        self._recorder.is_running = True

    def _cue(self, target: int) -> None:
        screens, language = self._parts.screens, self._resident.language
        if target == IDLE:
            text = words("look_away", language)
        else:
            text = words("attend", language, self._board.enabled[target].view.label)
        screens.show(self._board, cue=None if target == IDLE else target)
        screens.update(message=Message(text=text))
        screens.say(text)

    def _make_board(self) -> Board[None]:
        """Always the standard main menu: a resident's own may be too small to learn from."""
        language, navigator = self._resident.language, Navigator(bundled_trees()["home"])
        boards = MenuBoards(navigator, self._parts.home, language)
        choices = [Choice(boards.view(cell), None) for cell in navigator.menu.cells if cell]
        columns = navigator.menu.columns
        if self._resident.flashing.paradigm == "central":
            choices, columns = choices[:_CENTRAL_CELLS], _CENTRAL_CELLS
        trail = [words("calibration", language)]
        return Board(mode="calibrating", columns=columns, choices=choices, trail=trail)

    async def _keep_untrained(self, cause: str) -> Calibration:
        keep = self._parts.calibrations.keep_untrained
        return await asyncio.to_thread(keep, self._resident_id, self._recorder.recording(), cause)

    def _report(self, calibration: Calibration) -> None:
        key = _RESULT_WORDS.get(calibration.status, "calibration_failed")
        text, worked = words(key, self._resident.language), calibration.status == "trained"
        self._parts.screens.clear(message=Message(text=text, tone="good" if worked else "bad"))
        self._parts.screens.say(text)
        self._announce(calibration)
        if not worked:
            self._parts.events.alert(f"Calibration gave no new model: {calibration.detail}")

    def _announce(self, calibration: Calibration) -> None:
        self._parts.events.publish("calibration", calibration.model_dump(mode="json"))
