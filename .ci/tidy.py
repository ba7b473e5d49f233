"""Runs clang-tidy on every source of the build, or on those whose path holds one of the arguments.

Nearly all of its time goes into the standard headers, so sources are checked many at once, as one translation unit.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DEFINITION = re.compile(r"^(?:(?:class|struct|enum class) (\w+)(?![\w:])|\w[\w:<>,&* ]* (\w+)(?:\(| =|\{))", re.M)
MOST_IN_BATCH = 45


@dataclass
class Source:
    path: Path
    flags: list[str]
    names: set[str]  # that it defines at the top level


def paths_in(entry: dict[str, str]) -> list[Path]:
    """The build compiles most sources through a unit that includes those of one folder."""
    path = Path(entry["file"])
    paths = [path]
    if path.parent.name == "Unity":
        paths = [Path(name) for name in re.findall(r'^#include "(.*)"', path.read_text(), flags=re.M)]
    return [path for path in paths if not path.is_relative_to(ROOT / "build")]


def read_source(path: Path, entry: dict[str, str]) -> Source:
    words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
    text = re.sub(r"^using .*", "", path.read_text(), flags=re.M)
    return Source(path, [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std="))],
                  {"".join(groups) for groups in DEFINITION.findall(text)})


def layer_of(source: Source) -> str:
    parts = source.path.relative_to(ROOT).parts
    return parts[1] if parts[0] == "framework" and parts[1] in ("analysis", "solve") else parts[0]


def batches_of(sources: list[Source]) -> list[list[Source]]:
    """No two sources of a batch define the same name."""
    batches: list[list[Source]] = []
    for source in sources:
        fitting = (batch for batch in batches if len(batch) < MOST_IN_BATCH and layer_of(batch[0]) == layer_of(source)
                   and not any(other.names & source.names for other in batch))
        if home := next(fitting, None):
            home.append(source)
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def run_tidy(batch: list[Source], *options: str) -> subprocess.CompletedProcess[str]:
    unit = ROOT / "build" / "tidy" / ("-".join(batch[0].path.relative_to(ROOT).parts) + ".cc")
    unit.parent.mkdir(exist_ok=True)
    # Every plugin exports the same symbols.
    unit.write_text("".join(f"#define latheDeclare latheDeclare{i}\n#define latheInterfaceVersion latheVersion{i}\n"
                            f'#include "{source.path}"  // NOLINT(bugprone-suspicious-include)\n'
                            "#undef latheDeclare\n#undef latheInterfaceVersion\n" for i, source in enumerate(batch)))
    flags = dict.fromkeys(flag for source in batch for flag in source.flags)
    return subprocess.run(["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *options, str(unit),
                           "--", *flags], capture_output=True, text=True, check=False)


def is_clean(batch: list[Source]) -> bool:
    """Sources that do not compile beside the others are checked apart."""
    if len(batch) > 1:
        errors = run_tidy(batch, "--checks=-*,concurrency-thread-canceltype-asynchronous").stdout
        if "clang-diagnostic-error" in errors:
            apart = [source for source in batch[1:] if re.search(f"{source.path}:.* error: ", errors)]
            apart = apart or batch[len(batch) // 2:]
            print("Checked apart:", *(source.path.name for source in apart), flush=True)
            return all([is_clean([source for source in batch if source not in apart]), is_clean(apart)])
    done = run_tidy(batch)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    entries = json.loads((ROOT / "build" / "compile_commands.json").read_text())
    sources = [read_source(path, entry) for entry in entries for path in paths_in(entry)
               if any(part in str(path) for part in sys.argv[1:] or [""])]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if sources and all(list(pool.map(is_clean, batches_of(sources)))) else 1


if __name__ == "__main__":
    sys.exit(main())
