import textwrap
from contextlib import suppress

import psutil
import pytest
from hypothesis import HealthCheck, settings

from evobench import InputError
from tests.support import library

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

# A script, which imports a library that the tests do not need.
collect_ignore = ["reproduction/other_ibea.py"]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Many tests use a CEC suite on the way. Where its data cannot be had, they are skipped."""
    try:
        return (yield)
    except InputError as error:
        if ".[cec]" in str(error) or ".[minionpy]" in str(error):
            library("minionpy")
        raise


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _leaving_no_process():
    yield
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if "resource_tracker" not in " ".join(child.cmdline()):  # Python's own; it ends with us
                child.kill()


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(text).lstrip("\n").encode(encoding))
        return path

    return write
