"""Compute the trials that a folder lacks, and store each as it ends."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from evobench.inputs.errors import InputError
from evobench.planning.job import Job
from evobench.planning.parts import Part, share_of
from evobench.planning.plan import Plan
from evobench.running.cores import cores
from evobench.running.dispatch import Task, locally
from evobench.running.environment import changed_libraries, environment, libraries_used
from evobench.running.execute import Executor
from evobench.running.warmup import compile_side_by_side
from evobench.store.align import shelves
from evobench.store.manifest import Manifest
from evobench.store.rows import TRUE_FRONTS, Key, Outcome, quoted, vector
from evobench.store.specs import Labels
from evobench.store.writer import FolderBusy, Writer, open_folder, replace_file
from evobench.usercode.objects import digest_of

if TYPE_CHECKING:
    from evobench.running.rescoring import Rescorer

_log = logging.getLogger("evobench")
_MOST_TRACEBACKS = 5

# Given a name and the cost of each trial, a progress display yields what to call with a cost done.
Progress = Callable[[str, list[int]], AbstractContextManager[Callable[[int], None]]]


@contextmanager
def _no_progress(name: str, costs: list[int]) -> Iterator[Callable[[int], None]]:
    yield lambda cost: None


def run_plan(
    plan: Plan,
    output: Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    part: Part | None = None,
    force: bool = False,
    progress: Progress = _no_progress,
) -> tuple[Path, int]:
    """Run what is missing. Return the experiment's folder, and how many trials failed."""
    name = plan.manifest.name
    with ExitStack() as stack:
        client = None
        if scheduler:
            from evobench.running import cluster

            client = stack.enter_context(cluster.connect(scheduler))
        try:
            writer = stack.enter_context(open_folder(output / name, plan.manifest, force=force))
        except FolderBusy as error:
            hint = "; give each part an -o of its own, and join them with `evobench merge`"
            raise InputError(f"{error}{hint}" if part else str(error)) from None
        work = plan.jobs_of(writer.manifest)
        tasks = _missing(plan, work, writer, part, force)
        if not tasks:
            return writer.folder, 0

        writer.note_config(plan.config_file)
        if client:
            outcomes = cluster.on_cluster(tasks, client, writer.note_environment)
        else:
            writer.note_environment(environment(sorted(libraries_used(work.values()))))
            workers = jobs or cores()
            compile_side_by_side(tasks, workers)
            outcomes = locally(tasks, workers, objects_stay=jobs in (None, 1))
        stack.callback(_note_used_objects, work, writer)
        failures: Counter[str] = Counter()
        costs = [task.executor.job.cost for task in tasks]
        with progress(name, costs) as advance, closing(outcomes):
            for task, outcome in outcomes:
                job = task.executor.job
                writer.add((job.algorithm.label, job.problem.label, task.number), outcome.lines())
                if outcome.reason:
                    _tell_once(task, outcome, failures)
                advance(job.cost)
    return writer.folder, failures.total()


def _missing(
    plan: Plan, work: dict[Labels, Job], writer: Writer, part: Part | None, force: bool
) -> list[Task]:
    """Store all that needs no computing, say what is reused, and return the rest."""
    _tell_of_small_budgets(plan.manifest)
    stored = sum(key[:2] in work for key in writer.done)
    imported = [key for key in writer.missing() if key[:2] in plan.imported]
    rescorer = _rescorer(writer.manifest)
    for key in imported:
        outcome = plan.imported[key[:2]][key[2] - 1]
        writer.add(key, (rescorer.imported(key, outcome) if rescorer else outcome).lines())
    wanted = list(writer.missing())
    if part:
        costs = {labels: job.cost for labels, job in work.items()}
        share = share_of(part, costs, plan.manifest.trials)
        wanted = [key for key in wanted if key in share]
    copied = 0 if force else _copy_known(wanted, work, writer)
    rescored = 0
    if rescorer and not force:
        rescored = sum(writer.copy_from(s, wanted, rescorer.stored) for s in _open_shelves(writer))
    _tell_of_reuse(work, writer)
    if plan.manifest.multi_objective:
        _store_true_fronts(writer)

    executors = {labels: Executor(job) for labels, job in work.items()}
    tasks = [Task(executors[key[:2]], key[2]) for key in wanted if key not in writer.done]
    _log.info(
        "%s%s: %d trials to run%s%s%s%s.",
        plan.manifest.name,
        f", part {part.number} of {part.of}" if part else "",
        len(tasks),
        f", {stored} already stored" if stored else "",
        f", {len(imported)} imported" if imported else "",
        f", {copied} copied from runs with the same settings" if copied else "",
        f", {rescored} scored again" if rescored else "",
    )
    return tasks


