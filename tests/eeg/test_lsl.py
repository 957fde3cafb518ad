import configparser
import os

import pytest

from domobci.eeg import lsl
from domobci.errors import InputError


def test_by_default_every_address_is_loopback(monkeypatch):
    monkeypatch.delenv("LSLAPICFG")
    lsl._choose_config(network=False)
    config = configparser.ConfigParser(comment_prefixes=())
    config.read(os.environ["LSLAPICFG"])
    assert config["ports"]["IPv6"] == "disable"
    assert config["multicast"].pop("ResolveScope") == "machine"
    addresses = [*config["multicast"].values(), *config["lab"].values()]
    assert {address.strip("{}") for address in addresses} == {"127.0.0.1"}
    assert "AddressesOverride" in config["multicast"]


def test_the_network_leaves_liblsl_to_its_own_defaults(monkeypatch):
    monkeypatch.delenv("LSLAPICFG")
    lsl._choose_config(network=True)
    assert "LSLAPICFG" not in os.environ


@pytest.mark.parametrize("network", [False, True])
def test_an_existing_setting_is_honoured(network):
    before = os.environ["LSLAPICFG"]
    lsl._choose_config(network)
    assert os.environ["LSLAPICFG"] == before


def test_a_missing_file_is_refused_rather_than_falling_back_to_multicast(monkeypatch, tmp_path):
    monkeypatch.setenv("LSLAPICFG", str(tmp_path / "gone.cfg"))
    with pytest.raises(InputError, match=r"gone\.cfg: LSLAPICFG names this file"):
        lsl._choose_config(network=False)
