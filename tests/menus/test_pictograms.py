import pytest
from material_design_icons_pack import get_icon

from domobci.menus.pictograms import search_pictograms


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("bed", "bed"),
        ("thirsty", "cup-water"),
        ("umbrel", "umbrella"),
        ("volume up", "volume-plus"),
        ("cama", "bed"),
        ("MÚSICA", "music"),
        ("bano", "toilet"),
        ("perros", "dog"),
        ("luces", "lightbulb"),
        ("silla de ruedas", "wheelchair"),
        ("subir volumen", "volume-plus"),
    ],
)
def test_the_obvious_pictogram_is_among_the_first(words, name):
    assert name in search_pictograms(words, 3)


def test_nonsense_finds_nothing():
    assert search_pictograms("zzqx (*", 10) == []


def test_the_everyday_ones_all_exist():
    names = search_pictograms("", 500)
    assert len(names) > 100
    assert all(map(get_icon, names))
