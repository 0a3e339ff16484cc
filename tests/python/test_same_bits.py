"""Python and the command give one result."""

import csv
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import gumshoe as gs
import h5py
import numpy as np
import pandas as pd
import pytest
from support import MASS, TABLE, command, figures, may_warn

pytestmark = may_warn
PCB = gs.examples() / "pcb-28/results.csv"


@pytest.mark.parametrize(
    ("kind", "example"),
    [
        ("model", "jcgm101-mass"),
        ("comparison", "pcb-28"),
        ("link", "ccem-k8-link"),
        ("study", "birge-test"),
    ],
)
def test_a_scenario_as_a_file_and_as_a_dict(kind, example, tmp_path, monkeypatch):
    path = gs.examples() / example / "scenario.toml"
    expected = command("run", path, "--trials", 2000, "--seed", 2, "--csv", tmp_path)
    result = gs.run(path, trials=2000, seed=2)
    assert result.json["kind"] == kind
    assert figures(result) == figures(expected)

    assert set(result.tables) == {file.stem for file in tmp_path.glob("*.csv")}
    for name, frame in result.tables.items():
        header, *rows = csv.reader((tmp_path / f"{name}.csv").read_text().splitlines())
        assert list(frame.columns) == header
        for cells, texts in zip(frame.to_numpy(dtype=object), rows, strict=True):
            for cell, text in zip(cells, texts, strict=True):
                if isinstance(cell, str):
                    assert text in (cell, f"'{cell}")
                else:
                    assert cell == float(text) if text else pd.isna(cell)

    monkeypatch.chdir(path.parent)
    as_dict = gs.run(tomllib.loads(path.read_text()), trials=2000, seed=2)
    assert figures(as_dict) == figures(expected)


def test_compare_with_each_sort_of_keyword():
    flags = ["--reference", "reml", "--leave-out", "NRC,NARL", "--significance", "0.01"]
    flags += ["--exclude", "en", "--exclude-only-if-inconsistent", "--trials", "2000"]
    keywords = {"reference": "reml", "leave_out": ["NRC", "NARL"], "significance": np.float32(0.01)}
    keywords |= {
        "exclude": "en",
        "exclude_only_if_inconsistent": True,
        "drift": False,
        "keep_parts": False,
        "samples": False,
        "k": None,
    }
    expected = figures(command("compare", PCB, *flags))
    for table in (PCB, pd.read_csv(PCB)):
        assert figures(gs.compare(table, trials=2e3, **keywords)) == expected


def test_link():
    regional = pd.DataFrame({"lab": ["A", "B", "D"], "value": [5.2, 4.7, 5.1], "u": 0.25})
    pd.DataFrame(TABLE).to_csv("cipm.csv", index=False)
    regional.to_csv("regional.csv", index=False)
    expected = command("link", "cipm.csv", "regional.csv", "--lab-correlation=0.8", "--trials=2000")
    from_files = gs.link("cipm.csv", "regional.csv", lab_correlation=0.8, trials=2000)
    assert figures(from_files) == figures(expected)
    from_memory = gs.link(TABLE, regional, lab_correlation=0.8, trials=2000)
    renamed = [re.sub("<(cipm|regional)>", r"\1.csv", line) for line in figures(from_memory)]
    assert renamed == figures(expected)


def test_check():
    path = gs.examples() / "jcgm100-impedance/scenario.toml"
    result = gs.check(path, trials=10**4)
    assert figures(result) == figures(command("check", path, "--trials", 10**4))
    assert len(result.tables["claims"]) > 5


def test_samples_in_memory_and_in_a_file_through_the_stages_of_an_adaptive_run():
    expected = command("run", MASS, "--digits", 1, "--samples", "theirs.h5", "--sample-inputs")
    kept = gs.run(MASS, digits=1, samples=True, sample_inputs=True)
    written = gs.run(MASS, digits=1, samples="ours.h5", sample_inputs=True)
    with h5py.File("theirs.h5") as file:
        stored = {
            name: data[:] for group in ("outputs", "inputs") for name, data in file[group].items()
        }
    for result in (kept, written, gs.report("theirs.h5")):
        assert figures(result) == figures(expected)
        assert set(result.samples) == set(stored)
        for name, trials in stored.items():
            assert result.samples[name].tobytes() == trials.tobytes()


def test_the_samples_of_a_comparison():
    kept = gs.compare(TABLE, trials=1000, samples=True).samples
    stored = gs.compare(TABLE, trials=1000, samples="samples.h5").samples
    assert set(kept) == set(stored)
    assert "comparison propagation/d(A)" in kept
    for name, trials in kept.items():
        np.testing.assert_array_equal(trials, stored[name])


def test_shards():
    for part in (1, 2):
        shard = gs.run(MASS, trials=10**5, shard=(part, 2), checkpoint=f"part{part}")
    with pytest.raises(gs.RunError, match="merge="):
        shard.html()
    merged = gs.run(MASS, trials=10**5, merge=Path().glob("part?"))
    assert figures(merged) == figures(command("run", MASS, "--trials", 10**5))


def test_a_set_of_files_is_packed():
    result = gs.run(MASS, trials=10**4, samples="set.h5", checkpoint="saved", keep_parts=True)
    trials = result.samples["dm"]
    assert list(Path().glob("set*part*"))
    gs.pack("set.h5")
    assert not list(Path().glob("set*part*"))
    np.testing.assert_array_equal(gs.report("set.h5", verify=True).samples["dm"], trials)


@pytest.mark.parametrize("verb", [gs.run, gs.compare, gs.link, gs.check, gs.report])
def test_every_flag_is_a_documented_keyword(verb):
    program = [sys.executable, "-m", "gumshoe", verb.__name__, "--help"]
    flags = set(re.findall(r"^ +--([a-z-]+)", subprocess.check_output(program, text=True), re.M))
    keywords = set(re.findall(r"^ {8}(\w+): ", verb.__doc__, re.M)) - {"progress"}
    assert {flag.replace("-", "_") for flag in flags} - {"help"} == keywords
