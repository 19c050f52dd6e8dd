"""Heavy work in a process of its own. A call into OxiDD cannot be interrupted, but a process can be ended on time.

Its memory also goes back to the system afterwards, and the server outlives whatever happens to it.
"""

import faulthandler
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from reliab_core.errors import LimitError
from reliab_core.records import Progress
from reliab_core.systems.bdd.limits import Budget, DiagramLimitError

T = TypeVar("T")
_TICK = 0.1
_places = threading.Semaphore(2)


def isolated(work: Callable[..., T], arguments: tuple[Any, ...], budget: Budget, doing: str, progress: Progress) -> T:
    """Run `work(*arguments)` within the budget's time, two such jobs at once at most."""
    while not _places.acquire(timeout=_TICK):
        progress(0, "Waiting for other large models to finish")
    try:
        with tempfile.TemporaryDirectory(prefix="reliab-") as folder:
            job, answer = Path(folder, "job"), Path(folder, "answer")
            job.write_bytes(pickle.dumps((work, arguments)))
            _run(folder, budget, doing, progress)
            found: T | LimitError = pickle.loads(answer.read_bytes())
    finally:
        _places.release()
    if isinstance(found, LimitError):
        raise found
    return found


def _run(folder: str, budget: Budget, doing: str, progress: Progress) -> None:
    command = [sys.executable, "-P", "-c", f"import {__name__} as job; job.serve()", folder, str(budget.seconds)]
    paths = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": paths, "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"}
    start, complaint = time.monotonic() - budget.spent, b""
    with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            while process.poll() is None:
                if (spent := time.monotonic() - start) > budget.seconds:
                    raise budget.refusal()
                progress(spent / budget.seconds, f"{doing}: {spent:.0f} s of at most {budget.seconds:g}")
                with suppress(subprocess.TimeoutExpired):
                    complaint = process.communicate(timeout=_TICK)[1]
        finally:
            process.kill()
    if process.returncode:
        cause = complaint.decode(errors="replace").strip().rpartition("\n")[2] or "it was stopped"
        raise DiagramLimitError(f"The calculation did not finish, most likely for lack of memory ({cause[:200]}).")


def serve() -> None:
    """The child's side. It ends itself when its time is up, in case its parent has gone."""
    folder, seconds = sys.argv[1:]
    faulthandler.dump_traceback_later(float(seconds) + 5, exit=True)
    work, arguments = pickle.loads(Path(folder, "job").read_bytes())
    try:
        found = work(*arguments)
    except LimitError as error:
        found = error
    Path(folder, "answer").write_bytes(pickle.dumps(found))
