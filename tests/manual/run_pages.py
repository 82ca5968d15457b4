"""Usage: run_pages.py PAGE...

Runs each page's `sh` blocks in a shell and a scratch folder of its own, with Telltale installed and
a free port in place of 8080. A block must succeed, and must print the plain block that directly
follows it, if there is one. A page that starts no daemon gets the one with the examples.
"""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
MARKDOWN_BLOCK = re.compile(r"```sh\n(.*?)```\n(?:```\n(.*?)```)?", re.S)
MAN_EXAMPLES = re.compile(r"\.SH EXAMPLES\n\.nf\n(.*?)\.fi\n", re.S)
STARTS_A_DAEMON = re.compile(r"make run|telltale serve")
SEPARATOR = "-- end of block --\n"


class Block(NamedTuple):
    commands: str
    shown: str


def blocks_of(page: Path) -> list[Block]:
    text = page.read_text()
    if page.suffix == ".md":
        return [Block(*found) for found in MARKDOWN_BLOCK.findall(text)]
    return [Block(found.replace("\\-", "-"), "") for found in MAN_EXAMPLES.findall(text)]


def free_address() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return "127.0.0.1:%d" % probe.getsockname()[1]


def script_of_block(block: Block) -> str:
    commands = re.sub(r"(?m)^sudo apt-get .*\n", "", block.commands)
    commands = re.sub(r"(?m)^make run\b", 'in_another_terminal make -C "$SOURCE_TREE" run', commands)
    commands = re.sub(r"(?m)^telltale serve\b", r"in_another_terminal \g<0>", commands)
    # With no output to compare, only curl's exit code can tell of a refusal.
    strictness = "" if block.shown else "--fail"
    curl = f'curl() {{ command curl --no-progress-meter {strictness} "$@"; }}\n'
    return f"{curl}{commands}printf -- '{SEPARATOR}'\n"


def script_of_page(blocks: list[Block], address: str) -> str:
    script = "".join(map(script_of_block, blocks))
    if not STARTS_A_DAEMON.search(script):
        script = "in_another_terminal telltale serve\n" + script
    script = re.sub(r"(127\.0\.0\.1|0\.0\.0\.0):8080", address, script)
    return f'source "$SOURCE_TREE/tests/manual/lab.sh"\nmake_stand_ins\n{script}'


def install(prefix: str) -> dict[str, str]:
    """Returns the environment of a user who has installed there."""
    command = ["make", "-s", "-C", str(ROOT), "install", f"PREFIX={prefix}", "DESTDIR=", "LDCONFIG=:"]
    subprocess.run(command, env=os.environ | {"MAKEFLAGS": ""}, check=True)
    return os.environ | {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        "LD_LIBRARY_PATH": f"{prefix}/lib",
        "SOURCE_TREE": str(ROOT),
        "no_proxy": "127.0.0.1",
    }


def run(blocks: list[Block], environment: dict[str, str]) -> tuple[list[str], str]:
    """Returns what each block printed, up to the first that failed, and the standard error."""
    address = free_address()
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile("w+") as output,
        tempfile.TemporaryFile("w+") as errors,
    ):
        for name in "build", "examples":
            Path(folder, name).symlink_to(ROOT / name)
        with subprocess.Popen(
            ["bash", "-e", "-o", "pipefail", "-c", script_of_page(blocks, address)],
            cwd=folder,
            env=environment | {"TELLTALE_LISTEN": address},
            stdout=output,
            stderr=errors,
            start_new_session=True,
        ) as shell:
            try:
                shell.wait(300)
            finally:
                end_group(shell.pid)
        output.seek(0)
        errors.seek(0)
        return output.read().split(SEPARATOR)[:-1], errors.read()


def end_group(leader: int) -> None:
    try:
        os.killpg(leader, signal.SIGKILL)
    except ProcessLookupError:
        pass  # the daemon failed to start, which the page's blocks will show


def count_failures(page: Path, blocks: list[Block], environment: dict[str, str]) -> int:
    printed, errors = run(blocks, environment)
    wrong = [(block, seen) for block, seen in zip(blocks, printed) if block.shown not in ("", seen)]
    for block, seen in wrong:
        print(f"{page}:\n{block.commands}printed {seen!r}\nbut the page shows {block.shown!r}\n")
    unfinished = blocks[len(printed) :]
    if unfinished:
        print(f"{page}:\n{unfinished[0].commands}failed. The page's standard error:\n{errors}")
    return len(wrong) + len(unfinished)


def main(pages: list[Path]) -> int:
    total = failures = 0
    with tempfile.TemporaryDirectory() as prefix:
        environment = install(prefix)
        for page in pages:
            if blocks := blocks_of(page):
                total += len(blocks)
                failures += count_failures(page, blocks, environment)
    print(f"manual: {total - failures} blocks passed, {failures} failed")
    return 1 if failures or not total else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
