"""Runs the built program in a scratch folder."""

import json
import os
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import h5py
import numpy as np

PROGRAM = os.environ["GUMSHOE_PROGRAM"]
SOURCE = Path(os.environ["GUMSHOE_SOURCE"])

MODEL = """
[inputs]
a = { value = 1.0, u = 0.1 }
b = { value = 2.0, u = 0.2, dof = 9 }
c = { distribution = "rectangular", value = 3.0, half_width = 0.5 }
[model]
y = "a * b + sin(c)"
z = "exp(a) / c"
[events]
high = "y > 2.5"
"""
STUDY = MODEL + '[study]\nsweep = { "inputs.a.u" = { from = 0.05, to = 0.2, count = 40 } }\n'
TABLE = "lab,value,u,dof\nA,1.0,0.5,9\nB,1.6,0.4,\nC,0.7,0.6,20\nD,1.1,0.3,\n"
OTHER_TABLE = "lab,value,u\nA,2.1,0.5\nB,2.4,0.4\nE,1.9,0.6\n"


KILL = 0
STALL = -1


def fault(call_and_pattern, effect):
    """The environment in which a system call fails with that errno, kills, or never returns."""
    return {
        "LD_PRELOAD": str(Path(PROGRAM).with_name("libgumshoe_faults.so")),
        "GUMSHOE_TEST_FAULT": f"{call_and_pattern} {effect}",
        # HDF5 1.10 does not free a file that it could not close.
        "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0",
    }


def launcher(ranks):
    if ranks == 1:
        return []
    options = "--allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader"
    return ["mpirun", *options.split(), "-n", str(ranks)]


class Command(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        files = {"m.toml": MODEL, "study.toml": STUDY, "t.csv": TABLE, "other.csv": OTHER_TABLE}
        for name, text in files.items():
            (self.folder / name).write_text(text)

    def start(
        self,
        arguments,
        ranks=1,
        file_limit=None,
        open_files=None,
        pipe_size=-1,
        before=(),
        **environment,
    ):
        def limit():
            for kind, most in (
                (resource.RLIMIT_FSIZE, file_limit),
                (resource.RLIMIT_NOFILE, open_files),
            ):
                if most:
                    resource.setrlimit(kind, (most, most))
            signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup

        if ranks > 1:  # Open MPI does not free all that it allocates
            environment["ASAN_OPTIONS"] = "detect_leaks=0"
        process = subprocess.Popen(
            [*before, *launcher(ranks), PROGRAM, *arguments.split()],
            cwd=self.folder,
            env=os.environ | environment,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            preexec_fn=limit,
            pipesize=pipe_size,
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate if ranks > 1 else process.kill)
        return process

    def finish(self, process, status=0):
        out, err = process.communicate(timeout=300)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def gumshoe(self, arguments, **options):
        return self.finish(self.start(arguments, **options))[0]

    def figures(self, arguments, **options):
        """The JSON result without what may differ between runs."""
        result = json.loads(self.gumshoe(arguments + " --json -", **options))
        return result | {"run": result["run"]["trials"]}

    def fails(self, arguments, status, words, **options):
        err = self.finish(self.start(arguments, **options), status)[1]
        self.assertEqual(err.count(words), 1, err)

    def trials(self, name):
        found = {}

        def collect(path, item):
            if isinstance(item, h5py.Dataset) and path.startswith(("outputs", "inputs")):
                found[path] = item[:]

        with h5py.File(self.folder / name) as file:
            file.visititems(collect)
        return found

    def assert_same_trials(self, first, second):
        a, b = self.trials(first), self.trials(second)
        self.assertTrue(a)
        self.assertEqual(a.keys(), b.keys())
        for path in a:
            self.assertTrue(np.array_equal(a[path], b[path]), path)

    def wait_for(self, name, process):
        while not (self.folder / name).exists():
            self.assertIsNone(process.poll())
            time.sleep(0.002)

    def names(self, pattern):
        return sorted(path.name for path in self.folder.glob(pattern))
