"""The scripts of docs/clusters.md, made smaller, on the Slurm that tests/slurm/run starts."""

import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

from command import MODEL, PROGRAM, SOURCE, Command

MANUAL = (SOURCE / "docs/clusters.md").read_text()
WITH_MPI, ARRAY, MERGE = re.findall(r"^```bash\n(.*?)^```", MANUAL, re.M | re.S)
os.environ["PATH"] = f"{Path(PROGRAM).parent}:{os.environ['PATH']}"


def await_true(condition):
    while not condition():
        time.sleep(0.05)


class Slurm(Command):
    def setUp(self):
        super().setUp()
        (self.folder / "model.toml").write_text(MODEL)

    def shell(self, command, status=0):
        ended = subprocess.run(
            command, shell=True, cwd=self.folder, capture_output=True, text=True, check=False
        )
        self.assertEqual(ended.returncode, status, ended.stderr)
        return ended.stdout + ended.stderr

    def smaller(self, script, changes):
        for old, new in changes.items():
            self.assertIn(old, script)
            script = script.replace(old, new)
        return script

    def submit(self, script):
        (self.folder / "job.sh").write_text(script)
        return int(self.shell("sbatch --parsable job.sh"))

    def has_ended(self, job):
        return not self.shell(f"squeue --noheader --jobs={job}")

    def assert_ends(self, job, statuses):
        await_true(lambda: self.has_ended(job))
        found = re.findall(r" ExitCode=(\S+)", self.shell(f"scontrol show job {job}"))
        self.assertEqual(found, statuses, self.shell("cat slurm-*.out"))

    def assert_plain_result(self, trials, ranks):
        result = json.loads((self.folder / "model.json").read_text())
        self.assertEqual(result["run"]["ranks"], ranks)
        expected = self.figures(f"run model.toml --trials {trials}")
        self.assertEqual(result | {"run": result["run"]["trials"]}, expected)

    def tasks_of(self, job):
        rows = [line.split() for line in self.shell(f"scontrol listpids {job}.0").splitlines()[1:]]
        return [int(pid) for pid, _, _, task, _ in rows if task.isdigit()]

    def test_the_signal_before_the_time_limit_saves_and_the_script_resumes(self):
        script = self.smaller(
            WITH_MPI,
            {
                "--nodes=16 --ntasks-per-node=1": "--nodes=1 --ntasks-per-node=2",
                "--cpus-per-task=64": "--cpus-per-task=1",
                "1e13": "5e8 --threads 1 --checkpoint-every 0",
            },
        )
        job = self.submit(script)
        await_true(lambda: self.names("model.checkpoint") or self.has_ended(job))
        self.assertFalse(self.has_ended(job), self.shell("cat slurm-*.out"))
        # Slurm looks at time limits twice a minute. The ranks are held still until then: it wakes
        # them itself, with SIGCONT, just before it signals.
        tasks = self.tasks_of(job)
        self.assertEqual(len(tasks), 2)
        for pid in tasks:
            os.kill(pid, signal.SIGSTOP)
        self.shell(f"scontrol update JobId={job} TimeLimit=2")
        self.assert_ends(job, ["3:0"])
        self.assertIn("by SIGUSR1; the work is saved", self.shell(f"cat slurm-{job}.out"))
        self.assertEqual(self.names("model.json"), [])
        self.fails("run model.toml --trials 100 --checkpoint model.checkpoint", 2, "already holds")
        self.assert_ends(self.submit(script), ["0:0"])
        self.assert_plain_result("5e8", ranks=2)

    def test_a_job_array_and_its_merge(self):
        trials = {"1e12": "1e6 --samples s.h5"}
        job = self.submit(self.smaller(ARRAY, trials | {"100": "3", "task=8": "task=1"}))
        self.assert_ends(job, ["0:0"] * 3)
        self.shell(self.smaller(MERGE, trials))
        self.assert_plain_result("1e6", ranks=1)
        self.gumshoe("run model.toml --trials 1e6 --samples plain.h5")
        self.assert_same_trials("plain.h5", "s.h5")
        self.assertEqual(self.names("s.*"), ["s.h5"])

    def test_srun_with_and_without_pmix(self):
        run = "gumshoe run model.toml --trials 1e5"
        self.shell(f"srun -n 3 --mpi=pmix {run} --json model.json")
        self.assert_plain_result("1e5", ranks=3)
        for mpi in ("none", "pmi2"):
            self.assertIn("set GUMSHOE_MPI=off", self.shell(f"srun -n 2 --mpi={mpi} {run}", 2))
        self.shell(f"GUMSHOE_MPI=off srun -n 2 sh -c '{run} --json $SLURM_PROCID.json'")
        self.assertEqual(self.names("[01].json"), ["0.json", "1.json"])
        self.shell(f"srun -n 1 {run}")
