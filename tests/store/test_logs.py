import json
import logging

from domobci.store.logs import LOG_FILES, scrub_logs, service_log

logger = logging.getLogger("domobci.test")


def entries(folder):
    return list(map(json.loads, (folder / "logs" / "domobci.jsonl").read_text().splitlines()))


def test_each_entry_is_one_line_of_json(tmp_path, capsys):
    with service_log(tmp_path, as_json=True):
        logger.error("two\nlines", exc_info=ValueError("the cause"))
        logging.getLogger("httpx").info("POST http://127.0.0.1/secret")
    (entry,) = entries(tmp_path)
    assert (entry["level"], entry["message"]) == ("error", "two\nlines")
    assert "ValueError: the cause" in entry["traceback"]
    assert json.loads(capsys.readouterr().err) == entry


def test_the_files_are_bounded(tmp_path):
    with service_log(tmp_path, max_bytes=1000):
        for number in range(200):
            logger.info("entry %d", number)
    sizes = [path.stat().st_size for path in (tmp_path / "logs").iterdir()]
    assert len(sizes) == LOG_FILES and max(sizes) <= 1000
    assert entries(tmp_path)[-1]["message"] == "entry 199"


def test_lines_that_name_someone_can_be_struck_out(tmp_path):
    with service_log(tmp_path):
        for message in ("Begoña Ruiz chose stop", "'ana' has no model", "a banana"):
            logger.warning(message)
    scrub_logs(tmp_path, ["ana", "Begoña Ruiz"])
    assert [entry["message"] for entry in entries(tmp_path)] == ["a banana"]
