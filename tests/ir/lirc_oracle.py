"""Compares our reading of a lircd.conf with what lirc's own sender makes of it."""

import os
import random
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from domobci.errors import InputError
from domobci.ir.library import Library
from domobci.ir.reading import read_library

TOLERANCE = 0.03
_FILE_DRIVER = list(Path("/usr/lib").glob("*/lirc/plugins/file.so"))[:1]


@dataclass
class Comparison:
    """Counts only keys that lirc can send."""

    keys: int = 0
    misses: list[str] = field(default_factory=list)


def durations(simsend_text):
    """The durations in irsimsend's output, or None if it holds none."""
    return [int(us) for us in re.findall(r"^(?:pulse|space) (\d+)", simsend_text, re.M)] or None


def held(waveform, count):
    """The first `count` durations of a key that is held down."""
    return list(waveform.intro_us + waveform.repeat_us * count)[:count]


def agrees(ours_us, theirs_us):
    return len(ours_us) == len(theirs_us) and all(
        abs(ours - theirs) <= TOLERANCE * theirs
        for ours, theirs in zip(ours_us, theirs_us, strict=True)
    )


def remote_blocks(data):
    return re.findall(rb"(?ims)^[ \t]*begin[ \t]+remote.*?^[ \t]*end[ \t]+remote[^\n]*", data)


