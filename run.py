"""Sets up Layout Studio in a private environment, then runs it.

python run.py              open the editor
python run.py test         run the tests; further arguments go to pytest
python run.py COMMAND ...  any command of layout-studio, such as solve or export
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        return fail(f"Layout Studio needs Python 3.11 or later, not {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    if not install("test" if testing else ""):
        return fail("Setting up failed; the messages above say why.")
    if testing:
        return run("-m", "pytest", *arguments[1:], cwd=ROOT)
    return run("-m", "layout_studio", *arguments)


def install(extra: str) -> bool:
    """Quick when nothing has changed since the last time."""
    stamp = ENVIRONMENT / f"installed-{extra or 'editor'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return True
    print("Installing what Layout Studio needs. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or run("-c", "import pip") != 0:
        creation = [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
        if subprocess.call(creation, stdout=sys.stderr) != 0:
            return False
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "--editable", project], cwd=ROOT, stdout=sys.stderr) != 0:
        return False
    stamp.write_text(wanted)
    return True


def run(*arguments: str, cwd: Path | None = None) -> int:
    with subprocess.Popen([str(PYTHON), *arguments], cwd=cwd) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue  # The program got it too, and may still save its best layout.


def fail(message: str) -> int:
    print(message, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
