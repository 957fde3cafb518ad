import socket

import pytest

from domobci.eeg.headset_choice import HeadsetChoice
from domobci.eeg.inlet import FoundStream
from domobci.errors import DomoError

HERE = socket.gethostname()


def stream(source_id, host=HERE):
    return FoundStream("Cap", source_id, host, 8, 256, f"{source_id or 'Cap'}@{host}")


OURS = stream("ours")


def used(wanted, first=OURS):
    """The choice as it stands after a restart of the service, once `first` has been read."""
    kept = [None]
    choice = HeadsetChoice(wanted, may_guess=True, remember=kept.append)
    choice.settle_on(choice.among([first]))
    return HeadsetChoice(wanted, may_guess=True, known=kept[-1])


@pytest.mark.parametrize("wanted", [None, "Cap", "ours", OURS.choice])
@pytest.mark.parametrize("theirs", [stream("theirs"), stream(""), stream("ours", "next-door")])
def test_a_neighbours_headset_never_stands_in_for_ours(wanted, theirs):
    choice = used(wanted)
    with pytest.raises(DomoError, match=f"not found; to change to another.*{theirs.choice}"):
        choice.among([theirs])
    assert choice.among([theirs, OURS]) is OURS


@pytest.mark.parametrize("wanted", [None, "Cap"])
def test_once_two_were_seen_the_one_that_is_left_is_not_guessed(wanted):
    kept = []
    with pytest.raises(DomoError, match="several"):
        HeadsetChoice(wanted, may_guess=True, remember=kept.append).among([OURS, stream("theirs")])
    with pytest.raises(DomoError, match="several"):
        HeadsetChoice(wanted, may_guess=True, known=kept[0]).among([stream("theirs")])
    assert HeadsetChoice(OURS.choice, may_guess=True, known=kept[0]).among([OURS]) is OURS


def test_a_name_with_a_host_follows_a_driver_that_makes_up_a_new_id_at_each_start():
    assert used(f"Cap@{HERE}").among([stream("new"), stream("x", "next-door")]).source_id == "new"


def test_a_name_alone_does_not_reach_across_the_network():
    far = stream("theirs", "next-door")
    with pytest.raises(DomoError, match="not found"):
        HeadsetChoice("Cap", may_guess=False).among([far])
    assert HeadsetChoice(far.choice, may_guess=False).among([far, OURS]) is far


def test_choosing_a_headset_with_no_id_does_not_choose_all_of_its_name():
    with pytest.raises(DomoError, match="not found"):
        used(stream("").choice, stream("")).among([stream("theirs")])
