"""Usage: run_pages.py PAGE...

Runs the pages' `sh` blocks in one shell, in a scratch folder, with a free port in place of 8080.
A block must succeed, and must print the plain block that directly follows it, if there is one.
"""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"```sh\n(.*?)```\n(?:```\n(.*?)```)?", re.S)
SEPARATOR = "-- end of block --\n"


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return "127.0.0.1:%d" % probe.getsockname()[1]


def as_script(commands):
    """Leaves out installing, and gives `make run` the other terminal that a reader would."""
    commands = re.sub(r"(?m)^sudo apt-get .*\n", "", commands)
    in_background = f"""make -C {ROOT} run >/dev/null &
        curl -fs --retry 60 --retry-delay 1 --retry-connrefused http://127.0.0.1:8080/readyz >/dev/null"""
    return re.sub(r"(?m)^make run\b.*", in_background, commands) + f"printf -- '{SEPARATOR}'\n"


def run(script, address):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
        for name in ("build", "examples"):
            Path(folder, name).symlink_to(ROOT / name)
        environment = os.environ | {"TELLTALE_LISTEN": address, "TELLTALE_LOG_FORMAT": "none"}
        command = ["bash", "-e", "-c", script.replace("127.0.0.1:8080", address)]
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, start_new_session=True
        ) as shell:
            try:
                shell.wait(300)
            finally:
                os.killpg(shell.pid, signal.SIGKILL)
        output.seek(0)
        return output.read().split(SEPARATOR)[:-1]


def main(pages):
    blocks = [block for page in pages for block in BLOCK.findall(Path(page).read_text())]
    printed = run("".join(as_script(commands) for commands, _ in blocks), free_address())
    failures = 0
    for rank, (commands, shown) in enumerate(blocks):
        seen = printed[rank] if rank < len(printed) else None
        if seen is None or (shown and seen != shown):
            failures += 1
            print(f"{commands}printed {seen!r}\nbut the page shows {shown!r}\n")
    print(f"manual: {len(blocks) - failures} passed, {failures} failed")
    return 1 if failures or not blocks else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
