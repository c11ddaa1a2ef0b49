"""The `evobench` command. A subcommand imports what it needs late, so --help is quick."""

import atexit
import gc
import io
import os
import sys
from contextlib import suppress
from typing import NoReturn

import click

from evobench import __version__
from evobench.cli import reports, runs
from evobench.cli.console import say, show_messages
from evobench.cli.ending import Ending
from evobench.inputs.errors import InputError

# Imports and the compiler make millions of objects that never become garbage, so collecting less
# often shortens a small run.
_COLLECT_AFTER = 1_000_000


class _Commands(click.Group):
    """Imports the commands that neither run nor report only when it has to look beyond those."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.commands:
            self._add_the_others()
        return super().get_command(ctx, cmd_name)

    def list_commands(self, ctx: click.Context) -> list[str]:
        self._add_the_others()
        return super().list_commands(ctx)

    def _add_the_others(self) -> None:
        from evobench.cli import checks, complexity, listing, tables

        for command in (
            complexity.complexity,
            listing.list_things,
            tables.read,
            checks.check,
            checks.verify,
            checks.drift,
        ):
            self.add_command(command)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def evobench() -> None:
    """Rerun the experiments of evolutionary-computation papers, and see which numbers hold.

    Start with: evobench run meca_table1
    """


for _command in (
    runs.run,
    runs.audit,
    runs.merge,
    runs.bundle,
    reports.report,
    reports.export,
    reports.summary,
):
    evobench.add_command(_command)


def main() -> NoReturn:
    """Exit with 0 when done, 1 if a trial or a check failed, 2 for bad input, 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    show_messages()
    gc.set_threshold(_COLLECT_AFTER)
    # To look for plugins, pydantic would read the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    ending = Ending()
    atexit.register(ending.leave)  # first, so that it runs after the libraries have tidied up
    ending.status = _status_of_command(ending)
    sys.exit(ending.status)


def _status_of_command(ending: Ending) -> int:
    try:
        return evobench.main(prog_name="evobench", standalone_mode=False, obj=ending) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except InputError as error:
        say(f"Error: {error}")
        return 2
    except UnicodeEncodeError as error:
        say(f"Error: this locale cannot name a file {error.object!a}; set PYTHONUTF8=1")
        return 2
    except click.Abort:
        status, message = 130, "Stopped."
    except MemoryError:
        status, message = 1, "Error: out of memory."
    except OSError as error:
        cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
        status, message = 1, f"Error: {cause}."
    ending.at_once = True  # a thread may still be compiling, and would crash Python's shutdown
    with suppress(OSError):
        say(f"{message} Finished trials are kept; run the same command again to go on.")
    return status
