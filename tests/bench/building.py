"""What a reference costs to build and to hold, and how fast files are read."""

import subprocess
from statistics import median

from running import expect, run
from setting import ROUNDS, Setting, duration, megabytes


def start_up(bench: Setting) -> None:
    reference = bench.workloads["near"].reference
    peer, own = [], []
    for _ in range(ROUNDS):
        peer.append(run("bwa", "index", "-p", bench.folder / "timed", reference))
        with bench.serve(reference) as daemon:
            own.append(daemon.ready_seconds)
            details, resident = daemon.details(), daemon.resident_bytes()
    columns = ["bwa index", "ready from FASTA", "over bwa", "bytes a base", "whole process"]
    bench.table("E. coli K-12, one thread", columns)
    bench.row(
        duration(median(peer)),
        duration(median(own)),
        f"{median(own) / median(peer):.2f}",
        f"{details['bytes'] / details['length']:.1f}",
        f"{resident / details['length']:.1f} bytes a base",
    )


def indexes(bench: Setting) -> None:
    columns = [
        "reference",
        "program",
        "build",
        "over bwa",
        "peak memory",
        "bytes a base",
        "opens in",
    ]
    bench.table("Index files, both strands, all threads, one run each", columns)
    chrx = bench.workloads["human"].reference
    for name, reference in (
        ("7 Mb of chrX", bench.data.stretch(chrx, 20_000_000, 7_000_000)),
        ("chrX, 70 Mb", chrx),
    ):
        peer = bench.bwa_index(reference)[1]
        bench.row(name, "bwa index", duration(peer.seconds), "", megabytes(peer.peak_bytes), "", "")
        for engine in ("compact", "dawg"):
            path, built = bench.index(reference, engine)
            with bench.serve(path) as daemon:
                bench.row(
                    name,
                    engine,
                    duration(built.seconds),
                    f"{built.seconds / peer.seconds:.2f}",
                    megabytes(built.peak_bytes),
                    f"{path.stat().st_size / daemon.details()['length']:.2f}",
                    duration(daemon.ready_seconds),
                )


def reading(bench: Setting) -> None:
    bench.table("Reading, whole process", ["file", "seqkit stats", "Telltale's reader", "ratio"])
    files = {
        "chrX FASTA": bench.workloads["human"].reference,
        "HiFi FASTQ": bench.data.hifi(),
        "a million reads of 150, FASTQ": bench.data.short_reads(),
    }
    files |= {name + ", gzip": bench.data.gzipped(path) for name, path in files.items()}
    for name, path in files.items():
        commands = [
            ["seqkit", "stats", "-T", str(path)],
            [str(bench.build / "bench-read"), str(path)],
        ]
        theirs, ours = (subprocess.check_output(command, text=True) for command in commands)
        expect(
            f"records and length of {name}", ours.split(), theirs.splitlines()[1].split("\t")[3:5]
        )
        rounds = [[run(*command) for command in commands] for _ in range(ROUNDS)]
        peer, own = (median(times) for times in zip(*rounds))
        bench.row(name, duration(peer), duration(own), f"{peer / own:.1f}x")
