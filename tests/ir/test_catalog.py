import pytest

from domobci.errors import ConflictError, DomoError, NotFoundError
from domobci.ir.catalog import Catalog
from domobci.ir.key_names import match_keys
from domobci.ir.protocols import encode
from domobci.ir.reading import read_library_file
from domobci.ir.recognise import recognise
from tests import needs
from tests.ir.samples import SAMPLES, read

KEY = encode("RC5", 0, None, 12)


@pytest.fixture
def catalog(tmp_path):
    return Catalog(tmp_path)


def test_demo_keys_are_marked_and_like_no_other_bundled_key(catalog):
    remotes = catalog.remotes()
    assert all(remote.demo_only == remote.id.startswith("demo-") for remote in remotes)
    codes = [recognise(signal.press()) for remote in remotes for signal in remote.keys.values()]
    assert None not in codes
    assert len(set(codes)) == len(codes)


@pytest.mark.parametrize(
    ("remote_id", "file", "least"),
    [
        ("samsung-tv", "lircd/samsung__BN59-00507A.lircd.conf", 24),
        ("lg-tv", "lircd/lg__MKJ39170805.lircd.conf", 20),
        ("sony-tv", "smartir/media_player__7020.json", 21),
        (
            "panasonic-tv",
            "flipper/Audio_and_Video_Receivers__Panasonic__Panasonic_N2QAYB001009.ir",
            23,
        ),
        ("philips-tv", "lircd/philips__26PFL5604H.lircd.conf", 24),
        ("philips-rc5-tv", "flipper/TVs__SEG__SEG_MALTA.ir", 15),
        ("sharp-tv", "pronto/Sharp_Pronto.txt", 16),
        ("sony-dvd", "irdb/Sony__DVD_Player__26,73.csv", 14),
        ("philips-dvd", "irdb/Marantz__DVD_Player__4,-1.csv", 13),
        ("panasonic-dvd", "irdb/Denon__DVD_Player__176,0.csv", 13),
        ("lg-dvd", "irdb/LG__DVD_Player__45,45.csv", 14),
    ],
)
def test_bundled_codes_are_on_an_independent_copy_of_the_remote(catalog, remote_id, file, least):
    theirs = {
        (name, recognise(signal.press()))
        for remote in read_library_file(needs.shared(f"ir/{file}")).remotes
        for name, signal in remote.keys.items()
    }
    confirmed = [
        command
        for command, signal in catalog.remote(remote_id).keys.items()
        if match_keys(
            [name.split(" (")[0] for name, code in theirs if code == signal.code], [command]
        )
    ]
    assert len(confirmed) >= least


def test_a_dropped_file_is_noticed_and_so_is_its_change_and_removal(catalog, tmp_path):
    path = tmp_path / "Sala de estar.dat"
    path.write_text("Power,NEC1,4,-1,8")
    assert catalog.remote("sala-de-estar").keys["Power"].code.function == 8
    assert catalog.remote("sala-de-estar") is catalog.remote("sala-de-estar")
    path.write_text("Power,NEC1,4,-1,18")
    assert catalog.remote("sala-de-estar").keys["Power"].code.function == 18
    path.unlink()
    with pytest.raises(NotFoundError, match="there is no remote 'sala-de-estar'"):
        catalog.remote("sala-de-estar")


def test_a_bad_file_is_listed_and_harms_no_other(catalog, tmp_path):
    (tmp_path / "bad.json").write_text('{"commands": ')
    (tmp_path / "folder").mkdir()
    (tmp_path / ".good.csv.swp").write_text("x")
    (tmp_path / "good.csv").write_text("Power,NEC1,4,-1,8\nOdd,Morse,1,1,1")
    library = catalog.library()
    assert list(catalog.remote("good").keys) == ["Power"]
    assert [key.name for key in library.skipped] == ["Odd"]
    assert [text.split(":")[0] for text in library.warnings] == ["bad.json, line 1", "folder"]


def test_an_id_in_two_files_sends_neither(catalog, tmp_path):
    for name in ("tv.csv", "tv.txt", "lg-tv.csv"):
        (tmp_path / name).write_text("Power,NEC1,9,-1,8")
    with pytest.raises(NotFoundError, match=r"both tv\.csv and tv\.txt"):
        catalog.remote("tv")
    assert catalog.remote("lg-tv").name == "LG TV"
    assert len(catalog.library().warnings) == 3


def test_adding_replaces_nothing_and_survives_a_restart(catalog, tmp_path):
    first, second = (read(SAMPLES[name]).remotes[0] for name in ("lircd", "yaml"))
    ids = [catalog.add(remote).id for remote in (first, second, first, second)]
    assert ids == ["salon", "salon-2", "salon", "salon-2"]
    assert Catalog(tmp_path).remote("salon") == first
    assert Catalog(tmp_path).remote("salon-2").keys == second.keys
    catalog.remove("salon")
    assert [path.name for path in tmp_path.iterdir()] == ["salon-2.yaml"]


def test_a_key_is_put_only_where_nothing_is_lost(catalog, tmp_path):
    (tmp_path / "dropped.csv").write_text("Power,NEC1,4,-1,8")
    (tmp_path / "broken.yaml").write_text("remotes:\n  - half typed")
    for remote_id in ("dropped", "broken", "lg-tv"):
        with pytest.raises(ConflictError):
            catalog.put_key(remote_id, "power", KEY)
    for remote_id, name in (("../up", "power"), ("new", "two\nlines")):
        with pytest.raises(DomoError):
            catalog.put_key(remote_id, name, KEY)
    catalog.put_key("new", "on", KEY)
    catalog.put_key("new", "off", KEY)
    assert catalog.remote("new").keys == {"on": KEY, "off": KEY}
