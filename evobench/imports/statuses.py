"""Whether a run ended with a result, by the word that its file has for that."""

import re
from collections.abc import Mapping

from evobench.inputs.schema import KeyFault

_OK = re.compile(r"ok(ay)?|done|completed?|finished|success(ful)?|succeeded|converged|solved")
_FAILED = re.compile(
    r"fail(ed|ure)?|error(ed)?|exception|crash(ed)?|time(d)?out|killed|aborted|cancell?ed"
    r"|interrupted|oom|outofmemory|segfault"
)
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _word(status: str) -> str:
    """Return a status's word without a class before it, as in TrialState.FAIL, or a cause."""
    return re.sub(r"[\s_-]", "", re.sub(r"^[a-z]+\.(?=[a-z])|[:(].*", "", status.casefold()))


def is_failure(status: str) -> bool:
    return bool(_FAILED.fullmatch(_word(status)))


def has_failed(status: str, said: Mapping[str, str], where: str) -> bool:
    """Say whether a status means that the run failed. `said` has the config's meanings.

    Programs differ on what 0 and 1 mean, so a number is known only if the config explains it.
    """
    for word, meaning in said.items():
        if word.casefold() == status.casefold():
            return meaning == "failed"
    if is_failure(status):
        return True
    if _OK.fullmatch(_word(status)):
        return False
    raise KeyFault(
        "statuses",
        f"{where}: the status '{status}' is not known. Say what it means, as in "
        f'statuses: {{"{status}": ok}} or {{"{status}": failed}}',
    )


def is_feasible(cell: str, where: str) -> bool:
    if cell.casefold() not in _TRUTHS:
        raise KeyFault("ignore", f"{where}: '{cell}' does not say whether the run is feasible")
    return _TRUTHS[cell.casefold()]
