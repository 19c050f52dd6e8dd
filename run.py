"""Install Reliab into .venv beside this file, then open the dashboard or run the tests.

python run.py [--port N]     opens the dashboard
python run.py test [ARGS]    runs the tests; ARGS go to pytest
"""

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def install(extra: str) -> None:
    """Install the project, unless this environment already has these very requirements."""
    files = ("pyproject.toml", "requirements.txt", "requirements-dev.txt")
    wanted = b"".join([bytes(ROOT), *((ROOT / name).read_bytes() for name in files)])
    stamp = HOME / f"installed{extra}"
    if not PYTHON.exists():
        venv.create(HOME, clear=True, with_pip=True)
    if not stamp.exists() or stamp.read_bytes() != wanted:
        print("Installing into .venv. The first time takes a few minutes.", flush=True)
        if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extra}"], cwd=ROOT):
            sys.exit("The installation failed, as pip says above. Check the network, and run this again.")
        stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    """Return the exit status of the dashboard or the tests."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Reliab needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("[dev]" if testing else "")
    command = ["pytest", "-n", "2", *arguments[1:]] if testing else ["reliab_core", "app", *arguments]
    try:
        return subprocess.call([PYTHON, "-m", *command], cwd=ROOT)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
