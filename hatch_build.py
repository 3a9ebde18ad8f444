"""Compiles the kernels of the main job into the wheel. docs/architecture.md says how to serve several CPUs."""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PrebuildKernels(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        if version == "editable":  # Its source changes, so it compiles into the cache.
            return
        try:
            _compile(Path(self.root, "src"), Path(self._folder.name))
        except Exception as error:
            self.app.display_warning(f"some kernels were not built, and will be compiled on first use: {error}")
        for file in Path(self._folder.name).glob("*.kernel"):
            build_data["force_include"][str(file)] = f"reachdiam/compiler/prebuilt/{file.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()


def _compile(source: Path, folder: Path) -> None:
    sys.path.insert(0, str(source))
    from reachdiam.compiler.ahead import compile_ahead
    from reachdiam.compiler.catalogue import entries
    from reachdiam.compiler.cpu import LEVELS
    from reachdiam.core.cores import usable_cores

    levels = os.environ.get("REACHDIAM_BUILD_CPUS", "").replace(",", " ").split()
    if unknown := set(levels) - LEVELS.keys():
        sys.exit(f"REACHDIAM_BUILD_CPUS takes {', '.join(LEVELS)}, not {min(unknown)}")
    compile_ahead([entry for entry in entries() if entry.in_main_job], folder, levels, usable_cores(), lambda: None)
