"""The server's calls, guards and limits."""

import io
import json
import math
import socket
import subprocess
import tempfile
import unittest
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from server import PROGRAM, SOURCE, Server, figures, job, wait_for

COMPARISON = '[comparison]\nresults = "results.csv"\n[run]\ntrials = 1000\n'
SUM = '[inputs]\na = { value = 1, u = 3 }\nb = { value = 2, u = 4 }\n[model]\ny = "a + b"\n'
QUICK = job(SUM + "[run]\ntrials = 1000\n")
# It tells of no progress until its first variant is done.
SILENT = job(SUM + '[study.sweep]\n"run.trials" = [1e14]\n')


class ServerTest(unittest.TestCase):
    flags = ()

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.server = cls.enterClassContext(Server(*cls.flags, folder=cls.folder))

    def tearDown(self):
        """Whatever was refused, it goes on serving."""
        wait_for(lambda: not self.server.jobs())
        status, result = wait_for(
            lambda: (answer := self.server.call("run", QUICK))[0] != 429 and answer
        )
        self.assertEqual((status, result["outputs"]["y"]["gum"]["u"]), (200, 5))

    def refused(self, status, words, body, call="run", **headers):
        given, answer = self.server.call(call, body, **headers)
        self.assertEqual(given, status, answer)
        self.assertIn(words, answer["error"]["message"])
        return answer["error"]


class Calls(ServerTest):
    def test_eight_clients_at_once_each_get_their_own_answer(self):
        def reference(n):
            table = f"lab,value,u\nA{n},{n},1\nB,{n + 5},2\n"
            _, result = self.server.call("run", job(COMPARISON, {"results.csv": table}))
            return result["points"][0]

        with ThreadPoolExecutor(8) as clients:
            for n, point in enumerate(clients.map(reference, range(8))):
                self.assertEqual(point["labs"][0]["lab"], f"A{n}")
                self.assertAlmostEqual(point["references"][0]["value"], n + 1, 12)
                self.assertAlmostEqual(point["references"][0]["u"], math.sqrt(0.8), 12)

    def test_an_adaptive_run_has_the_bits_of_the_command(self):
        path = SOURCE / "scenarios/jcgm101-mass/scenario.toml"
        expected = json.loads(subprocess.check_output([PROGRAM, "run", path, "--json", "-"]))
        _, result = self.server.call("run", job(path.read_text()))
        self.assertEqual(figures(result), figures(expected))

    def test_an_evaluation_gives_a_draft_and_then_the_outcome(self):
        lines = self.server.ask("POST", "/api/evaluate", job(SUM)).body.splitlines()
        self.assertIn("<h1>", json.loads(lines[0])["draft"]["html"])
        result = json.loads(json.loads(lines[-1])["outcome"]["json"])
        self.assertEqual(figures(result), figures(self.server.call("run", job(SUM))[1]))

    def test_a_draft_leaves_out_only_a_slow_procedure_simulation(self):
        rows = ", ".join(f"{{ lab = 'L{n}', value = {n}, u = 1 }}" for n in range(3))
        for reference, simulated in (("mean", True), ("weighted-median", False)):
            scenario = f"[run]\ntrials = 3e4\n[comparison]\nreference = '{reference}'\n"
            asked = job(f"{scenario}results = [{rows}]")
            lines = self.server.ask("POST", "/api/evaluate", asked).body.splitlines()
            self.assertEqual("Procedure" in json.loads(lines[0])["draft"]["html"], simulated)
            self.assertIn("Procedure", json.loads(lines[-1])["outcome"]["html"])

    def test_bad_input_names_its_place(self):
        error = self.refused(400, "inputs.b", job(SUM.replace("u = 4", "u = -4")))
        self.assertEqual((error["file"], error["line"]), ("scenario.toml", 3))
        table = "lab,value,u\nA,1,1\nB,2,-1\nC,3,1\n"
        error = self.refused(400, "-1", job(COMPARISON, {"results.csv": table}))
        self.assertEqual((error["file"], error["line"]), ("results.csv", 3))

    def test_malformed_requests(self):
        for words, body in [
            ("not a JSON object", b"scenario=1"),
            ("not a JSON object", b'{"scenario": "\xff"}'),
            ("not a JSON object", b""),
            ("nested too deeply", b"[" * 100_000),
            ("needs 'scenario'", {"scenario": 1}),
            ("Did you mean 'files'", {"scenario": SUM, "file": {}}),
            ("base64", {"scenario": SUM, "files": ["a.csv"]}),
            ("not in base64", {"scenario": SUM, "files": {"a.csv": "lab,value"}}),
            ("two files", job(SUM, {"a.csv": "1", "./a.csv": "2"})),
            ("own name", job(SUM, {"scenario.toml": "title = 'other'"})),
        ]:
            with self.subTest(words):
                self.refused(400, words, body)
        self.refused(400, "no call", {}, call="walk")

    def test_a_job_reads_only_what_was_sent_and_writes_nothing(self):
        table = self.folder / "results.csv"
        table.write_text("lab,value,u\nA,1,1\nB,2,1\n")
        for name in ("results.csv", str(table), f"../{self.folder.name}/results.csv"):
            self.refused(400, "no file of this name", job(COMPARISON.replace("results.csv", name)))
        self.assertEqual(self.server.call("run", QUICK)[0], 200)
        self.assertEqual(list(self.folder.iterdir()), [table])

    def test_an_archive_holds_its_files_and_none_outside_its_folder(self):
        files = {"a/ü.csv": "x\0\xff" * 1000, "b": "", "c": "1", "d": "12"}
        answer = self.server.ask("POST", "/api/archive", job("", files))
        with zipfile.ZipFile(io.BytesIO(answer.body)) as archive:
            self.assertEqual({n: archive.read(n).decode() for n in archive.namelist()}, files)
        for name in ("../a", "/a", "a/../../b", "..\\a", ""):
            self.refused(400, "cannot name a file", job("", {name: ""}), call="archive")

    def test_every_shipped_example_comes_with_its_files(self):
        _, catalogue = self.server.call("catalogue", {})
        root = SOURCE / "scenarios"
        shipped = {str(path.relative_to(root)) for path in root.rglob("*.toml")}
        self.assertEqual({example["name"] for example in catalogue["examples"]}, shipped)
        for name, text in catalogue["files"].items():
            self.assertEqual(text.encode(), (root / name).read_bytes())
        for example in catalogue["examples"]:
            files = {name: catalogue["files"][name] for name in example["files"]}
            request = job(catalogue["files"][example["name"]], files) | {"name": example["name"]}
            # Input is read in full before the first line, whatever that is.
            with self.server.send("POST", "/api/evaluate", request).getresponse() as answer:
                self.assertNotIn("error", json.loads(answer.readline()), example["name"])

    def test_every_form_of_every_distribution_is_drawn(self):
        usual = {"value": 5, "k": 2, "dof": 9, "lower": 4, "upper": 7, "mode": 5, "slack": 0.1}
        scenarios = [
            f'outputs = ["x"]\n[model]\n[inputs.x]\ndistribution = "{shape["name"]}"\n'
            + "".join(f"{key} = {usual.get(key, 0.5)}\n" for key in form)
            for shape in self.server.call("catalogue", {})[1]["distributions"]
            for form in shape["forms"]
        ]
        _, sketches = self.server.call("sketch", {"scenarios": scenarios})
        for scenario, sketch in zip(scenarios, sketches, strict=True):
            self.assertEqual(max(sketch.get("heights", [0])), 1, (scenario, sketch))
            if '"rectangular"' in scenario:
                # A bar has 8300 trials, so 1.1 % of noise; 10 % is ±4.5 standard errors.
                self.assertGreater(min(sketch["heights"]), 0.9)


