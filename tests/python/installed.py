"""Tries an installation that has only gumshoe and NumPy. scripts/test-wheel runs it."""

import importlib.util
import json
import re
import subprocess
import sys
import warnings
from pathlib import Path

PREFIX = Path(sys.prefix).resolve()
# Of the libraries that the manylinux policy (PEP 600, as auditwheel has it) lets a wheel expect,
# those that have nothing to do with graphics.
MANYLINUX = re.compile(
    r"(ld-linux[\w-]*|lib(anl|atomic|c|dl|expat|gcc_s|m|mvec|nsl|pthread|resolv|rt|stdc\+\+|util|z))"
    r"\.so[.\d]*"
)


def loaded():
    return set(re.findall(r" (/.*\.so[.\d]*)$", Path("/proc/self/maps").read_text(), re.M))


def needed(file):
    listing = subprocess.check_output(["ldd", file], text=True)
    assert "not found" not in listing, listing
    return set(re.findall(r"=> (/.*) \(", listing))


def foreign(libraries):
    paths = {Path(library).resolve() for library in libraries}
    own = {path for path in paths if PREFIX in path.parents or path.parent.name == "lib-dynload"}
    return {path for path in paths - own if not MANYLINUX.fullmatch(path.name)}


def main():
    importlib.import_module("numpy")  # what that loads is not ours to answer for
    before = loaded()
    import gumshoe as gs

    warnings.simplefilter("ignore", gs.RunWarning)
    package = Path(gs.__file__).resolve().parent
    assert PREFIX in package.parents
    assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
    assert not list(package.rglob("*.a")) and not list(package.rglob("*.hpp"))
    assert importlib.util.find_spec("pandas") is None

    # The first converts units, which needs their database.
    for example in ("jcgm100-thermometer", "pcb-28"):
        scenario = gs.examples() / example / "scenario.toml"
        result = gs.run(scenario, trials=10**4, samples="samples.h5")
        command = [PREFIX / "bin/gumshoe", "run", scenario, "--trials", "1e4", "--json", "-"]
        theirs = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        assert result.json | {"run": None} == theirs | {"run": None}
    assert result.tables["results"]["value"][0] == 34.30

    if "--self-contained" in sys.argv:
        libraries = loaded() - before
        for file in [package / "bin/gumshoe", *package.rglob("*.so")]:
            libraries |= needed(file)
        assert any("libhdf5" in library for library in libraries)
        assert foreign(needed("/bin/bash")), "the check must notice a library such as libtinfo"
        assert not foreign(libraries), foreign(libraries)


main()
