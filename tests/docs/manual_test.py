"""Runs the commands that the manual shows, and follows its links. Usage: manual_test.py BUILD [unittest arguments]

Each page is a session at a shell, in a fresh folder that looks like a built checkout. CONTRIBUTING.md has the rules.
"""
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

import yaml  # type: ignore[import]

BUILD = Path(sys.argv.pop(1)).resolve()
SOURCE = Path(__file__).resolve().parents[2]
PAGES = [SOURCE / "README.md", SOURCE / "CONTRIBUTING.md", *sorted((SOURCE / "docs").glob("*.md"))]

# The commands that are not run, and why.
SKIPPED = {
    r"\./setup\.sh (build|packages)\b": "installs packages, and makes the build that is under test",
    r"(\./setup\.sh test|\.ci/run)\b": "installs packages, and runs this test",
    r"\./setup\.sh benchmark\b": "takes minutes, and needs an idle machine",
    r"(sudo|apt|apt-get|pip) ": "installs packages",
    r"(srun|sbatch) ": "needs Slurm",
    r"cpack ": "is run by installed_test.py, which also unpacks and tries the package",
    r"lathe (checkpoint|solution|crc32|[\d.]+) ?$": "is a label in a file, and no command",
    r".*# .*\bminutes?\b": "takes a minute or more, as its comment says",
}

# What a page calls deck.yaml without showing it.
ANY_DECK = """
domain: {x: [0, 1], y: [0, 1]}
fields:
  u: {equation: dt(u) = lap(u) + sin(t), boundary: {all: u = 0}}
discretization: {x: {n: 16}, y: {n: 16}}
time: {step: 0.5, end: 50}
study: {vary: {discretization.x.n: [12, 16, 24, 32]}}
"""

FENCE = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
ROUND_OFF = 1e-11


@dataclass
class Block:
    language: str
    file: str
    text: str


def blocks_of(page: Path) -> list[Block]:
    return [Block(*groups) for groups in FENCE.findall(page.read_text())]


def prose_of(page: Path) -> str:
    return FENCE.sub("", page.read_text())


