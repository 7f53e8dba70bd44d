"""The first release, against which several benchmarks are timed."""

import io
import subprocess
import tarfile
from pathlib import Path

COMMIT = "94ad08e"


def checkout(folder, commit=COMMIT):
    """Unpack it from git into the folder, and return that."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=Path(__file__).parents[2])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return Path(folder)
