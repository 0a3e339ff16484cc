"""A finished run is one file, whatever parts it was written in; and its trials have checksums."""

import errno
import shutil
import signal

import h5py
from command import KILL, SOURCE, Command, fault

RUN = "run m.toml --sample-inputs --trials 50003"


class Packing(Command):
    def setUp(self):
        super().setUp()
        self.expected = self.figures(RUN + " --samples plain.h5")

    def assert_whole(self, name="s.h5"):
        self.assert_same_trials("plain.h5", name)
        self.assertEqual(self.figures(f"report {name} --verify"), self.expected)

    def assert_one_file(self):
        self.assertEqual(self.names("*.part-*") + self.names("*.unfinished"), [])
        self.assert_whole()

    def shards(self, count, run=RUN):
        for shard in range(1, count + 1):
            self.gumshoe(f"{run} --samples s.h5 --shard {shard}/{count} --checkpoint c{shard}")
        return f"{run} --samples s.h5 --merge " + " ".join(self.names("c[0-9]*"))

    def damage(self, name, dataset, chunk):
        with h5py.File(self.folder / name) as file:
            offset = file[dataset].id.get_chunk_info(chunk).byte_offset
        content = bytearray((self.folder / name).read_bytes())
        content[offset + 17] ^= 4
        (self.folder / name).write_bytes(content)

    def test_a_copy_outlives_the_next_run(self):
        self.gumshoe(RUN + " --samples s.h5 --checkpoint c")
        self.assert_one_file()
        shutil.copy(self.folder / "s.h5", self.folder / "copy.h5")
        self.gumshoe(RUN + " --samples s.h5 --checkpoint other --seed 2")
        self.assert_whole("copy.h5")
        self.fails(RUN + " --samples s.h5 --checkpoint c", 2, "does not hold its trials either")

    def test_a_finished_command_or_merge_can_be_repeated(self):
        merge = self.shards(3)
        for command in (merge, merge, merge + " --checkpoint whole"):
            self.assertEqual(self.figures(command), self.expected)
            self.assert_one_file()
        self.shards(3)
        self.gumshoe(RUN + " --samples s.h5 --checkpoint whole")
        self.assert_one_file()

    def test_samples_that_are_named_through_a_link(self):
        (self.folder / "scratch").mkdir()
        (self.folder / "s.h5").symlink_to("scratch/real.h5")
        self.gumshoe(RUN + " --samples s.h5 --checkpoint c --keep-parts")
        self.assert_whole()
        self.assert_whole("scratch/real.h5")
        self.gumshoe("pack s.h5")
        self.assertTrue((self.folder / "s.h5").is_symlink())
        self.assertEqual(self.names("scratch/*"), ["real.h5"])
        self.assert_one_file()

    def test_parts_are_kept_on_request_or_past_a_size_with_a_warning(self):
        # Five datasets of 50003 doubles take 0.002 GB.
        for flag, kept in (("-above 0.0021", False), ("-above 0.0019", True), ("", True)):
            command = f"{RUN} --samples s.h5 --checkpoint c --keep-parts{flag}"
            warning = self.finish(self.start(command))[1]
            self.assertEqual("'gumshoe pack s.h5'" in warning, kept)
            self.assertEqual(bool(self.names("s.part-*")), kept)
            self.assert_whole()
        self.fails("report s.h5", 0, "'gumshoe pack s.h5'")
        self.gumshoe("pack s.h5")
        self.assert_one_file()
        self.gumshoe("run m.toml --sample-inputs --trials 7e4 --samples s.h5 --checkpoint c")
        self.assertEqual(len(self.trials("s.h5")["inputs/a"]), 70000)

    def test_kept_parts_are_few_and_never_all_open(self):
        run = "run m.toml --trials 6e5"
        self.expected = self.figures(run + " --samples plain.h5")
        merge = self.shards(70, run)
        self.gumshoe(merge + " --keep-parts", open_files=20)
        self.assertEqual(len(self.names("s.part-*")), 64)
        self.assert_whole()
        self.gumshoe("pack s.h5", open_files=20)
        self.gumshoe(merge)
        self.assert_one_file()

    def test_packing_survives_a_kill_and_a_full_disk(self):
        merge = self.shards(3) + " --checkpoint whole"
        self.fails(merge, 3, "the same command completes the file", file_limit=1_500_000)
        self.finish(self.start(merge, **fault("rename *s.h5", KILL)), -signal.SIGKILL)
        self.gumshoe(merge + " --keep-parts")
        self.fails("pack s.h5", 3, "No space left", **fault("write *.unfinished", errno.ENOSPC))
        self.fails("pack s.h5", 3, "File too large", file_limit=1_500_000)
        self.assertEqual(self.names("*.unfinished"), [])
        for moment in ("write *.unfinished", "rename *s.h5", "remove *.part-*"):
            self.finish(self.start("pack s.h5", **fault(moment, KILL)), -signal.SIGKILL)
            self.assert_whole()
        self.gumshoe("pack s.h5")
        self.assert_one_file()

    def test_a_run_without_a_checkpoint_stays_a_set_if_the_disk_is_full(self):
        self.fails(self.shards(3), 3, "'gumshoe pack s.h5'", file_limit=1_500_000)
        self.assert_whole()

    def test_a_set_of_release_1_is_packed_and_then_extended(self):
        shutil.copytree(SOURCE / "tests/frozen/version-1/set", self.folder / "set")
        shutil.copy(SOURCE / "tests/frozen/version-1/scenario.toml", self.folder)
        self.fails("report set/samples.h5 --verify", 0, "without checksums")
        result = self.figures("report set/samples.h5")
        self.gumshoe("pack set/samples.h5")
        self.assertEqual(self.names("set/*"), ["checkpoint", "samples.h5"])
        self.assertEqual(self.figures("report set/samples.h5"), result)
        for trials in (17000, 30000):
            run = f"run scenario.toml --trials {trials} --samples"
            self.gumshoe(f"{run} plain.h5", GUMSHOE_SIMD="scalar")
            if trials > 17000:
                more = "--checkpoint set/checkpoint"
                self.gumshoe(f"{run} set/samples.h5 {more}", GUMSHOE_SIMD="scalar")
            self.assert_same_trials("plain.h5", "set/samples.h5")

    def test_damaged_trials_show_in_h5py_and_in_a_verified_report(self):
        self.damage("plain.h5", "inputs/b", 2)
        with h5py.File(self.folder / "plain.h5") as file:
            self.assertEqual(len(file["inputs/b"][:16384]), 16384)
            self.assertRaises(OSError, lambda: file["inputs/b"][16384])
        self.gumshoe("report plain.h5")
        self.fails("report plain.h5 --verify", 2, "trials 16385 to 24576 of /inputs/b")
        self.gumshoe("run study.toml --trials 100 --samples study.h5")
        self.gumshoe("report study.h5 --verify")
        self.damage("study.h5", "study/inputs.a.u", 0)
        self.fails("report study.h5 --verify", 2, "damaged")

    def test_a_damaged_part_is_not_packed(self):
        self.gumshoe(RUN + " --samples s.h5 --checkpoint c --keep-parts")
        part = self.names("s.part-*")[0]
        self.damage(part, "outputs/z", 0)
        self.assertRaises(OSError, self.trials, "s.h5")
        for command in ("report s.h5 --verify", "pack s.h5"):
            self.fails(command, 2, f"of /outputs/z in './{part}' are damaged")
        self.assertEqual(self.names("s.part-*"), [part])

    def test_hdf5_accepts_the_checksums_of_extreme_bytes(self):
        # All zeros, and words that sum to multiples of 65535: HDF5 tells those two sums apart.
        model = "[inputs]\nx = { value = 0.0, u = 1.0 }\n[model]\nzero = 'abs(x) * 0'\n"
        ones = "ones = 'zero + 3.23786e-319'\n"  # the bits 0xffff
        (self.folder / "e.toml").write_text(model + ones + "nan = 'sqrt(x)'\n")
        self.gumshoe("run e.toml --trials 9000 --samples e.h5")
        trials = self.trials("e.h5")
        self.assertEqual(trials["outputs/zero"].tobytes(), bytes(72000))
        self.assertEqual(trials["outputs/ones"].tobytes(), (b"\xff\xff" + bytes(6)) * 9000)
