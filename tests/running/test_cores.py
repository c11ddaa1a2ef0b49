import os

import pytest

from evobench.running import cores

VERSION_1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("files", "quota"),
    [
        ({}, None),
        ({"cpu.max": "max 100000\n"}, None),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": ""}, None),
        (VERSION_1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, None),
        (VERSION_1 | {"cpu/cpu.cfs_quota_us": "50000\n"}, 1),
    ],
)
def test_a_containers_quota_limits_the_cores(files, quota, write, tmp_path, monkeypatch):
    for name, text in files.items():
        write(name, text)
    monkeypatch.setattr(cores, "_CONTROL_GROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(8)), raising=False)
    assert cores.cores() == (quota or 8)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0})
    assert cores.cores() == 1
