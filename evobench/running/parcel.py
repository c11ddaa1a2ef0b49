"""A job as bytes, and the checks that a worker makes before it runs one."""

import logging
import pickle
from contextlib import suppress
from functools import cache, lru_cache

import cloudpickle

from evobench.engine.sources import package_digest
from evobench.inputs.errors import InputError
from evobench.planning.job import Job
from evobench.running.execute import Executor
from evobench.usercode.objects import digest_of, pickled_as_in_memory
from evobench.usercode.source import Source, summary

OTHER_CODE = "a worker has other evobench code than this machine; install the same on both"
_NOT_SENT = "a function cannot be sent to a worker ({}); use jobs=1, or put it in a file"


def packed(job: Job) -> bytes:
    """Return the job as bytes, with what a worker needs to check that it has the same code."""
    job.data  # noqa: B018 - read here, so that it travels
    objects = {key: f for key, f in job.functions.items() if not isinstance(f, Source)}
    inner, imported = None, {}
    with suppress(Exception):
        inner = pickled_as_in_memory(job, objects.values())
    if inner is None:  # the worker must import their modules, and had better find the same
        imported = {key: digest_of(function, default="") for key, function in objects.items()}
        try:
            inner = cloudpickle.dumps(job)
        except Exception as error:
            raise InputError(_NOT_SENT.format(error)) from None
        for code in job.objects:
            if not imported[code.digest]:
                _tell_of_imports(code.name)
    return pickle.dumps((package_digest(), job.libraries(), imported, inner))


@cache
def _tell_of_imports(name: str) -> None:
    logging.getLogger("evobench").warning(
        "%s uses an object that cannot be copied, so workers import its module as it is on disk. "
        "If you have changed it in memory, pass jobs=1.",
        name,
    )


@lru_cache(maxsize=8)
def unpacked(parcel: bytes) -> Executor:
    """Return an executor of the packed job, if this worker has the sender's code and libraries.

    The job is a pickle within a pickle, so that other code is refused before it reads the job.
    """
    code, libraries, imported, inner = pickle.loads(parcel)
    if code != package_digest():
        raise InputError(OTHER_CODE)
    try:
        job = pickle.loads(inner)
    except Exception as error:
        raise InputError(_NOT_SENT.format(summary(error))) from None
    for package, version in job.libraries().items():
        if version != libraries.get(package):
            raise InputError(
                f"a worker has {package} {version or 'not at all'}, and this machine has "
                f"{libraries.get(package)}; install the same on both"
            )
    if any(digest_of(job.functions[key], default="") != imported[key] for key in imported):
        raise InputError(_NOT_SENT.format("its module differs from the file on disk"))
    return Executor(job)
