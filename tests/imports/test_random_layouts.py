"""Known runs in random layouts, with extra columns, statuses, gaps and numberings.

Each is imported exactly, or refused. A file with nothing doubtful in it must be imported.
"""

import csv
import math
import random
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import openpyxl
from scipy.io import savemat

from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import small

SEEDS = 600
SUITE = {"name": "classic23", "dimension": 10}
MEMBERS = range(1, 24)


@dataclass
class Case:
    rng: random.Random
    runs: dict[int, list[float]]  # by the function's number; NaN for a failed one
    offset: int  # of the numbers in the file
    entry: dict = field(default_factory=dict)
    is_doubtful: bool = False

    def label(self, style, number):
        return style.format(number + self.offset)


def new_case(seed):
    rng = random.Random(seed)
    size, digits = rng.randint(2, 9), rng.choice([3, 8, 17])

    def result():
        kind = rng.random()
        drawn = float(f"{10 ** rng.uniform(-9, 5):.{digits}g}")
        return math.nan if kind < 0.05 else 0.0 if kind < 0.15 else drawn

    runs = {
        number: [*(result() for _ in range(size - 1)), 0.5 + rng.random()] for number in MEMBERS
    }
    offset = rng.choice([0] * 8 + [-1, 1])
    return Case(rng, runs, offset, {"values": "errors"}, is_doubtful=offset != 0)


def save(case, stem, rows):
    """Write the rows in one of the formats, and return the file's ending."""
    ending = case.rng.choice([".csv", ".csv", ".tsv", ".xlsx"])
    if ending == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(stem + ending)
    else:
        separator = "\t" if ending == ".tsv" else case.rng.choice(",;")
        with Path(stem + ending).open("w", newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    return ending


def as_rows(case):
    rng = case.rng
    style, first = rng.choice(["F{}", "f{:02}", "{}"]), rng.choice([0, 1, 101])
    problem, value = rng.choice(["problem", "Function", "fid"]), rng.choice(["error", "Fitness"])
    numbering = rng.choice([None, "run", "Trial", "seed"])
    status = rng.choice([None, ("ok", "FAILED"), ("Completed", "timeout"), ("0", "1"), ("1", "0")])
    extras = {
        "time": lambda: round(rng.uniform(1, 1.3), 1),
        "distance": rng.random,
        "version": lambda: "v2",
        "x": lambda: f"[{rng.random():.3f} {rng.random():.3f}]",
        "finished": lambda: f"2024-05-01 10:{rng.randrange(60):02}:{rng.random() * 60:09.6f}",
    }
    chosen = rng.sample(sorted(extras), rng.randint(0, 3))
    splits = [
        ("model", "GA", "PSO"),
        ("ndim", 10, 30),
        ("sigma", 0.1, 0.5),
        ("algorithm", "A", "B"),
    ]
    split = rng.choice([None] * 4 + splits)
    records = []
    for group in split[1:] if split else [None]:
        is_other = bool(split) and group == split[2]
        for number, runs in case.runs.items():
            for k, result in enumerate(runs[: rng.randint(1, len(runs))] if is_other else runs):
                has_failed = math.isnan(result)
                written = (
                    (0 if status else rng.choice(["nan", "", "Inf"])) if has_failed else result
                )
                record = {problem: case.label(style, number)}
                record[value] = 7 + rng.random() if is_other else written
                record |= {name: extras[name]() for name in chosen}
                if numbering:
                    record[numbering] = first + k + (50 if is_other and first else 0)
                if status:
                    record["status"] = status[has_failed]
                if split:
                    record[split[0]] = group
                records.append(record)
    is_settled = rng.random() < 0.5
    if split and (is_settled or split[0] == "algorithm"):
        case.entry["where"] = {split[0]: split[1]}
    if status and is_settled:
        case.entry["statuses"] = {status[0]: "ok", status[1]: "failed"}
    has_unknowns = (split and split[0] != "algorithm") or (status and status[0].isdecimal())
    case.is_doubtful |= bool(has_unknowns and not is_settled)
    header = rng.sample(list(records[0]), len(records[0]))
    rows = [header, *([record[name] for name in header] for record in records)]
    case.entry["runs"] = "runs" + save(case, "runs", rows)


def as_matrix(case):
    rng = case.rng
    is_labelled, gap = rng.random() < 0.7, rng.choice(["", "nan"])
    if is_labelled:  # some functions have fewer runs
        for number in rng.sample(MEMBERS, rng.randint(0, 3)):
            case.runs[number] = case.runs[number][1:]
    size = max(map(len, case.runs.values()))
    rows = [
        [gap if math.isnan(result) else result for result in runs] for runs in case.runs.values()
    ]
    rows = [row + [""] * (size - len(row)) for row in rows]
    if is_labelled:
        rows = [
            [case.label("F{}", number), *row] for number, row in zip(MEMBERS, rows, strict=True)
        ]
        rng.shuffle(rows)
        if rng.random() < 0.5:
            header = ["function", *(f"run{k + 1}" for k in range(size)), "mean"]
            rows = [header, *([*row, rng.random()] for row in rows)]
    if rng.random() < 0.5:
        rows = [list(column) for column in zip(*rows, strict=True)]
    case.is_doubtful |= gap == "" and not is_labelled
    case.entry["runs"] = "runs" + save(case, "runs", rows)


def as_files(case):
    rng = case.rng
    is_matlab, has_curve, gap = rng.random() < 0.3, rng.random() < 0.5, rng.choice(["", "nan"])
    for number, runs in case.runs.items():
        stem = case.label("a_{}", number)
        if is_matlab:
            more = {"curve": np.linspace(9, 1, 30)} if has_curve else {"dim": 10}
            savemat(stem + ".mat", {"best": runs, **more})
        else:
            first = next(k for k, result in enumerate(runs) if not math.isnan(result))
            lines = [
                ("nan" if k < first else gap) if math.isnan(r) else repr(r)
                for k, r in enumerate(runs)
            ]
            Path(stem + ".txt").write_text("\n".join(lines))
    case.entry["runs"] = "a_{number}" + (".mat" if is_matlab else ".txt")
    case.is_doubtful |= has_curve if is_matlab else gap == ""


def test_each_is_imported_exactly_or_refused(tmp_path, monkeypatch):
    outcomes = Counter()
    for seed in range(SEEDS):
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        case = new_case(seed)
        layout = case.rng.choice([as_rows, as_rows, as_matrix, as_files])
        layout(case)
        wanted = sorted(case.rng.sample(range(1, 14), 3))
        problems = SUITE | {"only": [f"F{number}" for number in wanted]}
        try:
            plan = load_plan(small(algorithm=case.entry, problems=problems))
        except InputError as error:
            assert case.is_doubtful, f"seed {seed}: {error}"
            outcomes[layout, "refused"] += 1
            continue
        found = [[outcome.error for outcome in runs] for runs in plan.imported.values()]
        for number, errors in zip(wanted, found, strict=True):
            # A workbook keeps 16 digits.
            np.testing.assert_allclose(
                errors, case.runs[number], rtol=1e-15, err_msg=f"seed {seed}"
            )
        outcomes[layout, "imported"] += 1
    assert len(outcomes) == 6
    assert min(outcomes.values()) >= SEEDS // 40