def irsimsend(program, data, *options, keys=()):
    """The names that it sent, and its output."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "remote.conf").write_bytes(data + b"\n")
        environment = {**os.environ, "XDG_CACHE_HOME": folder}
        Path(folder, "keys").write_text("".join(f"{key}\n" for key in keys))
        # Loading every driver takes most of a run's time, and only this one is used.
        for plugin in _FILE_DRIVER:
            Path(folder, "file.so").symlink_to(plugin)
            options = ("-U", folder, *options)
        command = [program, *options, *(("-l", "keys") if keys else ()), "remote.conf"]
        run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=60)
        output = Path(folder, "simsend.out")
        return run.stdout.split(), output.read_text() if output.exists() else ""


def compare_remote(program, block, frames=4):
    """Presses every key twice, for both toggle states, and holds it for `frames` frames."""
    try:
        library = read_library(block, "remote.conf")
    except InputError:
        library = Library()
    signals = {name: s for remote in library.remotes for name, s in remote.keys.items()}
    if signals and _agree_in_one_run(program, block, signals.values(), frames):
        return Comparison(len(signals))
    sent = _lirc_presses(program, block, frames)
    ours = iter(signals.items())
    skipped = [key.name for key in library.skipped]
    comparison = Comparison()
    for lirc_name, presses in sent:
        if skipped and skipped[0] == lirc_name:
            name, signal = skipped.pop(0), None
        else:
            name, signal = next(ours, (lirc_name, None))
        if not all(presses):
            continue
        comparison.keys += 1
        waveforms = signal and (signal.waveform, signal.toggled or signal.waveform)
        if not signal or not all(
            agrees(held(waveform, len(theirs)), theirs)
            for waveform, theirs in zip(waveforms, presses, strict=True)
        ):
            comparison.misses.append(name)
    return comparison


def _agree_in_one_run(program, block, signals, frames):
    """A shortcut: irsimsend marks no boundary between keys, so a miss here says nothing."""
    states = [state for s in signals for state in (s.waveform, s.toggled or s.waveform)]
    ours_us = [us for w in states for us in w.intro_us + w.repeat_us * (frames - 1)]
    count = len(irsimsend(program, block)[0])
    twins = [f"{twin}{index}" for index in range(count) for twin in "ab"]
    _, output = irsimsend(program, _with_twin_keys(block), "-c", str(frames), keys=twins)
    return agrees(ours_us, durations(output) or ())


def _lirc_presses(program, block, frames):
    """Each key's name, with its first and second press.

    irsimsend takes a repeated name for a held key, so each key is listed under two new names.
    """
    names, _ = irsimsend(program, block)
    twinned = _with_twin_keys(block)

    def send(*keys):
        return durations(irsimsend(program, twinned, "-c", str(frames), keys=keys)[1])

    toggles = b"raw_codes" not in block.lower() and re.search(rb"(?i)(toggle|repeat)_bit", block)
    sent = []
    for index, name in enumerate(names):
        first = send(f"a{index}")
        second = send(f"a{index}", f"b{index}")[len(first) :] if first and toggles else first
        sent.append((name.decode("latin-1"), (first, second)))
    return sent


def _with_twin_keys(block):
    lines, section, index = [], b"", 0
    for line in block.splitlines():
        words = [] if line.startswith(b"#") else line.split()
        opening = [word.lower() for word in words[:2]]
        if opening[1:] in ([b"codes"], [b"raw_codes"]) and opening[0] in (b"begin", b"end"):
            section = opening[1] if opening[0] == b"begin" else b""
        elif words and section == b"codes":
            line = b"\n".join(b" ".join([b"%c%d" % (twin, index), *words[1:]]) for twin in b"ab")
            index += 1
        elif opening[:1] == [b"name"] and section == b"raw_codes":
            line = b"name a%d" % index
            index += 1
        lines.append(line)
    return b"\n".join(lines)


def random_remote(seed):
    """A remote that mixes lircd.conf's parameters as no real one does."""
    chance = random.Random(seed)

    def maybe(share):
        return chance.random() < share

    def pair(low=200, high=2000):
        return f"{chance.randint(low, high)} {chance.randint(low, high)}"

    encoding = chance.choice(
        ["SPACE_ENC"] * 3 + ["SPACE_FIRST", "RC5", "RC6", "RCMM", "XMP", "RAW_CODES"]
    )
    step = {"RCMM": 2, "XMP": 4}.get(encoding, 1)
    pre, post = (step * chance.randint(1, 12 // step) * maybe(0.5) for _ in range(2))
    bits = step * chance.randint(1, 24 // step)
    total = pre + bits + post
    options = ("REVERSE", "NO_HEAD_REP", "NO_FOOT_REP", "CONST_LENGTH", "REPEAT_HEADER")
    flags = [encoding, *(option for option in options if maybe(0.3))]
    is_period = "CONST_LENGTH" in flags
    gap_us = chance.randint(500_000, 600_000) if is_period else chance.randint(11_000, 90_000)
    if encoding == "SPACE_ENC" and not is_period and maybe(0.3):
        gap_us = chance.randint(3_000, 9_000)
    lines = ["begin remote", "name random", f"flags {'|'.join(flags)}", f"bits {bits}"]
    lines += [f"{name} {pair()}" for name in ("zero", "one", "two", "three")]
    # For a raw remote with `repeat`, lirc 0.10.1 sends stale data in place of the repeat frame.
    pairs = ("header", "foot", "pre", "post", *(() if encoding == "RAW_CODES" else ("repeat",)))
    lines += [f"{name} {pair()}" for name in pairs if maybe(0.4)]
    lines += [f"{name} {chance.randint(200, 900)}" for name in ("plead", "ptrail") if maybe(0.6)]
    lines += [f"pre_data_bits {pre}", f"pre_data {chance.getrandbits(pre):#x}"]
    lines += [f"post_data_bits {post}", f"post_data 0{chance.getrandbits(post):o}"]
    lines.append(f"gap {gap_us}" + f" {gap_us + chance.randint(-900, 900)}" * maybe(0.2))
    optional = {
        "repeat_gap": chance.randint(20_000, 90_000),
        "toggle_bit": chance.randint(0, total),
        "toggle_bit_mask": chance.choice([1 << chance.randrange(total), chance.getrandbits(total)]),
        "toggle_mask": chance.getrandbits(total),
        "repeat_mask": chance.getrandbits(bits),
        "rc6_mask": 1 << chance.randrange(total),
        "min_repeat": chance.randint(0, 3),
    }
    if gap_us < 10_000:
        # lirc joins such frames, and then swaps marks and spaces if one opens with a space.
        del optional["rc6_mask"]
    lines += [f"{name} {value}" for name, value in optional.items() if maybe(0.25)]
    section = "raw_codes" if encoding == "RAW_CODES" else "codes"
    lines.append(f"begin {section}")
    for index in range(3):
        if encoding == "RAW_CODES":
            pairs = [pair() for _ in range(chance.randint(1, 9))]
            lines += [f"name key{index}", *pairs, "500"]
        else:
            count = chance.choice([1, 1, 1, 2, 3])
            codes = [f"{chance.getrandbits(bits + maybe(0.1)):#x}" for _ in range(count)]
            lines.append(f"key{index} {' '.join(codes)}")
    return "\n".join([*lines, f"end {section}", "end remote"]).encode()