class Guards(ServerTest):
    flags = ("--allow-host", "proxy.example")

    def test_one_line_with_a_new_token_and_a_clean_end(self):
        with Server(stderr=subprocess.PIPE) as other:
            self.assertNotEqual(other.token, self.server.token)
            self.assertGreaterEqual(len(other.token), 32)
        self.assertEqual((other.rest_of_output, other.messages), ("", ""))
        self.assertEqual(other.process.returncode, 0)

    def test_another_address_is_served_with_a_word_on_tls(self):
        with Server("--host", "127.0.0.2", stderr=subprocess.PIPE) as other:
            self.assertEqual(other.host, "127.0.0.2")
            self.assertEqual(other.call("run", QUICK)[0], 200)
            self.assertEqual(other.call("run", QUICK, Host="other.example")[0], 403)
        self.assertRegex(other.messages, "no TLS.*proxy")

    def test_it_listens_on_loopback_alone_and_shares_no_port(self):
        sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
        port = f":{self.server.port:04X}"
        listening = [s[1] for s in sockets if s[1].endswith(port) and s[3] == "0A"]
        self.assertEqual(listening, ["0100007F" + port])
        second = [PROGRAM, "serve", "--no-browser", "--port", str(self.server.port)]
        ended = subprocess.run(second, capture_output=True, text=True, timeout=60, check=False)
        self.assertEqual(ended.returncode, 3)
        self.assertIn("in use", ended.stderr)

    def test_the_token(self):
        token = self.server.token
        for wrong in (None, "Bearer ", f"Bearer {token[:-1]}", f"Bearer {token[:-1]}g", token):
            self.refused(401, "token", QUICK, Authorization=wrong)
        self.refused(401, "token", QUICK, call=f"run?token={token}", Authorization=None)
        for path, status in {"/": 401, "/?token=1": 401, f"/?token={token}": 200}.items():
            self.assertEqual(self.server.ask("GET", path, Authorization=None).status, status)

    def test_host_and_origin(self):
        port = self.server.port
        for host in (f"other.example:{port}", "127.0.0.1.example", "localhost:1@other.example", ""):
            self.refused(403, "name", QUICK, Host=host)
            self.assertEqual(self.server.ask("GET", "/main.js", Host=host).status, 403)
        for origin in ("http://other.example", "null", f"http://127.0.0.1:{port + 1}"):
            self.refused(403, "another site", QUICK, Origin=origin)
        for headers in (
            {"Origin": f"http://127.0.0.1:{port}"},
            {"Host": "localhost:8000", "Origin": "http://localhost:8000"},
            {"Host": "proxy.example", "Origin": "https://proxy.example"},
        ):
            self.assertEqual(self.server.call("run", QUICK, **headers)[0], 200)

    def test_every_answer_has_the_policy(self):
        for method, path, status in [
            ("GET", "/", 200),
            ("GET", "/main.js", 200),
            ("GET", "/../serve.cpp", 404),
            ("POST", "/api/run", 400),
            ("OPTIONS", "/api/run", 405),
        ]:
            answer = self.server.ask(method, path)
            self.assertEqual(answer.status, status)
            policy = answer.getheader("Content-Security-Policy")
            self.assertIn("default-src 'none'", policy)
            self.assertNotRegex(policy, r"unsafe|\*|http")
            self.assertIsNone(answer.getheader("Access-Control-Allow-Origin"))

    def test_idle_connections_hold_up_nobody(self):
        for _ in range(20):
            idle = self.enterContext(socket.create_connection(("127.0.0.1", self.server.port)))
            idle.sendall(b"GET / HT")
        self.assertEqual(self.server.call("run", QUICK)[0], 200)


