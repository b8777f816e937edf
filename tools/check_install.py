"""Installs as a user would, outside the checkout: a wheel with no extras, and a git URL with `all`.

The second has the lowest versions that pyproject.toml allows, and runs the tests that lean on them most; or, given
--whole-suite, all of them, with the test tools at their lowest too.
"""

import shlex
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXAMPLES = [path.stem for path in (ROOT / "src/maritime/sim/examples").glob("*.toml")]
ALWAYS = {  # a command, and something that it prints
    "demo": "ACKNOWLEDGE",
    "mmsi 257001234": "Norway",
    "channel 16": "156.8",
    "encode distress_alert --from 232001234 -o alert.wav": "DISTRESS",
    "decode alert.wav": "232001234",
    "bench virtual://class-d --case reply.test --report bench.html": "1 passed",
    "reach --from 42,-35 --to 50,-5": "MUF",
    "navtex encode --id EA39 TEST -o navtex.wav": "dummy load",
    "navtex decode navtex.wav": "EA39",
    "beacon encode --mmsi 232001234 -o beacon.wav": "Self-test",
    "beacon decode beacon.wav": "232001234",
    **{f"simulate {name} --report run.html": "received" for name in EXAMPLES},
}
BY_EXTRA = {
    "registry": ("registry check list.txt -o list.xlsx", "1 valid"),
    "plot": ("measure alert.wav --plot eye.png", "one_hz"),
    "can": ("monitor can://virtual/bus --duration 0.1", ""),
}
LINTERS = ("import-linter", "mypy", "ruff")  # the first needs a newer rich than the package does
TESTS = [
    "cli",
    "protocols/test_nmea0183.py",
    "registry",
    "modem/test_recordings.py",
    "spectrum",
    "drill/test_server.py",
]


def run(*command: object, cwd: Path, status: int = 0, prints: str = "") -> str:
    done = subprocess.run(list(map(str, command)), cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != status or prints not in done.stdout:
        sys.exit(f"{' '.join(map(str, command))} gave status {done.returncode}:\n{done.stdout[-6000:]}")
    return done.stdout


def installed(folder: Path, *requirements: object) -> Path:
    run(sys.executable, "-m", "venv", "--without-pip", folder, cwd=ROOT)
    pip = sys.executable, "-m", "pip", "--python", folder / "bin/python"
    run(*pip, "install", "--quiet", "--no-compile", *requirements, cwd=folder)
    (folder / "list.txt").write_text("232001234\n")
    for command, words in ALWAYS.items():
        run(folder / "bin/maritime", *command.split(), cwd=folder, prints=words)
    return folder / "bin"


def from_wheel(source: Path) -> None:
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", source, cwd=source.parent)
    programs = installed(source.with_name("bare"), *source.parent.glob("*.whl"))
    for extra, (command, _) in BY_EXTRA.items():
        run(programs / "maritime", *command.split(), cwd=programs.parent, status=2, prints=f"[{extra}] @ file:")
    run(programs / "maritime", "drill", "sinking", cwd=programs.parent, status=2, prints="[drill] @ file:")
    said = run(programs / "maritime", "monitor", "audio://default", cwd=programs.parent, status=2)
    advice = shlex.split(said.partition("run: pip ")[2])
    run(
        sys.executable, "-m", "pip", "--python", programs / "python", *advice, cwd=programs.parent, prints="sounddevice"
    )
    print("The wheel works with no extras.")


def from_git(source: Path) -> None:
    extras = PROJECT["optional-dependencies"]
    wanted = [each for name in extras.keys() - {"all", "dev"} for each in extras[name]] + PROJECT["dependencies"]
    is_whole = "--whole-suite" in sys.argv
    if is_whole:
        wanted += [each for each in extras["dev"] if not each.startswith(LINTERS)]
    lowest = [each.replace(">=", "==") for each in wanted if not each.startswith("maritime")]
    helpers = ["hypothesis", "odfpy", "openpyxl", "pandas", "pynmeagps", "pytest", "xlwt"]
    programs = installed(source.with_name("lowest"), f"maritime[all] @ git+file://localhost{source}", *lowest, *helpers)
    for command, words in BY_EXTRA.values():
        run(programs / "maritime", *command.split(), cwd=programs.parent, prints=words)
    run(
        programs / "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        *([ROOT / "tests", "--numprocesses", "auto"] if is_whole else [ROOT / "tests" / each for each in TESTS]),
        cwd=programs.parent,
    )
    print("The git URL works with all extras, at their lowest versions.")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        source = Path(temporary, "source")
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        author = "-c", "user.name=maritime", "-c", "user.email=", "-c", "commit.gpgsign=false"
        for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "To install from"]):
            run("git", *arguments, cwd=source)
        with ThreadPoolExecutor() as pool:
            for each in [pool.submit(from_wheel, source), pool.submit(from_git, source)]:
                each.result()
