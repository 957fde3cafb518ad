import csv
import io
import json
import re
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.store.history import Event
from domobci.store.history_csv import history_csv


def table(data, separator="comma", *, read_with=","):
    event = Event(id=1, at=datetime.now(UTC), kind="said", resident="ana", data=data)
    content = b"".join(history_csv([event], separator))
    assert content.startswith(b"\xef\xbb\xbf")
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=read_with))


@pytest.mark.parametrize(
    "text", ["=1+1", "+34 600", "-5", "@x", "\tx", " =1", "007", "1/2", "TRUE", "mar 3", "\uff1d1"]
)
def test_what_a_spreadsheet_would_convert_is_marked_as_text(text):
    assert table({"text": text})[1][4] == f"'{text}"


@pytest.mark.parametrize("text", ['Él dijo: "sí, mañana"', "two\nlines", "Volume up"])
def test_plain_words_are_left_alone(text):
    assert table({"text": text})[1][4] == text


def test_semicolons_come_with_decimal_commas():
    head, row = table({"label": "TV", "seconds": 4.5}, "semicolon", read_with=";")
    assert dict(zip(head, row, strict=True)).items() >= {"text": "TV", "seconds": "4,5"}.items()


@given(st.text('a=+-@,;" \t\r\n\\', max_size=12), st.sampled_from(["comma", "semicolon"]))
def test_no_cell_is_a_formula_whichever_separator_the_reader_expects(text, separator):
    for read_with in ",;":
        rows = table({"text": text}, separator, read_with=read_with)
        assert not [cell for row in rows for cell in row if re.match("[=+@-]", cell)]
    own = table({"text": text}, separator, read_with="," if separator == "comma" else ";")
    assert json.loads(own[1][6]) == {"text": text}
