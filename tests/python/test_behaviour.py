"""What Python's users expect: exceptions, pickles, notebooks, progress and Ctrl-C."""

import html
import io
import json
import os
import pickle
import re
import signal
import sys
import threading
from pathlib import Path

import gumshoe as gs
import numpy as np
import pytest
from gumshoe import _memory, _progress
from support import MASS, SOURCE, TABLE, figures, in_new_python, may_warn, root_model

FOR_EVER = 1e14


def test_an_error_has_its_place_and_survives_a_pickle():
    Path("bad.toml").write_text('[inputs]\nx = { value = 1, u = -1 }\n[model]\ny = "x"\n')
    with pytest.raises(ValueError, match="bad.toml:2: inputs.x.u is -1") as caught:
        gs.run("bad.toml")
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error) is gs.InputError
    assert (error.file, error.line, error.key) == ("bad.toml", 2, "inputs.x.u")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"refrence": "reml"}, "Did you mean 'reference'"),
        ({"reference": "best"}, "the keyword reference="),
        ({"trials": -5}, "trials"),
        ({"seed": False}, "seed"),
        ({"leave_out": ["A,B"]}, "has a comma"),
        ({"sample_inputs": True}, "the keyword samples="),
        ({"shard": (0, 2), "checkpoint": "part"}, "I of --shard"),
        ({"shard": (1, 2), "checkpoint": "part", "html": "r.html"}, "a shard has no results"),
        ({"checkpoint": "part", "checkpoint_every": -1}, "zero or positive"),
        ({"samples": True, "checkpoint": "part"}, "checkpoint"),
        ({"json": "no/such/folder.json"}, "no/such"),
        ({"samples": True, "trials": FOR_EVER}, 'Write the samples to a file with samples="'),
    ],
)
def test_a_bad_keyword_is_refused(keywords, message):
    with pytest.raises(gs.InputError, match=message):
        gs.compare(TABLE, **keywords)


def test_a_container_limits_the_memory_for_samples():
    for name, text in {
        "proc/meminfo": "MemAvailable:  8000 kB\n",
        "proc/self/status": "VmRSS:\t1000 kB\n",
        "proc/self/cgroup": "0::/batch/job\n",
        "sys/fs/cgroup/batch/job/memory.max": "max\n",
        "sys/fs/cgroup/batch/memory.max": f"{5000 * 1024}\n",
    }.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    assert _memory.spare_bytes(Path()) == 3000 * 1024


def test_files_are_written_and_no_input_is_replaced():
    Path("model.toml").write_text(root_model().toml())
    result = gs.run("model.toml", trials=1000, json="r.json", html=Path("r.html"), csv="tables")
    assert json.loads(Path("r.json").read_text()) == result.json
    assert Path("r.html").read_text() == result.html()
    assert Path("tables/budget.csv").exists()
    with pytest.raises(gs.InputError, match="model.toml"):
        gs.run("model.toml", json="model.toml")
    assert Path("model.toml").read_text() == root_model().toml()


def test_samples_are_never_those_of_another_run():
    first = gs.run(root_model(), trials=1000, samples="samples.h5")
    gs.run(root_model(), trials=1000, samples="samples.h5", seed=2)
    with pytest.raises(gs.InputError, match="replaced"):
        first.samples["y"]
    with pytest.raises(AttributeError, match="samples=True"):
        gs.run(root_model(), trials=1000).samples["y"]


@may_warn
def test_a_pickled_result_is_whole():
    result = gs.compare(TABLE | {"value": [1, None, 2]}, trials=1000, samples=True, full=True)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.json, str(copy), copy.html()) == (result.json, result.text(True), result.html())
    assert copy.tables["doe"].equals(result.tables["doe"])
    assert (str(copy.warnings[0]), copy.warnings[0].line) == (result.json["warnings"][0], 3)
    np.testing.assert_equal(copy.samples, result.samples)


def test_a_notebook_gets_the_report_in_a_frame():
    result = gs.compare(TABLE, trials=1000, title='"R&D" <b>')
    page = re.fullmatch(r'<iframe [^<]* srcdoc="([^"]*)"></iframe>', result._repr_html_())[1]
    assert html.unescape(page).replace("about:srcdoc", "") == result.html()


def test_pandas_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    results = gs.compare(TABLE, trials=1000).tables["results"]
    assert isinstance(results, dict)
    assert results["value"].tolist() == TABLE["value"]


def test_progress_is_reported_and_an_exception_in_it_stops_the_run():
    seen = []

    def watch(now):
        seen.append(now)
        if len(seen) == 2:
            raise LookupError

    with pytest.raises(LookupError):
        gs.run(MASS, trials=FOR_EVER, progress=watch)
    assert seen[0].done <= seen[1].done < seen[1].total == FOR_EVER


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_the_bar_is_for_a_terminal_and_ctrl_c_clears_it(on_a_terminal, monkeypatch):
    drawn = threading.Event()

    class Screen(io.StringIO):
        def isatty(self):
            return on_a_terminal

        def flush(self):
            drawn.set()

    def press_ctrl_c():
        """It could not run if the job held the GIL."""
        drawn.wait(100 if on_a_terminal else 0.4)
        os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(sys, "stderr", screen := Screen())
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=press_ctrl_c).start()
        gs.run(MASS, trials=FOR_EVER)
    signal.signal(signal.SIGINT, before)
    assert re.fullmatch(
        r"(\r\.+ +0 % of 1e\+14.*)+\r +\r" if on_a_terminal else "", screen.getvalue()
    )


def test_ctrl_c_does_not_wait_for_a_job_that_is_still_reading():
    """The job is held up by a pipe. Once let go, it must leave no file behind."""
    code = """
        import atexit, os, signal, threading
        atexit.register(lambda: print(sorted(os.listdir())))  # after the job has ended
        import gumshoe as gs

        def press_ctrl_c():
            global pipe
            pipe = open("table.csv", "w")
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.mkfifo("table.csv")
        try:
            threading.Thread(target=press_ctrl_c).start()
            gs.compare("table.csv", trials=1000, json="r.json", checkpoint="saved.ckpt")
        except KeyboardInterrupt:
            with pipe:
                pipe.write("lab,value,u\\nA,1,1\\nB,2,1\\n")
    """
    assert in_new_python(code) == "['script.py', 'table.csv']"


def test_an_interrupted_run_is_saved_and_resumes():
    done = []

    def interrupt(now):
        done.append(now.done)
        raise KeyboardInterrupt

    for _ in range(2):
        with pytest.raises(KeyboardInterrupt, match="saved.ckpt"):
            gs.run(MASS, trials=FOR_EVER, checkpoint="saved.ckpt", progress=interrupt)
    assert done[1] > done[0]
    assert Path("saved.ckpt").exists()


def test_numpy_numbers_are_numbers_in_a_dict():
    inputs = {"x": {"value": np.int64(2), "u": np.float32(0.1), "dof": None}}
    result = gs.run({"inputs": inputs, "model": {"y": "sqrt(x) + 1"}}, trials=np.int64(1000))
    assert figures(result) == figures(gs.run(root_model(), trials=1000))


def test_pip_names_every_library_that_the_setup_installs():
    needed = re.search(r"^packages=\((.*?)\)", (SOURCE / "scripts/setup").read_text(), re.M | re.S)
    libraries = {name for name in needed[1].split() if name.endswith("-dev")} - {"libopenmpi-dev"}
    named = re.findall(r"([\w.+-]+-dev)=", (SOURCE / "python/Requirements.cmake").read_text())
    assert libraries - set(named) == set()