def commands_of(block: Block) -> list[str]:
    lines = (line.strip() for line in block.text.replace("\\\n", " ").splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def reason_to_skip(command: str) -> str | None:
    return next((reason for pattern, reason in SKIPPED.items() if re.match(pattern, command)), None)


def is_same_number(shown: str, printed: str) -> bool:
    """To round-off. A number of up to three digits, such as an error, may be 5% off."""
    digits = len(re.sub(r"e.*|\D", "", shown).lstrip("0"))
    tolerance = 0 if re.fullmatch(r"-?\d+", shown) else 0.05 if digits <= 3 else 1e-8
    return math.isclose(float(shown), float(printed), rel_tol=tolerance, abs_tol=ROUND_OFF)


def is_same_line(shown: str, printed: str) -> bool:
    pairs = zip(NUMBER.findall(shown), NUMBER.findall(printed))
    return (NUMBER.sub("0", shown).split() == NUMBER.sub("0", printed).split()
            and all(is_same_number(*pair) for pair in pairs))


def without_times(output: str) -> list[str]:
    """Times stand in a row of a run's summary, and in a column of a study's table."""
    lines, column = [], None
    for line in output.splitlines():
        if line.endswith("  seconds"):
            column = line.index("seconds")
        elif column and line.startswith("  "):
            line = line[:column] + NUMBER.sub("", line[column:])
        lines.append("seconds" if line.startswith("  seconds  ") else line)
    return lines


def agrees(shown: list[str], printed: list[str]) -> bool:
    if not shown:
        return not printed
    if shown[0].strip() == "...":
        return any(agrees(shown[1:], printed[start:]) for start in range(len(printed) + 1))
    return bool(printed) and is_same_line(shown[0], printed[0]) and agrees(shown[1:], printed[1:])


class Shell:
    """Keeps its folder and its variables from one command to the next."""

    def __init__(self, home: Path):
        self.folder = home / "checkout"
        self.state = home / "state"
        (self.folder / "docs").mkdir(parents=True)
        for name, target in (("build", BUILD), ("inputs", SOURCE / "inputs"), ("sdk", SOURCE / "sdk")):
            (self.folder / name).symlink_to(target)
        (self.folder / "deck.yaml").write_text(ANY_DECK)
        self.written: set[Path] = set()
        self.environment = {
            **os.environ, "HOME": str(home), "PATH": f"{BUILD}/bin:{os.environ['PATH']}", "LATHE_PLUGIN_PATH": "",
            "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1"}

    def write(self, name: str, text: str) -> None:
        path = self.folder / name
        with path.open("a" if path in self.written else "w") as file:
            file.write(text)
        self.written.add(path)

    def run(self, command: str) -> tuple[int, str]:
        script = f'set -o pipefail\n{command}\nstatus=$?\nenv -0 >"$0"\nexit $status'
        done = subprocess.run(["bash", "-c", script, self.state], cwd=self.folder, env=self.environment, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600,
                              check=False)
        if done.returncode == 0:
            self.environment = dict(entry.split("=", 1) for entry in self.state.read_text().split("\0") if entry)
            self.folder = Path(self.environment["PWD"])
        return done.returncode, done.stdout


class Commands(unittest.TestCase):
    def attempt(self, shell: Shell, command: str, must_fail: bool = False) -> str:
        if reason := reason_to_skip(command):
            print(f"Skipped, since it {reason}: {command}")
            return ""
        # The rest of what setup.sh does is to install packages and to build.
        status, output = shell.run(command.replace("./setup.sh run ", "build/bin/lathe run "))
        self.assertEqual(status != 0, must_fail, f"{command}\n{output}")
        return output

    def follow(self, blocks: list[Block], shell: Shell) -> None:
        for block, following in zip(blocks, [*blocks[1:], Block("", "", "")]):
            shown = following.text if following.language == "output" else ""
            if block.file:
                shell.write(block.file, block.text)
            elif block.language in ("sh", "bash"):
                printed = "".join(self.attempt(shell, command, shown.startswith("error:"))
                                  for command in commands_of(block))
                if shown:
                    self.assertTrue(agrees(without_times(shown), without_times(printed)),
                                    f"The page shows\n{shown}but the commands print\n{printed}")

    def mention(self, command: str, shell: Shell) -> None:
        """A command in a sentence is run if it is whole. If not, lathe must know its name and its options."""
        words = command.split()
        is_bare = len(words) == 2 and words[1] in ("run", "study", "check", "new-plugin", "check-plugin")
        if not is_bare and not re.search(r"\b[A-Z]{4,}\b|\.\.\.", command):
            self.attempt(shell, command)
        elif words[0].endswith("lathe"):
            usage = self.attempt(shell, f"lathe {words[1]} --help")
            for word in (f"lathe {words[1]} ", *re.findall(r"--[a-z]+", command)):
                self.assertIn(word, usage, command)

    def test_each_page(self):
        for page in PAGES:
            with self.subTest(page.name), tempfile.TemporaryDirectory() as home:
                shell = Shell(Path(home))
                self.follow(blocks_of(page), shell)
                for command in set(re.findall(r"`((?:(?:build/bin/)?lathe|\./setup\.sh|mpirun|cmake) [^`]+)`",
                                              prose_of(page))):
                    self.mention(command, shell)

    def test_wrong_output_is_noticed(self):
        printed = ["title", "  error of u  6.13e-05 max", "  flux  0.123456789012", "  n  32"]
        self.assertTrue(agrees(["...", "error of u 6.2e-05 max", "flux 0.123456789013", "n 32"], printed))
        for wrong in ("error of u 7.13e-05 max", "error of v 6.13e-05 max", "flux 0.123457", "n 33"):
            self.assertFalse(agrees(["...", wrong, "..."], printed), wrong)
        self.assertFalse(agrees(printed[:-1], printed))


def anchors_of(page: Path) -> set[str]:
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page: Path) -> list[tuple[Path, str]]:
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page)))
    parts = (target.partition("#") for target in targets if "://" not in target)
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


class Pages(unittest.TestCase):
    def test_links_and_anchors_resolve(self):
        broken = [f"{page.name}: {path}#{anchor}" for page in PAGES for path, anchor in links_of(page)
                  if not path.exists() or (anchor and anchor not in anchors_of(path))]
        self.assertEqual(broken, [])

    def test_the_readme_leads_to_every_page_and_every_figure_is_shown(self):
        self.assertEqual(set(PAGES[1:]) - {path for path, _ in links_of(PAGES[0])}, set())
        linked = {path for page in PAGES for path, _ in links_of(page)}
        self.assertEqual(set((SOURCE / "docs/figures").iterdir()) - linked, set())

    def test_no_block_escapes(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.assertNotIn("```", prose_of(page))
                blocks = blocks_of(page)
                for before, block in zip([Block("", "", ""), *blocks], blocks):
                    if block.language == "yaml":
                        self.assertIsInstance(yaml.safe_load(block.text), dict)
                    elif block.language == "output":
                        self.assertEqual(before.language, "sh")
                    elif block.language not in ("sh", "bash"):
                        self.assertNotRegex(block.text, r"(?m)^(\$ )?(build/bin/)?lathe [a-z]")


if __name__ == "__main__":
    unittest.main()
