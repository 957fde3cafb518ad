"""What becomes of real IR libraries, and how long the largest and worst files take.

python -m benchmarks.ir_libraries FOLDER...
"""

import argparse
import re
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from domobci.errors import InputError
from domobci.files.text import MAX_FILE_BYTES
from domobci.home.profiles import profiles
from domobci.ir.key_names import match_keys
from domobci.ir.library import Library
from domobci.ir.reading import read_library, read_library_file
from domobci.ir.recognise import recognise
from tests.ir.samples import NEC_US, PRONTO, SAMPLES

_ESSENTIAL = ("power", "volume_up", "volume_down", "channel_up", "channel_down")


def libraries(folder: Path) -> Iterator[tuple[Path, Library]]:
    # The .exp files beside Pronto lists are their publisher's decodes.
    for path in sorted(path for path in folder.iterdir() if path.suffix != ".exp"):
        try:
            yield path, read_library_file(path)
        except InputError as error:
            print(f"  refused: {error}")


def survey(folder: Path) -> None:
    print(folder.name)
    counts, reasons = Counter[str](), Counter[str]()
    for path, library in libraries(folder):
        signals = [signal for remote in library.remotes for signal in remote.keys.values()]
        raw = [signal for signal in signals if not signal.code]
        counts.update(files=1, keys=len(signals), raw=len(raw))
        counts["raw and recognised"] += sum(bool(recognise(signal.press())) for signal in raw)
        reasons.update(re.sub(r"^line \d+: ", "", key.reason) for key in library.skipped)
        if re.match(r"TVs_|media_player|.*__TV__", path.name):
            for remote in library.remotes:
                keys = match_keys(remote.keys, profiles()["tv"].commands)
                missing = [command for command in _ESSENTIAL if command not in keys]
                print(
                    f"  {path.name}: {len(keys)} TV commands, lacking {missing or 'no essential'}"
                )
    print(f"  {dict(counts)}")
    for reason, count in reasons.most_common():
        print(f"  {count} skipped: {reason}")


def filled(unit: str, head: str = "", tail: str = "") -> bytes:
    count = (MAX_FILE_BYTES - len(head.encode()) - len(tail.encode())) // len(unit)
    return (head + unit * count + tail).encode()


def large_files() -> Iterator[tuple[str, bytes]]:
    timings = " ".join(map(str, NEC_US))
    flipper = "Filetype: IR signals file\nname: k\ntype: raw\nfrequency: 38000\ndata: "
    yaml_head = "version: 1\nremotes:\n- name: a\n  keys:\n"
    lircd_head = SAMPLES["lircd"].partition("    Power")[0]
    yield "one byte too many", bytes(MAX_FILE_BYTES + 1)
    yield "one word", filled("a")
    yield "commas and digits", filled("a,1,")
    yield "too many irdb keys", b"k,NEC1,4,-1,8\n" * 900_000
    yield "too many lircd keys", (lircd_head + "k 0x10EF\n" * 900_000 + "end remote").encode()
    yield "too many Pronto keys", filled(f"k\n{PRONTO}\n")
    yield "too many JSON keys", filled('"k":"",', '{"commands":{', '"k":""}}')
    yield "too many XML tags", filled("<a/>", "<AVDeviceDB>", "</AVDeviceDB>")
    yield "one endless lircd line", filled("1 ", lircd_head + "k ", "\nend remote")
    yield "one endless irdb row", filled("a,", SAMPLES["irdb"])
    yield "one endless Flipper key", filled("500 ", flipper)
    yield "one endless YAML key", filled("1,", yaml_head + "    k: {intro_us: [", "1]}")
    yield "20,000 Flipper keys", (f"{flipper}{timings}\n" * 20_000).encode()
    keys = "".join(f"    k{index}: {{intro_us: {NEC_US}}}\n" for index in range(5_000))
    yield "5,000 YAML keys of raw timings", (yaml_head + keys).encode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    for folder in parser.parse_args().folders:
        survey(folder)
    for title, data in large_files():
        start_s = time.process_time()
        try:
            library = read_library(data, "file")
            keys = sum(len(remote.keys) for remote in library.remotes)
            result = f"{keys} keys, {len(library.skipped)} skipped"
        except InputError as error:
            result = error.cause[:60]
        print(f"{title}: {time.process_time() - start_s:.1f} s; {result}")


if __name__ == "__main__":
    main()
