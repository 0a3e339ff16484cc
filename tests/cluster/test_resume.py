"""Checkpoints and shards: however the work is cut, the bits are those of a plain run."""

import random
import signal
import time

from command import MODEL, STUDY, TABLE, Command


class Resume(Command):
    def kill_and_resume(self, command, extra=""):
        start = time.monotonic()
        expected = self.figures(command + extra.replace("s.h5", "plain.h5"))
        duration = time.monotonic() - start
        command += f"{extra} --checkpoint c --checkpoint-every 0"
        chance = random.Random(1)
        kills = 0
        for attempt in range(6):
            process = self.start(f"{command} --threads {chance.randint(1, 3)}")
            if attempt == 0:  # so that one kill lands, however the machine's load has changed
                self.wait_for("c", process)
            else:
                time.sleep(chance.uniform(0.1, 0.5) * duration)
            process.kill()
            err = process.communicate()[1]
            self.assertIn(process.returncode, (0, -signal.SIGKILL), err)
            kills += process.returncode != 0
        self.assertGreater(kills, 0)
        self.assertEqual(self.figures(command), expected)

    def test_a_killed_run_with_samples(self):
        self.kill_and_resume("run m.toml --trials 10000001", " --samples s.h5")
        self.assert_same_trials("plain.h5", "s.h5")
        self.gumshoe("report s.h5")
        self.assertEqual(self.names("s.part-*"), [])

    def test_a_killed_adaptive_run(self):
        self.kill_and_resume("run m.toml --digits 3")

    def test_a_killed_comparison(self):
        self.kill_and_resume("compare t.csv --exclude en --trials 4e6")

    def test_a_killed_adaptive_comparison_and_its_extension(self):
        command = "compare t.csv --digits 3 --max-trials 3e6"
        self.kill_and_resume(command)
        command += " --trials 3e6"
        self.assertEqual(self.figures(command + " --checkpoint c"), self.figures(command))

    def test_a_killed_study(self):
        self.kill_and_resume("run study.toml --trials 4e5")

    def test_each_stop_signal_saves(self):
        for name in ("INT", "TERM", "HUP", "USR1", "USR2", "XCPU"):
            stop = signal.Signals["SIG" + name]
            command = f"run m.toml --checkpoint {stop.name}"
            process = self.start(command + " --trials 1e13 --checkpoint-every 0")
            self.wait_for(stop.name, process)
            (self.folder / stop.name).unlink()
            process.send_signal(stop)
            self.assertIn(f"by {stop.name}; the work is saved", self.finish(process, 3)[1])
            self.fails(command + " --trials 100", 2, "already holds trials")

    def test_a_hang_up_leaves_a_run_under_nohup_alone(self):
        command = "run m.toml --trials 1e13 --checkpoint c --checkpoint-every 0"
        process = self.start(command, before=["nohup"])
        self.wait_for("c", process)
        process.send_signal(signal.SIGHUP)
        for _ in range(2):
            (self.folder / "c").unlink()
            self.wait_for("c", process)
        process.send_signal(signal.SIGTERM)
        self.assertIn("by SIGTERM", self.finish(process, 3)[1])

    def test_a_finished_study_is_extended(self):
        command = "run study.toml --trials "
        self.gumshoe(command + "1e3 --checkpoint c")
        self.assertEqual(
            self.figures(command + "2e3 --checkpoint c"), self.figures(command + "2e3")
        )
        self.fails(command + "1e3 --checkpoint c", 2, "its variants have 2000 trials each")
        (self.folder / "study.toml").write_text(STUDY.replace("0.05", "0.06"))
        self.fails(command + "3e3 --checkpoint c", 2, "another scenario")

    def test_a_finished_run_is_extended(self):
        for command in (
            "run m.toml",
            "compare t.csv",
            "link t.csv other.csv --lab-correlation 0.5",
        ):
            (self.folder / "c").unlink(missing_ok=True)
            self.gumshoe(command + " --trials 20001 --checkpoint c --samples s.h5")
            self.assertEqual(
                self.figures(command + " --trials 50003 --checkpoint c --samples s.h5"),
                self.figures(command + " --trials 50003 --samples plain.h5"),
            )
            self.assert_same_trials("plain.h5", "s.h5")

    def test_a_failed_write_leaves_the_last_checkpoint(self):
        for samples in ("", " --samples s.h5"):
            (self.folder / "c").unlink(missing_ok=True)
            command = f"run m.toml --checkpoint c{samples} --trials "
            self.gumshoe(command + "2e4")
            self.fails(
                command + "3e5", 3, "File too large", file_limit=100_000 if samples else 2000
            )
            self.assertEqual(self.figures(command + "3e5"), self.figures("run m.toml --trials 3e5"))

    def test_a_checkpoint_of_another_run_is_refused_and_kept(self):
        command = "compare t.csv --trials 2e4 --checkpoint c"
        self.gumshoe(command)
        saved = (self.folder / "c").read_bytes()
        self.fails(command + " --seed 2", 2, "seed 1, not 2")
        self.fails(command + " --exclude en", 2, "another scenario")
        self.fails(command + " --samples s.h5", 2, "without --samples")
        self.fails("run m.toml --checkpoint c", 2, "another scenario")
        (self.folder / "t.csv").write_text(TABLE.replace("1.6", "1.7"))
        self.fails(command, 2, "data or settings have changed")
        self.assertEqual((self.folder / "c").read_bytes(), saved)

    def test_a_damaged_or_newer_checkpoint_is_refused(self):
        command = "run m.toml --trials 2e4 --checkpoint c"
        self.gumshoe(command)
        saved = (self.folder / "c").read_bytes()
        chance = random.Random(1)
        for attempt in range(20):
            damaged = bytearray(saved)
            damaged[chance.randrange(len(saved))] ^= 1 << chance.randrange(8)
            (self.folder / "c").write_bytes(saved[: attempt**3] if attempt % 2 else damaged)
            self.fails(command, 2, "cannot use the checkpoint 'c'")
        (self.folder / "c").write_bytes(saved.replace(b"checkpoint\n\x01", b"checkpoint\n\x02"))
        self.fails(command, 2, "needs a newer gumshoe")
        (self.folder / "c").write_text(MODEL)
        self.fails(command, 2, "not a gumshoe checkpoint")

    def test_merged_shards(self):
        commands = ("run m.toml", "compare t.csv --reference median", "run study.toml")
        for number, command in enumerate(f"{start} --trials 50001" for start in commands):
            for shard in (1, 2, 3):
                self.gumshoe(
                    f"{command} --shard {shard}/3 --checkpoint {number}.{shard} --samples s.h5"
                )
            parts = f"{number}.3 {number}.1 {number}.2"
            self.assertEqual(
                self.figures(f"{command} --samples s.h5 --merge {parts}"),
                self.figures(command + " --samples plain.h5"),
            )
            if "study" not in command:
                self.assert_same_trials("plain.h5", "s.h5")

    def test_a_missing_repeated_or_foreign_shard_is_an_error(self):
        command = "run m.toml --trials 1e5"
        for shard in (1, 2, 3):
            self.gumshoe(f"{command} --shard {shard}/3 --checkpoint p{shard}")
        self.gumshoe("run m.toml --trials 2e5 --shard 3/3 --checkpoint longer")
        self.fails(command + " --merge p1 p3", 2, "shard 2/3 is missing")
        self.fails(command + " --merge p1 p2 p3 p2", 2, "repeated")
        self.fails(command + " --merge p1 p2 longer", 2, "another number of shards or trials")
        self.fails(command + " --checkpoint p1", 2, "holds shard 1/3")
        self.fails("run m.toml --shard 1/2 --checkpoint q", 2, "needs --trials")
