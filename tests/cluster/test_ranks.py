"""Real MPI ranks."""

import json
import os
import signal
import subprocess

from command import PROGRAM, Command, launcher


class Ranks(Command):
    def test_every_kind_gives_the_same_bits_and_samples(self):
        for command in (
            "run m.toml",
            "run m.toml --trials 100",
            "compare t.csv --exclude en --trials 100001",
            "link t.csv other.csv --lab-correlation 0.5 --trials 5e4",
            "run study.toml --trials 1e4",
        ):
            expected = self.figures(command + " --samples plain.h5")
            for ranks in (2, 3):
                with self.subTest(command=command, ranks=ranks):
                    self.assertEqual(
                        self.figures(command + " --samples s.h5", ranks=ranks), expected
                    )
                    self.assertEqual(self.figures("report s.h5"), expected)
                    if "study" not in command:
                        self.assert_same_trials("plain.h5", "s.h5")

    def test_each_rank_writes_its_own_part(self):
        out = self.gumshoe("run m.toml --trials 1e5 --samples s.h5 --json -", ranks=3)
        self.assertEqual(json.loads(out)["run"]["ranks"], 3)
        self.assertEqual(len(self.names("s.part-*")), 3)

    def test_a_run_resumes_on_other_ranks(self):
        command = "run m.toml --trials 6e7 --threads 1"
        process = self.start(command + " --checkpoint c --checkpoint-every 0", ranks=3)
        self.wait_for("c", process)
        process.send_signal(signal.SIGUSR1)  # mpirun passes it on
        process.communicate(timeout=300)
        self.assertEqual(self.figures(command + " --checkpoint c", ranks=2), self.figures(command))

    def test_bad_input_gets_one_message(self):
        self.fails("run missing.toml", 2, "missing.toml", ranks=3)

    def test_an_error_on_one_rank_ends_all(self):
        (self.folder / "elsewhere").mkdir()
        arguments = [PROGRAM, "run", "m.toml", "--trials", "1e13"]
        ended = subprocess.run(
            [
                *launcher(2),
                *arguments,
                ":",
                "-n",
                "1",
                "--wdir",
                self.folder / "elsewhere",
                *arguments,
            ],
            cwd=self.folder,
            env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"},
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        self.assertEqual(ended.returncode, 2)
        self.assertEqual(ended.stderr.count("m.toml"), 1, ended.stderr)
