"""How near the scan comes to the rate at which this machine reads random cache lines."""

import subprocess

from setting import Setting, megabytes
from speed import races


def limit(bench: Setting) -> None:
    columns = ["workload", "index", "random lines a second", "lines a base", "scan, a base"]
    bench.table("The dawg scan and the memory limit", columns + ["share of the limit"])
    for workload in races(bench)[1:]:
        command = [
            bench.build / "bench-limit",
            bench.index(workload.reference, "dawg")[0],
            workload.target,
        ]
        size, line_seconds, lines, base_seconds = map(
            float, subprocess.check_output(command).split()
        )
        bench.row(
            workload.name,
            megabytes(int(size)),
            f"{1e-6 / line_seconds:.0f} million",
            f"{lines:.2f}",
            f"{base_seconds * 1e9:.1f} ns",
            f"{lines * line_seconds / base_seconds:.0%}",
        )
