"""The samples file: what it holds, and what a failure leaves."""

import json
import random
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
from command import MODEL, SOURCE, Command


class Samples(Command):
    def test_holds_the_trials_that_the_result_describes(self):
        result = self.figures("run m.toml --trials 20001 --seed 7 --samples s.h5 --sample-inputs")
        trials = self.trials("s.h5")
        a, b, c = (trials[f"inputs/{name}"] for name in "abc")
        y = trials["outputs/y"]
        self.assertEqual(y.shape, (20001,))
        np.testing.assert_allclose(y, a * b + np.sin(c), rtol=1e-14)
        mc = result["outputs"]["y"]["mc"]
        self.assertAlmostEqual(mc["mean"], y.mean(), 12)
        self.assertAlmostEqual(mc["u"], y.std(ddof=1), 12)
        self.assertEqual(result["events"]["high"]["probability"], (y > 2.5).mean())
        with h5py.File(self.folder / "s.h5") as file:
            self.assertEqual((file.attrs["seed"], file.attrs["format_version"]), (7, 1))
            self.assertIsNotNone(file["outputs/y"].chunks)
            self.assertEqual(file["sources/m.toml"][()].decode(), MODEL)
            self.assertEqual(json.loads(file["result"][()])["outputs"], result["outputs"])
        subprocess.run(["h5dump", self.folder / "s.h5"], check=True, stdout=subprocess.DEVNULL)
        self.assertEqual(self.figures("report s.h5"), result)

    def test_is_the_same_on_any_threads_and_as_long_as_an_adaptive_run(self):
        result = self.figures("run m.toml --threads 1 --samples one.h5")
        self.assertEqual(self.figures("run m.toml --threads 7 --samples seven.h5"), result)
        self.assert_same_trials("one.h5", "seven.h5")
        self.assertEqual(len(self.trials("one.h5")["outputs/z"]), result["run"])

    def test_names_never_become_paths(self):
        rows = ["point,lab,value,u", "../1/10%b,A/B,1,1", "../1/10%b,..,2,1", "../1/10%b,C,2,1"]
        (self.folder / "odd.csv").write_text("\n".join(rows))
        self.gumshoe("compare odd.csv --trials 9000 --samples plain.h5")
        self.gumshoe("compare odd.csv --trials 9000 --samples %b.h5 --checkpoint c --keep-parts")
        self.assertEqual({path.count("/") for path in self.trials("plain.h5")}, {2})
        self.assert_same_trials("plain.h5", "%b.h5")
        self.gumshoe("report %b.h5 --verify")
        self.gumshoe("pack %b.h5")
        self.assert_same_trials("plain.h5", "%b.h5")

    def test_a_failure_leaves_the_earlier_file_whole(self):
        self.gumshoe("run m.toml --trials 1000 --samples s.h5")
        before = (self.folder / "s.h5").read_bytes()
        for limit in (100, 3000, 200_000):
            command = "run m.toml --trials 1e5 --samples s.h5"
            self.fails(command, 3, "cannot write 's.h5': File too large", file_limit=limit)
        self.fails("run m.toml --trials 1e15 --samples s.h5", 3, "free space")
        self.assertEqual(self.names("*.unfinished"), [])
        for stop, status in ((signal.SIGINT, 3), (signal.SIGKILL, -signal.SIGKILL)):
            process = self.start("run m.toml --trials 4e7 --samples s.h5")
            while not self.names("*.unfinished") and process.poll() is None:
                time.sleep(0.001)
            process.send_signal(stop)
            self.finish(process, status)
        self.assertEqual((self.folder / "s.h5").read_bytes(), before)
        self.fails(f"report {self.names('*.unfinished')[0]}", 2, "cannot read")

    def test_damage_gets_a_message_or_changes_no_figure(self):
        result = self.figures("run m.toml --trials 100 --samples s.h5")
        whole = (self.folder / "s.h5").read_bytes()
        chance = random.Random(1)
        for attempt in range(80):
            damaged = bytearray(whole)
            # Between these two stretches lie the trials.
            damaged[chance.randrange(-6000, 4000)] ^= 1 << chance.randrange(8)
            cut = chance.randrange(len(whole)) if attempt % 8 == 0 else None
            (self.folder / "d.h5").write_bytes(damaged[:cut])
            # HDF5 1.10 does not free a header whose checksum fails.
            process = self.start("report d.h5 --json -", ASAN_OPTIONS="detect_leaks=0")
            out, err = process.communicate()
            if process.returncode == 0:
                self.assertEqual(json.loads(out)["outputs"], result["outputs"])
            else:
                self.assertEqual(process.returncode, 2, err)
                self.assertIn("d.h5", err)

    def test_a_newer_or_foreign_file_is_refused(self):
        self.gumshoe("run m.toml --trials 100 --samples s.h5")
        with h5py.File(self.folder / "s.h5", "r+") as file:
            file.attrs["format_version"] = 2
        self.fails("report s.h5", 2, "needs a newer gumshoe")
        with h5py.File(self.folder / "foreign.h5", "w") as file:
            file["x"] = [1.0]
        self.fails("report foreign.h5", 2, "not a gumshoe samples file")
        self.fails("report m.toml", 2, "not an HDF5 file")

    def test_a_set_moves_as_a_folder_and_must_be_whole(self):
        (self.folder / "here").mkdir()
        self.gumshoe("run m.toml --trials 3e4 --samples plain.h5")
        self.gumshoe("run m.toml --trials 3e4 --samples here/s.h5 --checkpoint c1 --keep-parts")
        self.gumshoe(
            "run m.toml --trials 3e4 --samples other.h5 --checkpoint c2 --seed 2 --keep-parts"
        )
        (self.folder / "here").rename(self.folder / "there")
        self.assert_same_trials("plain.h5", "there/s.h5")
        self.gumshoe("report there/s.h5")
        part = next(self.folder.glob("there/s.part-*"))
        self.fails(f"report there/{part.name}", 2, "one part of a set")
        part.write_bytes(part.read_bytes()[:-1000])
        self.fails("report there/s.h5", 2, "is cut short")
        shutil.copy(next(self.folder.glob("other.part-*")), part)
        self.fails("report there/s.h5", 2, "belongs to another run")
        part.unlink()
        self.fails("report there/s.h5", 2, "is missing")

    def test_the_files_of_format_version_1_still_open(self):
        shutil.copytree(SOURCE / "tests/frozen/version-1", self.folder, dirs_exist_ok=True)
        with h5py.File(self.folder / "samples.h5") as file:
            stored = json.loads(file["result"][()])["outputs"]
            self.assertAlmostEqual(file["outputs/y"][:].mean(), stored["y"]["mc"]["mean"], 12)
        reported = self.figures("report samples.h5")["outputs"]["y"]["mc"]
        self.assertEqual(reported | stored["y"]["mc"], reported)
        command = "run scenario.toml --trials 5e4"
        self.assertEqual(
            self.figures(command + " --checkpoint checkpoint", GUMSHOE_SIMD="scalar"),
            self.figures(command, GUMSHOE_SIMD="scalar"),
        )
