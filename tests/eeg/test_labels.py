import pytest

from domobci.eeg.labels import is_electrode, is_eye_channel


@pytest.mark.parametrize(
    ("label", "kind", "is_kept", "is_eye"),
    [
        ("Cz", "EEG", True, False),
        ("", "", True, False),
        ("VEOG", "EOG", True, True),
        ("eog left", "EEG", True, True),
        # Without a label that says so, it would be taken for EEG.
        ("Ch9", "EOG", False, False),
        ("ECG", "EEG", False, False),
        ("Right AUX", "", False, False),
        ("Cz", "Markers", False, False),
    ],
)
def test_scalp_and_eye_electrodes_are_kept_and_other_sensors_are_not(label, kind, is_kept, is_eye):
    assert (is_electrode(label, kind), is_eye_channel(label)) == (is_kept, is_eye)
