"""Install loadcase into an empty environment, and use it from a folder with an awkward name.

python .ci/try_package.py        a wheel built from this checkout
python .ci/try_package.py --git  the checkout's last commit, by its git URL
"""

import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SCRIPT = """
import importlib.resources, loadcase, generator
assert loadcase.build(generator.EXAM, out="own", jobs=2).added == 25
assert "tikz" in loadcase.variant("thermal-truss").latex().dumps()
assert importlib.resources.files("loadcase").joinpath("py.typed").is_file()
"""


def install(scratch: Path, from_git: bool) -> Path:
    venv.create(scratch / "env", with_pip=True)
    programs = scratch / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    if from_git:
        source = f"git+{ROOT.as_uri()}"
    else:
        subprocess.run([programs / "pip", "wheel", "-q", "--no-deps", "-w", scratch, ROOT], check=True)
        source = str(next(scratch.glob("loadcase-*.whl")))
    subprocess.run([programs / "pip", "install", "-q", source], check=True)
    return programs / "loadcase"


def front_page(loadcase: Path, folder: Path) -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = subprocess.Popen([loadcase, "serve", "--port", str(port), "--data", "data"], cwd=folder)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(120):
            try:
                return direct.open(f"http://127.0.0.1:{port}/", timeout=30).read().decode()
            except OSError:
                time.sleep(0.5)
        sys.exit("`loadcase serve` did not answer.")
    finally:
        server.terminate()
        server.wait()


def beside_own_modules(python: Path, folder: Path) -> None:
    """The user's script is called grader.py, has no guard for worker processes, and uses their generator.py."""
    (folder / "generator.py").write_text("EXAM = 'exam.toml'")
    (folder / "grader.py").write_text(SCRIPT)
    (folder / "exam.toml").write_text('title = "T"\ncopies = 25\n[[problems]]\ntemplate = "stepped-bar"')
    subprocess.run([python, "grader.py"], cwd=folder, check=True)
    checked = ["check", "stepped-bar", "wire-tension", "--variants", "5", "--jobs", "2"]
    subprocess.run([python, "-m", "loadcase", *checked], cwd=folder, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        loadcase = install(Path(name), "--git" in sys.argv)
        folder = Path(name) / "Übung für März"
        (folder / "templates").mkdir(parents=True)
        (folder / "templates" / "thermal_truss.py").write_text("raise RuntimeError('not the catalogue')")
        for arguments in (["--version"], ["demo"], ["check", "thermal-truss", "--variants", "5"]):
            subprocess.run([loadcase, *arguments], cwd=folder, check=True)
        if not list(folder.rglob("print.pdf")):
            sys.exit("`loadcase demo` wrote no print.pdf.")
        beside_own_modules(loadcase.with_name("python"), folder)
        if "loadcase" not in front_page(loadcase, folder):
            sys.exit("`loadcase serve` shows another page than its own.")
    print("The package installs and runs.")


if __name__ == "__main__":
    main()
