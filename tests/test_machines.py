"""The tests install and run on machines unlike this one."""

import shutil
import tomllib

import pytest
from packaging.requirements import Requirement

from tests import support

EXTRAS = tomllib.loads((support.ROOT / "pyproject.toml").read_text())["project"][
    "optional-dependencies"
]


@pytest.mark.parametrize(
    ("python", "system", "machine", "lacking"),
    [
        ("3.11", "linux", "x86_64", set()),
        ("3.15", "linux", "x86_64", {"mat-io", "minionpy", "nlopt", "pygmo"}),
        ("3.13", "linux", "aarch64", {"minionpy"}),
        ("3.13", "win32", "ARM64", {"minionpy", "nlopt", "pygmo"}),
        ("3.13", "darwin", "arm64", {"pygmo"}),
    ],
)
def test_a_package_that_has_no_wheel_for_a_machine_is_not_asked_for(
    python, system, machine, lacking
):
    environment = {"python_version": python, "sys_platform": system, "platform_machine": machine}
    requirements = [Requirement(text) for extra in EXTRAS.values() for text in extra]
    assert {
        r.name for r in requirements if r.marker and not r.marker.evaluate(environment)
    } == lacking


def test_a_missing_package_skips_its_tests_by_name_except_in_ci(monkeypatch):
    monkeypatch.delenv("EVOBENCH_TEST_ALL", raising=False)
    with pytest.raises(pytest.skip.Exception, match="no_such_package is not installed"):
        support.library("no_such_package")
    monkeypatch.setenv("EVOBENCH_TEST_ALL", "1")
    with pytest.raises(AssertionError, match="no_such_package is not installed"):
        support.library("no_such_package")


def test_chrome_is_preferred_to_chromium(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: name)
    assert support.browser() == "google-chrome"
