"""examples/workflow under Snakemake, on assemblies and reads of phage lambda."""

import os
import random
import re
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ["TEST_BUILD"], "telltale")
REFERENCE = ROOT / "examples/lambda.fa"
PROFILE = ROOT / "examples/workflow/slurm"
RESULTS = "variants.vcf", "variants.tsv", "missing.tsv", "distances.tsv"

# Notes each job. A job that matches $STALL prints a part of its answer, and waits to be killed.
STAND_IN = f"""#!/bin/bash
echo "$*" >>jobs
[[ -n $STALL && $* == *$STALL* ]] || exec '{PROGRAM}' "$@"
'{PROGRAM}' "$@" | head -n 1
echo $$ >stalled.part && mv stalled.part stalled
exec sleep 120
"""

# Notes what was asked for, and runs the job's script as `sbatch --wait` would.
SBATCH = """#!/bin/bash
echo "sbatch ${*:1:$#-1}" >>jobs
exec "${@: -1}"
"""


def mutated(rng, genome):
    """With lone and crowded substitutions, small gaps, and a lost stretch."""
    letters = list(genome)
    crowd = rng.randrange(1000, 40000)
    for at in rng.sample(range(len(letters)), 25) + [crowd, crowd + 4, crowd + 9, crowd + 15]:
        letters[at] = rng.choice("ACGT".replace(genome[at], ""))
    for at in rng.sample(range(len(letters)), 6):
        letters[at] = rng.choice(["", genome[at] + "GA"])
    lost = rng.randrange(1000, 40000)
    return "".join(letters[:lost] + letters[lost + 700 :])


def reads(rng, genome, count):
    for number in range(count):
        start = rng.randrange(len(genome) - 150)
        letters = list(genome[start : start + 150])
        letters[rng.randrange(150)] = rng.choice("ACGT")
        yield f"@r{number}\n{''.join(letters)}\n+\n{'I' * 150}\n"


def write_samples(folder):
    """Returns the files of each name."""
    rng = random.Random(1)
    ancestor = mutated(rng, "".join(REFERENCE.read_text().splitlines()[1:]))
    samples = {}
    for name in "a", "b reads", "it's c", "d reads", "-e; $(f)", "g reads":
        genome = mutated(rng, ancestor)
        if name.endswith("reads"):
            texts = {f"{name}_R{mate}.fq": "".join(reads(rng, genome, 2500)) for mate in (1, 2)}
        else:
            texts = {f"{name}.fa": f">1\n{genome[:20000]}\n>2\n{genome[20100:]}\n"}
        for file, text in texts.items():
            (folder / file).write_text(text)
        samples[name] = list(texts)
    return samples


