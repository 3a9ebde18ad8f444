"""The flags that say how to print."""

import os
from dataclasses import dataclass
from typing import Annotated

from typer import Option

from reachdiam.errors import InputError


@dataclass
class Output:
    """How to print."""

    json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False
    quiet: Annotated[bool, Option("--quiet", "-q", help="Print no notes and no progress.")] = False

    def check_destination(self, name: str, source: str = "") -> None:
        """Refuse, before any work is done, an output that cannot be written or would replace the `source`."""
        if name == "-":
            if self.json:
                raise InputError("-o - and --json cannot share standard output; give -o a file")
        elif os.path.isdir(name):
            raise InputError("cannot write the file: it is a folder", name)
        elif not os.path.isdir(os.path.dirname(name) or "."):
            raise InputError("cannot write the file: there is no such folder", name)
        elif os.path.isfile(name) and os.path.isfile(source) and os.path.samefile(name, source):
            raise InputError("this is the input file; give the output another name", name)
