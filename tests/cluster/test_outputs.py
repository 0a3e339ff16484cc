"""What writing an output may do to the files, links and runs that are already there."""

import errno
import json
import os
import signal
import struct
import subprocess
import zipfile

import h5py
from command import MODEL, PROGRAM, STALL, TABLE, Command, fault

RUN = "run m.toml --trials 2e4"
ENDLESS = "run m.toml --trials 1e13 --threads 1"


class Outputs(Command):
    def test_no_output_replaces_a_scenario_a_table_or_stored_work(self):
        self.gumshoe(RUN + " --checkpoint saved --samples s.h5 --keep-parts")
        (self.folder / "plain").write_text(MODEL)
        (self.folder / "data.txt").write_text(TABLE.replace(",", "\t"), encoding="utf-16")
        (self.folder / "alias").symlink_to("study.toml")
        with zipfile.ZipFile(self.folder / "book", "w") as book:
            book.writestr("xl/workbook.xml", "")
        with h5py.File(self.folder / "own.h5", "w") as file:
            file["x"] = [1.0]
        kinds = {
            "study.toml": "a scenario",
            "plain": "a scenario",
            "alias": "a scenario",
            "t.csv": "a table",
            "data.txt": "a table",
            "book": "a table",
            "saved": "the checkpoint of another run",
            "own.h5": "an HDF5 file",
            self.names("s.part-*")[0]: "a part",
        }
        before = {name: (self.folder / name).read_bytes() for name in self.names("*")}
        for name, kind in kinds.items():
            for flag in ("--json", "--html", "--samples"):
                self.fails(f"{ENDLESS} {flag} {name}", 2, f"overwrite {name}, which is {kind}")
            self.fails(f"{ENDLESS} --checkpoint {name}", 2, "cannot use the checkpoint")
        self.fails(ENDLESS + " --json s.h5", 2, "the samples of a run")
        claims = MODEL + '[[claims]]\nfigure = "outputs.y.gum.value"\npublished = "2.14"\n'
        (self.folder / "b.toml").write_text(claims)
        self.fails("check --json m.toml b.toml", 2, "overwrite m.toml, which is a scenario")
        for name, content in before.items():
            self.assertEqual((self.folder / name).read_bytes(), content, name)

    def test_csv_leaves_a_users_table_of_the_same_name(self):
        table = "point,lab,loop,date,value,u\n1,A,1,2020-01-01,1.0,0.5\n"
        for name, command in (("results", "compare t.csv"), ("study", "run study.toml")):
            (self.folder / f"{name}.csv").write_text(table)
            self.fails(command + " --trials 1e13 --csv .", 2, "a table that gumshoe did not write")
            self.assertEqual((self.folder / f"{name}.csv").read_text(), table)

    def test_csv_leaves_a_table_that_only_resembles_its_own(self):
        command = "run study.toml --trials 100 --csv ."
        self.gumshoe(command)
        own = (self.folder / "study.csv").read_bytes()
        edited = [own.replace(b"\n", b"\r\n"), b"\xef\xbb\xbf" + own]
        for table in [b"Temp.degC,R\n20,1\n", b"No.,x\n1,2\n", b"10.1,10.2,10.4", *edited]:
            (self.folder / "study.csv").write_bytes(table)
            self.fails(command, 2, "a table that gumshoe did not write")
            self.assertEqual((self.folder / "study.csv").read_bytes(), table)

    def test_earlier_outputs_are_replaced(self):
        (self.folder / "s2.toml").write_text(MODEL + '[study]\nsweep."inputs.b.u" = [0.1, 0.2]\n')
        commands = [
            "run m.toml",
            "compare t.csv",
            "compare other.csv --reference reml --bilateral none",
            "link t.csv other.csv --lab-correlation 0.5",
            "run study.toml",
            "run s2.toml",
        ]
        for seed, command in enumerate(commands * 2):
            # A result is one's own under any name.
            self.gumshoe(
                f"{command} --trials 100 --seed {seed} --json r.toml --html r.csv --csv d "
                "--samples s.h5"
            )
            self.assertEqual(json.loads((self.folder / "r.toml").read_text())["run"]["seed"], seed)

    def test_a_replaced_file_keeps_its_mode(self):
        command = RUN + " --json r.json --html r.html --csv . --samples s.h5"
        names = ["r.json", "r.html", "outputs.csv", "s.h5", "c"]
        self.gumshoe(command + " --checkpoint c")
        for mode, more in ((0o600, " --checkpoint c"), (0o664, ""), (0o640, " --checkpoint c2")):
            for name in names:
                (self.folder / name).chmod(mode)
            self.gumshoe(command + more + " --keep-parts")
            for name in names + self.names("s.part-*"):
                self.assertEqual((self.folder / name).stat().st_mode & 0o777, mode, name)

    def test_a_replaced_file_keeps_its_access_list_and_its_owner(self):
        self.gumshoe(RUN + " --json r.json")
        path, name = self.folder / "r.json", "system.posix_acl_access"
        # Linux's form: a version, then tag, rights and id. User 4321 may read, and the group not.
        entries = ((0x01, 6, -1), (0x02, 4, 4321), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1))
        access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *one) for one in entries)
        try:
            os.setxattr(path, name, access)
        except OSError as error:
            self.skipTest(f"no access lists here: {error}")
        if os.geteuid() == 0:
            os.chown(path, 1234, 5678)
        old = path.stat()
        self.gumshoe(RUN + " --json r.json")
        new = path.stat()
        self.assertNotEqual(new.st_ino, old.st_ino)
        self.assertEqual(os.getxattr(path, name), access)
        self.assertEqual((new.st_uid, new.st_gid), (old.st_uid, old.st_gid))

    def test_standard_output_is_added_to_and_its_link_stays(self):
        link = self.folder / "stdout"
        link.symlink_to("/proc/self/fd/1")  # a stand-in, so that a fault cannot harm /dev
        for mode in "aw":
            log = self.folder / f"{mode}.log"
            with log.open(mode) as file:
                for flag in ("--html", "--html", "--json"):
                    print("next", file=file, flush=True)
                    command = [PROGRAM, *RUN.split(), flag, "stdout"]
                    subprocess.run(command, cwd=self.folder, stdout=file, check=True)
            self.assertTrue(link.is_symlink())
            nothing, first, second, result = log.read_text().split("next\n")
            self.assertEqual(nothing, "")
            self.assertTrue(first.endswith("</html>\n") and second.endswith("</html>\n"))
            self.assertEqual(json.loads(result)["kind"], "model")
        self.fails(RUN + " --samples stdout", 2, "must be an ordinary file")

    def test_a_link_to_no_file_yet_stays_a_link(self):
        (self.folder / "r.json").symlink_to("real.json")
        self.gumshoe(RUN + " --json r.json")
        self.assertTrue((self.folder / "r.json").is_symlink())
        self.assertIn("gumshoe-result", (self.folder / "real.json").read_text())

    def test_a_failed_close_is_a_failed_write(self):
        quota = fault("close *.unfinished", errno.EDQUOT)
        for flag, name in (
            ("--json r", "r"),
            ("--html h", "h"),
            ("--csv d", "d/outputs.csv"),
            ("--samples s.h5", "s.h5"),
            ("--checkpoint c", "c"),
        ):
            self.gumshoe(f"{RUN} {flag}")
            before = (self.folder / name).read_bytes()
            self.fails(f"run m.toml --trials 3e4 {flag}", 3, "Disk quota exceeded", **quota)
            self.assertEqual((self.folder / name).read_bytes(), before)
        self.assertEqual(self.names("**/*.unfinished"), [])
        self.fails(RUN, 3, "standard output: Disk quota", **fault("close pipe:*", errno.EDQUOT))

    def test_two_runs_cannot_share_a_checkpoint_or_samples(self):
        # A study stores no trials, so this one needs no room. It is held still once it has saved.
        first = self.start("run study.toml --trials 1e13 --threads 1 --checkpoint c --samples s.h5")
        self.wait_for("c", first)
        first.send_signal(signal.SIGSTOP)
        (self.folder / "alias").symlink_to("c")
        self.fails(RUN + " --checkpoint alias", 2, "another run is using the checkpoint")
        for more in ("", " --shard 1/2 --checkpoint p"):
            self.fails(RUN + " --samples s.h5" + more, 2, "another run is using the samples")
        first.kill()
        self.finish(first, -signal.SIGKILL)
        (self.folder / "c").unlink()
        self.gumshoe(RUN + " --checkpoint c --samples s.h5")
        self.assertEqual(self.names(".*"), [])

    def test_shards_share_their_samples_but_not_with_a_merge(self):
        shard = "run study.toml --samples s.h5 --trials {} --shard {}/2 --checkpoint {}"
        first = self.start(shard.format("1e13 --threads 1", 1, "long"))
        self.wait_for("long", first)
        first.send_signal(signal.SIGSTOP)
        for number in (1, 2):
            self.gumshoe(shard.format(100, number, f"p{number}"))
        merge = "run study.toml --samples s.h5 --trials 100 --merge p1 p2"
        self.fails(merge, 2, "another run is using the samples")

    def test_a_file_system_without_locks_gets_a_warning(self):
        self.fails(RUN + " --checkpoint c", 0, "has no locks", **fault("lock *", errno.ENOSYS))
        self.assertEqual(self.names(".*"), [])

    def test_ctrl_c_ends_a_wait_for_a_pipe_and_the_other_files_are_written(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start(RUN + " --json pipe --html r.html")
        process.stdout.readline()  # the run is over
        process.send_signal(signal.SIGINT)
        self.assertIn("'pipe': interrupted by SIGINT", self.finish(process, 3)[1])
        self.assertIn("</html>", (self.folder / "r.html").read_text())

    def test_ctrl_c_ends_a_wait_for_the_reader_of_standard_output(self):
        process = self.start("compare t.csv --trials 100 --json - --html r.html", pipe_size=4096)
        os.read(process.stdout.fileno(), 1)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(300), 3)
        self.assertIn("</html>", (self.folder / "r.html").read_text())

    def test_a_second_ctrl_c_ends_a_run_whose_disk_hangs_and_the_old_file_stays(self):
        (self.folder / "r.json").write_text(old := self.gumshoe(RUN + " --seed 5 --json -"))
        process = self.start(RUN + " --json r.json", **fault("rename *r.json", STALL))
        self.assertEqual(process.stderr.readline(), "stalled\n")
        process.send_signal(signal.SIGINT)
        self.assertIn("Ctrl-C again ends it at once", process.stderr.readline())
        process.send_signal(signal.SIGINT)
        self.assertIn("interrupted by SIGINT", self.finish(process, 3)[1])
        self.assertEqual((self.folder / "r.json").read_text(), old)

    def test_ctrl_c_ends_the_setting_up_of_a_large_model(self):
        names = [f"x{i}" for i in range(4000)]
        inputs = "".join(f"{name} = {{ value = 1.0, u = 0.1 }}\n" for name in names)
        (self.folder / "big.toml").write_text(
            f"[inputs]\n{inputs}[model]\ny = 'x0 + x3999'\n"
            f"[[correlations]]\ninputs = {names}\nr = 0.3\n"
        )
        process = self.start("run big.toml --checkpoint c --trials 1e13")
        self.wait_for(".c.gumshoe-lock", process)
        process.send_signal(signal.SIGINT)
        self.assertIn("interrupted by SIGINT", self.finish(process, 3)[1])
        self.assertEqual(self.names("c"), [])  # it never came to a trial
