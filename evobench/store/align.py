"""Bring a folder in line with a manifest: keep the trials that belong, and shelve the rest."""

import logging
import math
import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from evobench.inputs.errors import InputError
from evobench.store.files import copy_trials, keep_only, replace_file, write_manifest
from evobench.store.fingerprint import algorithm_settings, differing
from evobench.store.manifest import FORMAT, MANIFEST, Manifest, read_manifest
from evobench.store.retries import move_in
from evobench.store.rows import COLUMNS, REQUIRED, Key, header, with_error
from evobench.store.snapshot import Snapshot
from evobench.store.specs import Cell, Labels, UserCode

SUPERSEDED = "superseded"
RELABELLED = ".relabelled"  # where trials wait, safe from a kill, to be stored under new labels
_MISREAD = "an older evobench misread their statuses or rounded their checkpoints up"
_OPTIMUM_TOLERANCE = 1e-15  # relative
_MOST_CAUSES = 5  # that a warning lists
_log = logging.getLogger("evobench")


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def shelves(folder: Path, kind: str = SUPERSEDED) -> dict[int, Path]:
    found = (path for path in folder.glob(f"{kind}/*") if path.name.isdecimal())
    return dict(sorted((int(path.name), path) for path in found))


def recognised(old: Manifest, new: Manifest) -> Manifest:
    """Return `old`, with each user function that `new` also has under its digest in `new`."""
    known: dict[str, UserCode] = {}
    for code in new.user_code():
        # Format 1's digests live on in what was merged or shelved from such a folder.
        known |= dict.fromkeys([code.format1_digest, *code.aliases, code.digest], code)

    def renamed(code: UserCode) -> UserCode:
        digests = [code.digest, *code.aliases]
        same = next((known[digest] for digest in digests if digest in known), None)
        if same is None or same.digest == code.digest:
            return code
        replaced = digests if old.format == 1 else [same.digest, same.format1_digest]
        aliases = [digest for digest in digests if digest not in replaced]
        return code.model_copy(update={"digest": same.digest, "aliases": aliases})

    return old.with_user_code(renamed).refingerprinted() if known else old


class Aligned(NamedTuple):
    manifest: Manifest  # the folder's, from now on
    finished: set[Key]
    failed: set[Key]  # these found a point, and stay until another try takes their place


def align(folder: Path, new: Manifest, *, force: bool = False) -> Aligned:
    """Bring the folder in line with `new`, and return its manifest and the trials it keeps.

    Torn trials are removed, and so are failed ones that found no point.
    """
    for draft in folder.glob(".*.part"):
        if draft.is_dir():
            shutil.rmtree(draft)
        else:
            draft.unlink()
    if not (folder / MANIFEST).exists():
        return Aligned(_start(folder, new), set(), set())

    move_in(folder)
    stored = read_manifest(folder)
    old = recognised(stored, new)
    with Snapshot(folder, old) as snapshot:
        valuable = snapshot.ok | snapshot.failed_with_points
        kept = set() if force else {key for key in valuable if _belongs(key, old, new)}
        complete = kept == snapshot.ok and len(kept) == sum(map(new.trials_of, new.cells))
        if old.format < FORMAT and complete and _says_the_same(old, new):
            # Nothing is to be written, so the older evobench can still read it.
            return Aligned(old, kept, set())
        new = _with_history(new, old, {key[:2] for key in kept})
        relabelled = set() if force else _relabelled(snapshot.ok - kept, old, new)
        if relabelled:
            _shelve(snapshot, relabelled, _next_shelf(folder, RELABELLED))
        if stale := valuable - kept - relabelled:
            _supersede(snapshot, stale, new, force)
        _keep_with_errors_of(new, snapshot, kept)
    if force:
        new = new.model_copy(update={"forced_over": max(shelves(folder), default=0)})
    if new.model_dump() != stored.model_dump():
        write_manifest(folder, new)
    return Aligned(new, kept & snapshot.ok, kept - snapshot.ok)


def _start(folder: Path, new: Manifest) -> Manifest:
    for name in COLUMNS:
        if not (folder / name).exists():
            continue
        content = (folder / name).read_bytes().removesuffix(b"\n")
        if not header(name).startswith(content):
            raise InputError(f"{folder} has a {name} but no {MANIFEST}; use another folder")
    for name in REQUIRED:
        replace_file(folder / name, [header(name)])
    new = new.model_copy(update={"created": now(), "updated": now()})
    write_manifest(folder, new)
    return new


def _belongs(key: Key, old: Manifest, new: Manifest) -> bool:
    then, cell = old.cell(*key[:2]), new.cell(*key[:2])
    if then is None or cell is None:
        return False
    return then.fingerprint == cell.fingerprint and key[2] <= new.trials_of(cell)


def _relabelled(keys: set[Key], old: Manifest, new: Manifest) -> set[Key]:
    """Return those of the keys whose trials `new` asks for under other labels."""
    twins: dict[Labels, int] = {}  # how many of their trials are wanted
    for ours, theirs in same_cells(new, old).items():
        if cell := new.cell(*ours):
            twins[theirs] = max(twins.get(theirs, 0), new.trials_of(cell))
    return {key for key in keys if key[2] <= twins.get(key[:2], 0)}


