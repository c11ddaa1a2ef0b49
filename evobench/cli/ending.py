"""How the process of a command ends."""

import gc
import os
import sys
from contextlib import suppress


class Ending:
    """The exit status, and whether to leave without Python's own shutdown."""

    def __init__(self) -> None:
        self.status = 1  # as Python has it after an exception that nothing catches
        self.at_once = False

    def leave(self) -> None:
        gc.freeze()  # so that the shutdown does not look for garbage
        if self.at_once:
            with suppress(OSError):
                sys.stdout.flush()
            os._exit(self.status)
