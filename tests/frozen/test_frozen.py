"""What release 1 made, and what was written against it, works and gives the same bits."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import h5py
from command import PROGRAM, SOURCE, Command

FROZEN = SOURCE / "tests/frozen/version-1"
RUNS = json.loads((FROZEN / "runs.json").read_text())
SCALAR = {"GUMSHOE_SIMD": "scalar"}


def figures_of(result):
    """Without wording, and without what differs between two runs."""
    return {key: result[key] for key in result.keys() - {"run", "warnings", "program"}}


class ReleaseOne(Command):
    def setUp(self):
        super().setUp()
        shutil.copytree(FROZEN, self.folder, dirs_exist_ok=True)

    def assert_keeps(self, old, new, path=""):
        """A later release may add keys, and may change or drop none."""
        if isinstance(old, dict) and new.get("basis") == "exact" and "basis" not in old:
            # Release 1 measured the distances to the trials, which could leave it in doubt.
            self.assertEqual(old["tolerance"], new["tolerance"], path)
            self.assertIn(old["verdict"], ("undecided", new["verdict"]), path)
        elif isinstance(old, dict):
            for key, value in old.items():
                self.assertIn(key, new, path)
                self.assert_keeps(value, new[key], f"{path}.{key}")
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), path)
            for index, pair in enumerate(zip(old, new, strict=True)):
                self.assert_keeps(*pair, f"{path}[{index}]")
        else:
            self.assertEqual(old, new, path)

    def stored_result(self, name):
        with h5py.File(FROZEN / name) as file:
            return json.loads(file["result"][()])

    def test_the_json_of_each_kind_keeps_its_keys_and_bits(self):
        for name, run in RUNS.items():
            with self.subTest(name):
                old = json.loads((FROZEN / f"{name}.json").read_text())
                new = json.loads(
                    self.gumshoe(run["command"] + " --trials 17000 --json -", **SCALAR)
                )
                self.assert_keeps(figures_of(old), new)
                self.assertLessEqual(old["run"].keys(), new["run"].keys())

    def test_stored_runs_are_reported_whole_and_with_findings(self):
        stored = [f"{name}.h5" for name, run in RUNS.items() if "samples" in run]
        for name in [*stored, "samples.h5", "set/samples.h5"]:
            with self.subTest(name):
                new = self.figures(f"report {name} --html page.html --csv tables")
                self.assert_keeps(figures_of(self.stored_result(name)), new)
                self.assertIn("findings", new)
                self.gumshoe(f"report {name} --full")

    def test_the_same_seed_gives_the_stored_trials(self):
        for name in ("comparison", "link"):
            self.gumshoe(RUNS[name]["command"] + " --trials 1000 --samples new.h5", **SCALAR)
            self.assert_same_trials(f"{name}.h5", "new.h5")

    def test_checkpoints_resume_and_extend(self):
        for name, run in RUNS.items():
            if "checkpoint" not in run:
                continue
            with self.subTest(name):
                command = f"{run['command']} --trials {17000 if name == 'study' else 30000}"
                resumed = self.figures(f"{command} --checkpoint {name}.checkpoint", **SCALAR)
                self.assertEqual(resumed, self.figures(command, **SCALAR))

    def test_a_set_of_parts_extends(self):
        command = "run scenario.toml --trials 30000 --samples"
        self.gumshoe(f"{command} set/samples.h5 --checkpoint set/checkpoint", **SCALAR)
        self.gumshoe(f"{command} plain.h5", **SCALAR)
        self.assert_same_trials("plain.h5", "set/samples.h5")

    def test_a_program_on_the_released_headers_prints_the_same(self):
        program = Path(PROGRAM).with_name("frozen_program_1")
        printed = subprocess.check_output([program], env=os.environ | SCALAR, text=True)
        frozen = (FROZEN / "program.txt").read_text().splitlines()
        for old, new in zip(frozen, printed.splitlines(), strict=True):
            # An exact distribution decides what release 1 left undecided.
            verdicts = ("undecided", "validated", "not validated")
            self.assertIn(new, [old.replace("undecided", verdict) for verdict in verdicts])
