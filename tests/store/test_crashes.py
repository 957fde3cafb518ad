import random

from tests.store.crashes import survive_kills


def test_nothing_acknowledged_is_lost_to_kill_9(tmp_path):
    moments = random.Random(7)
    acknowledged, cut_off = survive_kills(tmp_path, [moments.uniform(0.1, 1.5) for _ in range(3)])
    assert {"edit", "training", "model", "erasure", "backup"} <= acknowledged.keys()
    assert cut_off.total() == 3 * 5
