import os
import subprocess
import sys
import sysconfig
import zipfile

import httpx

from tests.needs import PROJECT
from tests.service import Service


def test_the_wheel_runs_from_any_folder_with_its_menus_profiles_codes_and_pages(
    tmp_path, monkeypatch
):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, PROJECT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # -S leaves out the editable install, so only the wheel can supply the package.
    libraries = [str(tmp_path / "site"), sysconfig.get_path("purelib")]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(libraries))
    domobci = [sys.executable, "-S", "-m", "domobci"]

    with Service(tmp_path / "elsewhere", "demo", domobci=domobci) as service:
        assert {"home", "seven"} <= set(service.call("GET", "/menus"))
        assert service.call("GET", "/menus/seven/review")["warnings"][0]["place"][-1] == 5
        for page in ("/screen/", "/screen/main.js", "/panel/", "/demo/", "/icons/fan.svg"):
            assert httpx.get(service.url + page, timeout=60, trust_env=False).is_success, page
    assert (tmp_path / "site/domobci/eeg/lsl_local.cfg").exists()
