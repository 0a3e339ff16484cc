"""Real MPI ranks."""

import json
import os
import signal
import subprocess
from types import MappingProxyType

from command import PROGRAM, STUDY, Command, launcher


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
                    self.assertEqual(self.names("s.part-*"), [])
                    if "study" not in command:
                        self.assert_same_trials("plain.h5", "s.h5")

    def test_the_parts_that_ranks_write_can_be_kept(self):
        out = self.gumshoe("run m.toml --trials 1e5 --samples s.h5 --keep-parts --json -", ranks=3)
        self.assertEqual(json.loads(out)["run"]["ranks"], 3)
        self.assertIn(len(self.names("s.part-*")), (1, 2, 3))

    def test_a_run_resumes_on_other_ranks(self):
        command = "run m.toml --trials 6e7 --threads 1"
        process = self.start(command + " --checkpoint c --checkpoint-every 0", ranks=3)
        self.wait_for("c", process)
        process.send_signal(signal.SIGUSR1)  # mpirun passes it on
        process.communicate(timeout=300)
        self.assertEqual(self.figures(command + " --checkpoint c", ranks=2), self.figures(command))

    def test_bad_input_gets_one_message(self):
        self.fails("run missing.toml", 2, "missing.toml", ranks=3)

    def with_one_elsewhere(self, here, there):
        """Two ranks in the folder, and a third in another. Returns what the refusal says."""
        third = ["-n", "1", "--wdir", self.folder / "elsewhere", PROGRAM, *there.split()]
        ended = subprocess.run(
            [*launcher(2), PROGRAM, *here.split(), ":", *third],
            cwd=self.folder,
            env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"},
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        self.assertEqual(ended.returncode, 2, ended.stderr)
        self.assertEqual(ended.stderr.count("gumshoe: error"), 1, ended.stderr)
        return ended.stderr

    def test_an_error_on_one_rank_ends_all(self):
        (self.folder / "elsewhere").mkdir()
        command = "run m.toml --trials 1e13"
        self.assertIn("m.toml", self.with_one_elsewhere(command, command))

    def test_ranks_with_different_runs_are_refused(self):
        (self.folder / "elsewhere").mkdir()
        (self.folder / "elsewhere/study.toml").write_text(STUDY.replace("sin", "cos"))
        (self.folder / "elsewhere/m.toml").symlink_to("../m.toml")
        study = "run study.toml --trials 100 --checkpoint c"
        samples = "run m.toml --trials 100 --samples s.h5"
        for here, there, words in (
            (study, study, "the hash of the scenario"),
            ("run m.toml --trials 100", "run m.toml", "is 100 on rank 0, but adaptive on rank 2"),
            ("run m.toml", "--version", "one has ended"),
            (samples, samples, "another folder on rank 2"),
        ):
            self.assertIn(words, self.with_one_elsewhere(here, there))
        self.assertEqual(self.names("c"), [])


class Launchers(Command):
    """The variables of each launcher, without the launcher."""

    RUN = "run m.toml --trials 100"
    SRUN = MappingProxyType({"SLURM_STEP_NUM_TASKS": "4", "SLURM_NTASKS": "4", "SLURM_PROCID": "1"})
    # An MPI that starts alone then needs no daemon and no network.
    ISOLATED = MappingProxyType(
        {
            "OMPI_MCA_ess_singleton_isolated": "1",
            "OMPI_MCA_btl": "self",
            "ASAN_OPTIONS": "detect_leaks=0",
        }
    )

    def test_a_task_that_cannot_reach_the_others_says_so(self):
        self.fails(self.RUN, 2, "one of 4 tasks of srun, but it was started without", **self.SRUN)
        hydra = {"PMI_SIZE": "4", "PMI_RANK": "1"}
        self.fails(self.RUN, 2, "but MPI finds 1", **hydra, **self.ISOLATED)

    def test_an_mpi_that_cannot_start_is_not_a_check_that_disagrees(self):
        broken = {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_MCA_pml": "absent"}
        self.fails(self.RUN, 2, "MPI could not start", **broken, **self.ISOLATED)

    def test_tasks_that_are_meant_to_be_alone_run(self):
        expected = self.figures(self.RUN)
        self.assertEqual(self.figures(self.RUN, GUMSHOE_MPI="off", **self.SRUN), expected)
        self.assertEqual(self.figures(self.RUN, SLURM_STEP_NUM_TASKS="1"), expected)
        self.assertEqual(self.figures(self.RUN, SLURM_NTASKS="4"), expected)  # a batch script
        self.gumshoe(self.RUN + " --shard 2/4 --checkpoint c", **self.SRUN)
        self.gumshoe("--version", **self.SRUN)
        self.fails(self.RUN, 2, "must be 'on' or 'off'", GUMSHOE_MPI="no")