class Limits(ServerTest):
    flags = ("--max-body", "1", "--max-jobs", "2", "--max-memory", "128")

    def test_the_body(self):
        self.refused(413, "1 MiB", job(SUM + "#" * 3_000_000))
        self.refused(413, "1 MiB", iter([b" " * 100_000] * 30))
        self.refused(413, "1 MiB", b"", Content_Length=str(10**12))
        self.refused(415, "compressed", QUICK, Content_Encoding="gzip")
        long = job(QUICK["scenario"] + "#" * 900_000)
        form = "application/x-www-form-urlencoded"  # what curl says unless it is told
        self.assertEqual(self.server.call("run", long, Content_Type=form)[0], 200)

    def test_the_headers(self):
        self.refused(431, "headers", QUICK, **{f"X_{n}": "x" * 100 for n in range(1000)})

    def test_the_trials(self):
        error = self.refused(400, "limit of 1000000000", job(SUM + "[run]\ntrials = 1e13\n"))
        self.assertEqual(error["line"], 7)

    def test_the_memory(self):
        outputs = "".join(f'y{n} = "a * sin({n} + b)"\n' for n in range(19_000))
        status, answer = self.server.call("run", job(SUM + outputs + "[run]\ntrials = 1e5\n"))
        # A thread or a sanitizer that finds no memory ends the process, and that is a 500.
        self.assertIn(status, (400, 500))
        self.assertIn("limit of 128 MiB", answer["error"]["message"])

    def test_threads_that_a_scenario_asks_for_take_no_memory(self):
        request = job(SUM + "[run]\ntrials = 1e6\nthreads = 1024\n")
        self.assertLessEqual(self.server.call("run", request)[1]["run"]["threads"], 2)

    def test_the_jobs_at_once_and_that_hanging_up_ends_a_job(self):
        clients = [self.server.send("POST", f"/api/{c}", SILENT) for c in ("run", "evaluate")]
        wait_for(lambda: len(self.server.jobs()) == 2)
        self.refused(429, "jobs at once", QUICK)
        self.assertEqual(self.server.ask("GET", "/").status, 200)
        for client in clients:
            client.close()

    def test_the_time(self):
        with Server("--max-seconds", "1") as server:
            status, answer = server.call("run", SILENT)
            self.assertEqual(status, 400)
            self.assertIn("longer than this server's limit of 1 s", answer["error"]["message"])
            wait_for(lambda: not server.jobs())
            self.assertEqual(server.ask("GET", "/").status, 200)

    def test_a_job_that_cannot_finish_in_time_is_refused_from_its_progress(self):
        terms = " + ".join(f"sin(a + {n})" for n in range(3000))
        with Server("--max-seconds", "60") as server:
            _, answer = server.call("run", job(SUM.replace("a + b", terms) + "[run]\ntrials = 1e9"))
        self.assertIn("would take about", answer["error"]["message"])