def _rescorer(manifest: Manifest) -> "Rescorer | None":
    if not manifest.multi_objective:
        return None
    from evobench.running.rescoring import Rescorer  # it imports moocore

    return Rescorer(manifest)


def _open_shelves(writer: Writer) -> list[Path]:
    """Return the folders of superseded trials that may come back, as no --force came after them."""
    forced_over = writer.manifest.forced_over
    return [shelf for number, shelf in shelves(writer.folder).items() if number > forced_over]


def _tell_of_reuse(work: dict[Labels, Job], writer: Writer) -> None:
    """Say that trials of a user's code are reused, as it may depend on what is not watched."""
    reused = [work[labels] for labels in {key[:2] for key in writer.done} if labels in work]
    unwatched = "a change in a data file, a program or a library that it uses"
    changes = changed_libraries(writer.manifest.environments)
    if changes and not all(job.built_in for job in reused):
        _log.warning("A library has changed since stored trials ran (%s).", "; ".join(changes))
    if any(job.objects for job in reused):
        _log.warning(
            "Stored trials of your function were reused. After %s, pass force=True.", unwatched
        )
    elif not all(job.built_in for job in reused):
        _log.info("Stored trials of your code are reused. After %s, add --force.", unwatched)


def _tell_of_small_budgets(manifest: Manifest) -> None:
    cells = [cell for cell in manifest.cells if cell.budget <= cell.first_population]
    if names := ", ".join(dict.fromkeys(cell.algorithm for cell in cells)):
        _log.warning("The search of %s never begins: the first population takes the budget.", names)


def _note_used_objects(work: dict[Labels, Job], writer: Writer) -> None:
    """Record the digests that the user's objects have after their trials.

    What the trials did to an object, such as counting calls, must not pass for a change to it.
    """
    used = {
        code.digest: job.functions[code.digest] for job in work.values() for code in job.objects
    }
    if used:
        writer.note_aliases({key: digest_of(f, default=key) for key, f in used.items()})


def _copy_known(wanted: list[Key], work: dict[Labels, Job], writer: Writer) -> int:
    """Take trials back from superseded/, and built-in ones from the folders beside this one."""
    if not wanted:
        return 0
    copied = sum(writer.copy_from(shelf, wanted) for shelf in _open_shelves(writer))
    built_in = [key for key in wanted if work[key[:2]].built_in]
    if not built_in:
        return copied
    for other in sorted(writer.folder.parent.iterdir()):
        if other != writer.folder and other.is_dir():
            copied += writer.copy_from(other, built_in)
    return copied


def _store_true_fronts(writer: Writer) -> None:
    """Store a sample of each true front, for the figures."""
    from evobench.planning.metrics import front_to_store

    lines = ["problem,f"]
    for problem in writer.manifest.problems:
        lines += [f"{quoted(problem.label)},{vector(point)}" for point in front_to_store(problem)]
    path, data = writer.folder / TRUE_FRONTS, "".join(f"{line}\n" for line in lines).encode()
    if not path.exists() or path.read_bytes() != data:
        replace_file(path, [data])


def _tell_once(task: Task, outcome: Outcome, failures: Counter[str]) -> None:
    """Show each kind of failure once: a traceback's frames tell the kinds apart."""
    frames = [line for line in outcome.traceback.split("\n") if line.startswith("  File")]
    kind = "".join(frames[-1:]) + outcome.reason.partition(":")[0]
    failures[kind] += 1
    if failures[kind] == 1 and len(failures) <= _MOST_TRACEBACKS:
        job = task.executor.job
        where = f"Trial {task.number} of {job.algorithm.label} on {job.problem.label}"
        _log.error("%s failed:\n%s", where, outcome.traceback or outcome.reason)