def same_cells(ours: Manifest, theirs: Manifest) -> dict[Labels, Labels]:
    """Map our cells' labels to those of a cell of theirs whose rows would be the same."""
    found = {}
    by_fingerprint = {cell.fingerprint: cell for cell in theirs.cells}
    for cell in ours.cells:
        if twin := by_fingerprint.get(cell.fingerprint):
            own, other = (cell.algorithm, cell.problem), (twin.algorithm, twin.problem)
            optima = ours.problem_of(own).optimum, theirs.problem_of(other).optimum
            if same_optimum(*optima) and same_optimum(cell.traced_for, twin.traced_for):
                found[own] = other
    return found


def _says_the_same(old: Manifest, new: Manifest) -> bool:
    """Say whether a report of `old` would show what `new` asks for."""

    def shown(manifest: Manifest) -> list[Any]:
        names = [(spec.label, spec.published_as) for spec in manifest.algorithms]
        optima = [(spec.label, spec.optimum) for spec in manifest.problems]
        source = manifest.published
        paper = None
        if source:
            figures = [(e.problem, e.algorithm, e.statistic, e.value) for e in source.entries]
            paper = (source.trials, source.budget, source.citation, figures)
        cells = manifest.cells if manifest.multi_objective and source else []
        comparisons = [(cell.not_comparable, cell.doubt) for cell in cells]
        return [manifest.title, manifest.trials, manifest.report, names, optima, paper, comparisons]

    return shown(old) == shown(new)


def _with_history(new: Manifest, old: Manifest, occupied: set[tuple[str, str]]) -> Manifest:
    """Return `new` with the history that only the folder's manifest holds."""
    aliases = {code.digest: code.aliases for code in old.user_code()}
    new = new.with_user_code(
        lambda code: code.model_copy(update={"aliases": aliases.get(code.digest, code.aliases)})
    )

    def continued(cell: Cell) -> Cell:
        then = old.cell(cell.algorithm, cell.problem)
        if then is None or (cell.algorithm, cell.problem) not in occupied:
            return cell
        if same_optimum(then.traced_for, cell.traced_for):
            return cell
        return cell.model_copy(update={"traced_for": then.traced_for})

    history = {"created": old.created, "updated": old.updated, "forced_over": old.forced_over}
    history["config"] = old.config
    environments = old.environments if occupied else []
    cells = [continued(cell) for cell in new.cells]
    return new.model_copy(update={**history, "environments": environments, "cells": cells})


def same_optimum(a: float | None, b: float | None) -> bool:
    """Say whether two optima agree. A computed one's last bit may differ between machines."""
    if a is None or b is None:
        return a == b
    return math.isclose(a, b, rel_tol=_OPTIMUM_TOLERANCE)


def _keep_with_errors_of(new: Manifest, snapshot: Snapshot, kept: set[Key]) -> None:
    """Keep only the `kept` trials, and update their errors where the optimum has changed."""
    old, changed = snapshot.manifest, {}
    for labels in {key[:2] for key in kept}:
        problem = new.problem_of(labels)
        if not same_optimum(old.problem_of(labels).optimum, problem.optimum):
            changed[labels] = problem

    def edit(key: Key, row: bytes) -> bytes:
        return with_error(row, changed[key[:2]].error_of) if key[:2] in changed else row

    if changed:
        copy_trials(snapshot, snapshot.ordered(kept), snapshot.folder, edit)
    else:
        keep_only(snapshot, kept)


def _next_shelf(folder: Path, kind: str) -> Path:
    return folder / kind / str(max(shelves(folder, kind), default=0) + 1)


def _shelve(snapshot: Snapshot, keys: set[Key], target: Path) -> None:
    draft = snapshot.folder / f".{SUPERSEDED}.part"
    draft.mkdir()
    copy_trials(snapshot, snapshot.ordered(keys), draft)
    write_manifest(draft, snapshot.manifest, target)
    target.parent.mkdir(exist_ok=True)
    draft.rename(target)


def _supersede(snapshot: Snapshot, stale: set[Key], new: Manifest, force: bool) -> None:
    old, target = snapshot.manifest, _next_shelf(snapshot.folder, SUPERSEDED)
    _shelve(snapshot, stale, target)
    cells = {key[:2] for key in stale}
    causes = ["forced"] if force else sorted({_cause(labels, old, new) for labels in cells})
    if old.multi_objective and not force:
        rescored = set(same_cells(new.unscored(), old.unscored()).values())
        if cells <= rescored and not cells & set(same_cells(new, old).values()):
            causes = ["they are scored otherwise, for which their stored fronts will do"]
    listed = "; ".join(causes[:_MOST_CAUSES])
    if len(causes) > _MOST_CAUSES:
        listed += "; and more"
    _log.warning(
        "%d stored trials are superseded (%s). They moved to %s.", len(stale), listed, target
    )


def _cause(labels: tuple[str, str], old: Manifest, new: Manifest) -> str:
    """Return why the trials of an old cell no longer belong."""
    then, cell = old.cell(*labels), new.cell(*labels)
    if then is None or cell is None:
        return "an algorithm or a problem is no longer in the config"
    if then.flaw:
        return then.flaw
    if cell.fingerprint == then.fingerprint:
        return f"only {new.trials} trials are asked for"
    if cell.content != then.content:
        if then.importer < cell.importer:
            return f"the runs imported for {labels[0]} changed, or {_MISREAD}"
        return f"the runs imported for {labels[0]} changed"
    if cell.origin == "computed" and old.seed != new.seed:
        return "the seed changed"
    if cell.budget != then.budget or old.finish_generation != new.finish_generation:
        return "the budget changed"
    settings = (algorithm_settings(manifest.algorithm_of(labels)) for manifest in (old, new))
    return f"the settings or code of {labels[0] if differing(*settings) else labels[1]} changed"