class Workflow(unittest.TestCase):
    def setUp(self):
        self.here = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="telltale flow ")))
        self.sheet = self.here / "sheet.tsv"
        self.samples = write_samples(self.here)
        for name, script in ("telltale", STAND_IN), ("sbatch", SBATCH):
            (self.here / name).write_text(script)
            (self.here / name).chmod(0o755)

    def list_samples(self, count):
        self.listed = dict(list(self.samples.items())[:count])
        rows = ["\t".join([name, *files]) for name, files in self.listed.items()]
        self.sheet.write_text("\n".join(["sample\tfiles", *rows, ""]))

    def start(self, *flags, where=("--cores", "1"), settings=(), **environment):
        (self.here / "jobs").write_text("")
        process = subprocess.Popen(
            ["snakemake", "-s", ROOT / "examples/workflow/Snakefile", *where,
             "--scheduler", "greedy", *flags,
             "--config", f"reference={REFERENCE}", "samples=sheet.tsv", "group_size=2", *settings],
            cwd=self.here, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            env=os.environ | {"PATH": f"{self.here}:{os.environ['PATH']}"} | environment,
            start_new_session=True)
        self.enterContext(process)
        self.addCleanup(lambda: process.poll() is None and os.killpg(process.pid, signal.SIGKILL))
        return process

    def assert_ends(self, process, code):
        said = process.communicate(timeout=120)[0]
        self.assertEqual(process.returncode, code, said)
        return said

    def stalled_job(self, process):
        while not (self.here / "stalled").exists():
            if process.poll() is not None:
                self.fail(process.stdout.read())
            time.sleep(0.02)
        return int((self.here / "stalled").read_text())

    def jobs(self, command):
        lines = (self.here / "jobs").read_text().splitlines()
        return [line for line in lines if line.startswith(command)]

    def outputs(self, pattern):
        return {path.name for path in self.here.glob(pattern) if path.suffix != ".part"}

    def assert_equals_a_single_run(self):
        targets = [f"{name}={','.join(files)}" for name, files in self.listed.items()]
        for result in RESULTS:
            view, form = result.split(".")
            command = [PROGRAM, "scan", "-r", REFERENCE, "--view", view, "--format", form, "--"]
            single = subprocess.run(command + targets, cwd=self.here, capture_output=True, check=True)
            self.assertGreater(single.stdout.count(b"\n"), len(targets))
            self.assertEqual((self.here / "results" / result).read_bytes(), single.stdout, result)

    def test_killed_job_leaves_nothing_and_later_runs_do_only_what_is_left(self):
        self.list_samples(4)
        first = self.start("--keep-going", STALL="d reads")
        os.kill(self.stalled_job(first), signal.SIGKILL)
        self.assert_ends(first, 1)
        self.assertEqual(len(self.jobs("index")), 1)
        self.assertEqual(self.outputs("work/*"), {"reference.tti", "group-1.calls"})
        self.assertEqual(self.outputs("results/*"), set())

        self.list_samples(6)
        self.assert_ends(self.start(), 0)
        self.assertEqual(self.jobs("index"), [])
        self.assertEqual(len(self.jobs("scan")), 2)
        self.assertNotIn("b reads", str(self.jobs("scan")))
        self.assert_equals_a_single_run()

    def test_snakemake_killed_with_its_job_leaves_no_result_that_looks_whole(self):
        self.list_samples(3)
        first = self.start(STALL="distances")
        self.stalled_job(first)
        os.killpg(first.pid, signal.SIGKILL)
        self.assert_ends(first, -signal.SIGKILL)
        (part,) = self.here.glob("results/distances.tsv.*.part")
        self.assertGreater(part.stat().st_size, 0)
        done = self.outputs("results/*")
        self.assertNotIn("distances.tsv", done)

        self.assert_ends(self.start("--nolock"), 0)
        self.assertEqual(len(self.jobs("gather")), len(RESULTS) - len(done))
        self.assertEqual(self.jobs(""), self.jobs("gather"))
        self.assert_equals_a_single_run()

    def test_sheet_with_notes_and_its_columns_reversed_gives_the_same_results(self):
        self.list_samples(2)
        self.sheet.write_text(
            'sep=;\nmapped to;second;first;Sample ID;notes\n'
            f'{REFERENCE};;a.fa;a;"old; redo"\n'
            f'{REFERENCE};b reads_R2.fq;b reads_R1.fq;b reads;\n', encoding="utf-16")
        self.assertRegex(self.assert_ends(self.start(), 1), "line 4: .* on line 3 too.* file_columns=")
        self.assert_ends(self.start(settings=["file_columns=first, second"]), 0)
        self.assert_equals_a_single_run()

    def test_settings_may_be_quoted_listed_or_pasted(self):
        self.list_samples(2)
        (self.here / "ours.yaml").write_text(
            'threads: "1"\nmem_mb: "500"\ncall_options: --min-depth\xa010\n', encoding="utf-8")
        genes = REFERENCE.with_suffix(".gff")
        for reference in f"{REFERENCE}, {genes}", f"[{REFERENCE}, {genes}]":
            dry_run = self.start("-np", "--configfile", "ours.yaml", settings=[f"reference={reference}"])
            said = self.assert_ends(dry_run, 0)
            self.assertIn(f"-- {REFERENCE} {genes} ", said)
            self.assertIn("--threads 1 --max-memory $((500 * 9 / 10))M --min-depth 10 --", said)

    def test_slurm_profile_submits_each_job_with_what_it_needs(self):
        self.list_samples(2)
        # The job scripts of Snakemake 7.21 do not quote the name of the folder.
        self.here = self.here.rename(Path(self.enterContext(tempfile.TemporaryDirectory()), "run"))
        settings = ["threads=2", "minutes=7", "index_options=--topology linear"]
        # With CI set, Snakemake looks at its jobs every second, and not every ten.
        run = self.start(where=("--profile", PROFILE), settings=settings, CI="true")
        self.assert_ends(run, 0)
        self.assertIn(" --topology linear ", self.jobs("index")[0])
        self.assertEqual(self.jobs("sbatch"), [
            f"sbatch --wait --job-name telltale-{rule} --output logs/slurm-%j.log "
            f"--cpus-per-task 2 --mem {memory} --time 7"
            for rule, memory in [("index", 4000), ("call", 4000)] + [("gather", 8000)] * len(RESULTS)])
        self.assert_equals_a_single_run()


class Profiles(unittest.TestCase):
    def test_later_versions_get_the_same_settings_through_the_plug_in(self):
        seven, later = (re.sub(r"(?m)^#.*\n", "", (PROFILE / name).read_text())
                        for name in ("config.yaml", "config.v8+.yaml"))
        self.assertEqual(
            later, seven.replace("cluster-sync:", "executor: cluster-sync\ncluster-sync-submit-cmd:"))


if __name__ == "__main__":
    unittest.main()
