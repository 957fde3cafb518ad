"""Small trees and pictures, and strategies for any tree."""

import io

from hypothesis import strategies as st
from PIL import Image

from domobci.menus.schema import MenuTree

WAV = (
    b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\0\0\0\0"
)


def picture(kind="PNG", size=(4, 3), **options):
    made = io.BytesIO()
    Image.new("RGB", size, "teal").save(made, kind, **options)
    return made.getvalue()


def menu(*cells, rows=2, columns=3, title="Menu"):
    return {"title": title, "rows": rows, "columns": columns, "cells": list(cells)}


def opens(name):
    return {"label": name, "open": name}


def tree(footer=(), **menus):
    return MenuTree.model_validate({"footer": footer, "menus": menus})


_NAMES = ["main", "on", "no", "007", "null", "a-b_c"]
_AWKWARD = ["on", "No", "null", "~", "012", "1e3", "a: b", "# x", "<b>", "¿Qué?", ":home", "12:30"]
_texts = st.sampled_from(_AWKWARD) | st.text(
    st.characters(exclude_categories=["Cs"]), min_size=1, max_size=12
).filter(lambda text: text == text.strip())
_labels = st.fixed_dictionaries({"en": _texts}, optional={"es": _texts})
_names = st.sampled_from(_NAMES)


def _cells(names):
    purposes = {
        "open": st.sampled_from(names),
        "send": st.fixed_dictionaries({"appliance": _names, "command": _names}),
        "timer": st.fixed_dictionaries({"appliance": _names, "minutes": st.floats(0.1, 1000)}),
        "dial": st.fixed_dictionaries({"appliance": _names, "number": st.just("0034 600")}),
        "call": st.fixed_dictionaries({"appliance": _names, "contact": st.integers(1, 100)}),
        "scene": _names,
        "say": _labels,
        "do": st.sampled_from(["back", "home", "help", "stop"]),
    }
    looks = {"icon": st.sampled_from(["fan", "bed"]), "confirm": st.booleans()}
    labelled = [
        st.fixed_dictionaries({name: value, "label": _labels}, optional=looks)
        for name, value in purposes.items()
    ]
    bare = [st.fixed_dictionaries({name: purposes[name]}, optional=looks) for name in ("say", "do")]
    return st.one_of(*labelled, *bare)


@st.composite
def trees(draw):
    names = draw(st.lists(_names, min_size=1, max_size=3, unique=True))
    cells, menus = _cells(names), {}
    for name in names:
        rows, columns = draw(st.integers(1, 3)), draw(st.integers(1, 3))
        places = draw(st.lists(st.none() | cells, max_size=rows * columns - 1))
        menus[name] = menu(*places, draw(cells), rows=rows, columns=columns, title=draw(_labels))
    footer = draw(st.lists(cells, max_size=4))
    root = draw(st.sampled_from(names))
    return MenuTree.model_validate({"root": root, "footer": footer, "menus": menus})
