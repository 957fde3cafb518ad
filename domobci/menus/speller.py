"""The speller's keys, how likely each is, and what each does to the text."""

from dataclasses import dataclass
from typing import Literal

from domobci.menus.lexicon import END_OF_WORD, LETTERS, Lexicon

COLUMNS = 8
MAX_TEXT = 500

_CHARACTERS = "abcdefghijklmnopqrstuvwxyzáéíóúñü'.,?1234567890"
_PUNCTUATION = ".,?"
_LAST_ROW = ("delete", "delete_word", "clear", "speak", None, "sleep", "back", "help")
# The share of belief spread evenly, so that a name or a rare word stays within reach.
_OPEN_MIND = 0.1


@dataclass(frozen=True)
class Key:
    kind: Literal["word", "character", "control"]
    value: str
    weight: float


class Speller:
    def __init__(self) -> None:
        self.text = ""

    def keys(self, lexicon: Lexicon) -> list[Key | None]:
        """Eight rows: completions, characters, then controls."""
        prediction = lexicon.predict(self._open_word(), completions=COLUMNS)
        even = 1 / (8 * COLUMNS)

        def weight(probability: float) -> float:
            return (1 - _OPEN_MIND) * probability + _OPEN_MIND * even

        keys: list[Key | None] = [
            Key("word", word, weight(share)) for word, share in prediction.completions.items()
        ]
        keys += [None] * (COLUMNS - len(keys))
        keys += [
            Key("character", character, weight(prediction.next_letters.get(character, 0)))
            for character in _CHARACTERS
        ]
        keys.append(Key("control", "space", weight(prediction.next_letters.get(END_OF_WORD, 0))))
        # No word list knows about a mistake or a need for help, so these keep an even share.
        keys += [Key("control", name, even) if name else None for name in _LAST_ROW]
        return keys

    def press(self, key: Key) -> None:
        """Keys that do not edit the text are the caller's to act on."""
        if key.kind == "word":
            text = self.text.removesuffix(self._open_word()) + key.value + " "
        elif key.kind == "character" and key.value in _PUNCTUATION:
            text = self.text.rstrip() + key.value + " "
        elif key.kind == "character":
            text = self.text + key.value
        else:
            text = {
                "space": self.text + " ",
                "delete": self.text[:-1],
                "delete_word": self.text[: self.text.rstrip().rfind(" ") + 1],
                "clear": "",
            }.get(key.value, self.text)
        self.text = text[-MAX_TEXT:]

    def _open_word(self) -> str:
        return self.text[len(self.text.rstrip(LETTERS)) :]
