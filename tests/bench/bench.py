"""Usage: bench.py BUILD_FOLDER [PART...]. Prints Markdown, and stops at the first wrong answer."""

import os
import re
import sys
from pathlib import Path

from answers import answers
from asking import load, others, scaling, threads, views
from building import indexes, reading, start_up
from client import client
from limit import limit
from running import WrongAnswer
from setting import Setting
from speed import speed

PARTS = (
    answers,
    speed,
    client,
    views,
    threads,
    others,
    scaling,
    load,
    start_up,
    indexes,
    reading,
    limit,
)


def machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{models[0] if models else os.uname().machine}, {os.cpu_count()} CPUs, {memory:.0f} GiB"


def main(build: str, *names: str) -> None:
    parts = {part.__name__: part for part in PARTS}
    if not set(names) <= set(parts):
        sys.exit(f"The parts are: {' '.join(parts)}")
    bench = Setting(Path(build).resolve())
    bench.say(machine())
    try:
        for name in names or parts:
            parts[name](bench)
    except WrongAnswer as wrong:
        sys.exit(f"Wrong answer. {wrong}")


if __name__ == "__main__":
    main(*sys.argv[1:])
