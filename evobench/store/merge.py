"""Join folders of one experiment, such as the parts of a job array. The inputs are only read."""

import logging
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from evobench.conventions.metrics import IGD_PLUS
from evobench.inputs.errors import InputError
from evobench.store.align import recognised, same_optimum
from evobench.store.files import replace_file
from evobench.store.fingerprint import algorithm_settings, differing, problem_settings
from evobench.store.manifest import MANIFEST, Manifest, read_manifest
from evobench.store.retries import waiting_in
from evobench.store.rows import COLUMNS, REPEATABLE, TRIALS, TRUE_FRONTS, Key, Lines, by_name
from evobench.store.snapshot import Snapshot
from evobench.store.writer import open_folder

_INCIDENTAL = ("seconds", "scored", IGD_PLUS.name)  # an older format lacks the last two
_MOST_DIFFERENCES, _MOST_LABELS = 5, 8  # that a message names


class Merged(NamedTuple):
    finished: int
    failed: int
    missing: int
    duplicates: int


def merge(folders: Sequence[Path], output: Path) -> Merged:
    """Merge the folders into `output`, which may be new or hold trials of the same experiment."""
    for folder in folders:
        if output.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"merging never changes {folder}; give -o a folder outside it")
    everyone = list(folders)
    if (output / MANIFEST).exists():
        everyone.append(output)
    manifests = {folder: read_manifest(folder) for folder in everyone}
    leader = max(everyone, key=lambda f: (manifests[f].format, manifests[f].trials, str(f)))
    manifest = manifests[leader]
    for folder in everyone:
        manifests[folder] = recognised(manifests[folder], manifest)
        if differences := _differences(manifest, manifests[folder]):
            listed = "; ".join(differences[:_MOST_DIFFERENCES])
            if len(differences) > _MOST_DIFFERENCES:
                listed += "; and more"
            raise InputError(f"{leader} and {folder} are not of one experiment: {listed}")
    manifest = manifest.model_copy(update={"trials": max(m.trials for m in manifests.values())})

    with ExitStack() as stack:
        writer = stack.enter_context(open_folder(output, manifest))
        holders: dict[Key, list[Snapshot]] = {}
        for folder in sorted(folders):
            snapshot = stack.enter_context(Snapshot(folder, manifests[folder]))
            for key in snapshot.ok | snapshot.failed:
                holders.setdefault(key, []).append(snapshot)
            if retried := waiting_in(folder):  # a run was killed before it could move these in
                tries = stack.enter_context(Snapshot(retried, manifests[folder]))
                for key in tries.ok - snapshot.ok:
                    holders[key] = [tries, *(h for h in holders.get(key, []) if h is not snapshot)]
            for environment in snapshot.manifest.environments:
                writer.note_environment(environment)
            if (folder / TRUE_FRONTS).exists():
                replace_file(output / TRUE_FRONTS, [(folder / TRUE_FRONTS).read_bytes()])
        failed = unlike = 0
        for key in [key for key in writer.missing() if key in holders]:
            finished = [snapshot for snapshot in holders[key] if key in snapshot.ok]
            copies = [snapshot.lines(key) for snapshot in finished or holders[key]]
            writer.add(key, min(copies, key=_substance))  # the same one, in any order
            if not finished:
                failed += 1
            elif any(_substance(copy) != _substance(copies[0]) for copy in copies):
                unlike += 1
        failed += len(writer.failed - writer.done)
        stored = len(writer.done | writer.failed)
        missing = len(set(writer.missing()) - writer.failed)
    if unlike:
        logging.getLogger("evobench").warning(
            "%d trials have other results in one folder than in another, as they may on another "
            "system. One of each is kept.",
            unlike,
        )
    computed = (key for key in holders if manifest.algorithm_of(key[:2]).origin == "computed")
    return Merged(stored - failed, failed, missing, sum(len(holders[key]) - 1 for key in computed))


def _substance(lines: Lines) -> list[Any]:
    row = by_name(lines[TRIALS][0], COLUMNS[TRIALS][2:]) | dict.fromkeys(_INCIDENTAL, "")
    return [sorted(row.items()), *(lines[name] for name in REPEATABLE)]


def _contrasts(subject: str, ours: dict[str, Any], theirs: dict[str, Any]) -> list[str]:
    usual = "the default"
    return [
        f"{subject}{key} differs"
        if key.startswith("your")
        else f"{subject}{key} is {ours.get(key, usual)} and {theirs.get(key, usual)}"
        for key in differing(ours, theirs)
    ]


def _differences(ours: Manifest, theirs: Manifest) -> list[str]:
    found = _contrasts(
        "", *(m.model_dump(include={"seed", "finish_generation"}) for m in (ours, theirs))
    )
    for kind in ("algorithms", "problems"):
        labels = [{spec.label for spec in getattr(m, kind)} for m in (ours, theirs)]
        if alone := sorted(labels[0] ^ labels[1]):
            found.append(f"only one has the {kind} {', '.join(alone[:_MOST_LABELS])}")
    if found:
        return found
    for cell in ours.cells:
        names = cell.algorithm, cell.problem
        twin = theirs.cell(*names) or cell
        problems = ours.problem_of(names), theirs.problem_of(names)
        optima = (problems[0].optimum, problems[1].optimum), (cell.traced_for, twin.traced_for)
        if not all(same_optimum(one, other) for one, other in optima):
            found.append(f"for {cell.problem}, they ran with another optimum")
        if twin.fingerprint != cell.fingerprint:
            algorithms = (algorithm_settings(m.algorithm_of(names)) for m in (ours, theirs))
            causes = _contrasts("the ", {"budget": cell.budget}, {"budget": twin.budget})
            causes += _contrasts(f"for {cell.algorithm}, ", *algorithms)
            causes += _contrasts(f"for {cell.problem}, ", *map(problem_settings, problems))
            found += causes or [cell.flaw or twin.flaw or f"the runs of {cell.algorithm} differ"]
    return list(dict.fromkeys(found))
