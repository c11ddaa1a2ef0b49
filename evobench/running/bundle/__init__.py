"""A paper's supplement: its trials, configs, code and versions, as one zip file.

It is laid out in a temporary folder, packed, and then unpacked and tried before it is handed over.
"""

import logging
import shutil
import tempfile
import zipfile
from contextlib import chdir
from pathlib import Path

from evobench.inputs.errors import InputError
from evobench.running.bundle import configs, guide, privacy
from evobench.running.bundle.stage import RESULTS, Stage
from evobench.running.verify import user_functions, verify
from evobench.store.files import copy_trials, replace_file, write_manifest
from evobench.store.manifest import Manifest
from evobench.store.reader import Experiment, find_experiments
from evobench.store.rows import TRUE_FRONTS
from evobench.store.snapshot import Snapshot
from evobench.store.specs import UserCode
from evobench.usercode.source import Source

_log = logging.getLogger("evobench")


def write_bundle(folder: Path, output: Path, config: Path | None, *, check: bool) -> int:
    """Write the bundle, and count its files. With `check`, each user's function runs once."""
    if output.suffix.lower() != ".zip" or output.is_dir():
        raise InputError("a bundle is a zip file; name it so, such as -o supplement.zip")
    experiments = find_experiments([folder])
    if config and len(experiments) > 1:
        raise InputError(f"--config is for one experiment, and {folder} has {len(experiments)}")
    with tempfile.TemporaryDirectory(prefix="evobench-", ignore_cleanup_errors=True) as temporary:
        work = Path(temporary).resolve()
        stage = Stage(work / "staged" / output.stem)
        packed = [_add(stage, experiment, config) for experiment in experiments]
        guide.write(stage, packed)
        privacy.warn_of_paths(stage)
        count = _zip(stage.folder, work / "bundle.zip")
        if check:
            _try_out(stage.folder, packed)
        output.parent.mkdir(parents=True, exist_ok=True)
        with (work / "bundle.zip").open("rb") as archive:
            replace_file(output, archive)
    return count


def _add(stage: Stage, experiment: Experiment, given_config: Path | None) -> guide.Packed:
    manifest, folder = experiment.manifest, experiment.folder
    sources = _sources(manifest, folder)
    config = configs.find(manifest, folder, given_config, [s.root for s in sources.values()])
    home = config.parent if config else None
    stage.private |= {folder.resolve(), *(source.root for source in sources.values())}

    places = {digest: stage.add_source(source, home) for digest, source in sources.items()}

    def moved(code: UserCode) -> UserCode:
        return code.model_copy(update={"path": str(places.get(code.digest, ""))})

    copied = configs.add(stage, config) if config else None
    update = {"config": str(copied.path) if copied else "", "forced_over": 0}
    target = stage.new_folder(f"{RESULTS}/{manifest.name}")
    write_manifest(
        target, privacy.scrubbed(manifest, stage).with_user_code(moved).model_copy(update=update)
    )
    _add_trials(stage, experiment, target)
    return guide.Packed(manifest, copied)


def _sources(manifest: Manifest, folder: Path) -> dict[str, Source]:
    """Return the user's files, which must be as they were when the trials ran."""
    for code in manifest.user_code():
        if not code.path and not code.module:
            raise InputError(
                f"{code.name} was passed as a Python object, so nobody could run it again. Put it "
                "in a file, and name it as file.py:name"
            )
    changes: list[str] = []
    functions = user_functions(manifest, folder, changes)
    if changes:
        raise InputError(f"{changes[0]} since {folder} ran. Restore it, or run the config again")
    return {key: each for key, each in functions.items() if isinstance(each, Source)}


def _add_trials(stage: Stage, experiment: Experiment, target: Path) -> None:
    folder = experiment.folder
    with Snapshot(folder, experiment.manifest) as snapshot:
        if not snapshot.ok:
            raise InputError(f"{folder} holds no finished trial")
        keys = snapshot.ordered(snapshot.ok | snapshot.failed)
        copy_trials(snapshot, keys, target, lambda key, row: privacy.scrubbed_row(row, stage))
        if unfinished := len(set(experiment.manifest.keys()) - snapshot.ok):
            _log.warning("%d trials of %s are missing or failed.", unfinished, folder)
    if (folder / TRUE_FRONTS).exists():
        shutil.copyfile(folder / TRUE_FRONTS, target / TRUE_FRONTS)
    if (folder / "figures").is_dir():
        shutil.copytree(folder / "figures", target / "figures")


def _zip(folder: Path, archive: Path) -> int:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
        for path in files:
            packed.write(path, path.relative_to(folder.parent))
    return len(files)


def _try_out(folder: Path, packed: list[guide.Packed]) -> None:
    """Run the code from the bundle, to find files that it reads and the config does not list."""
    names = [each.manifest.name for each in packed if each.manifest.user_code()]
    if names:
        _log.info("Rerunning a trial of each of your functions from the bundle.")
    for name in names:
        with chdir(folder):
            mismatches = verify(folder / RESULTS / name, None).mismatches
        if mismatches:
            raise InputError(
                f"the bundle would not pass `verify`: {mismatches[0]}. List what your code reads "
                "under `files`; or, if it does not repeat, add --no-check"
            )
