import json
import os
import signal
import subprocess
import sys
import textwrap
from contextlib import suppress
from pathlib import Path

import gumshoe as gs
import pytest

SOURCE = Path(__file__).parents[2]
MASS = gs.examples() / "jcgm101-mass/scenario.toml"
TABLE = {"lab": ["A", "B", "C"], "value": [10.1, 9.8, 10.0], "u": [0.2, 0.3, 0.2]}
may_warn = pytest.mark.filterwarnings("ignore::gumshoe.RunWarning")


def command(*arguments):
    """The result that the gumshoe command gives."""
    program = [os.environ["GUMSHOE_PROGRAM"], *map(str, arguments), "--json", "-"]
    ended = subprocess.run(program, capture_output=True, check=False)
    assert ended.returncode == 0, ended.stderr.decode()
    return json.loads(ended.stdout)


def figures(result):
    """All but what may differ between two runs. As text, so that even -0 differs from 0."""
    document = result.json if isinstance(result, gs.Result) else result
    return json.dumps(document | {"run": None}, indent=1).splitlines()


def root_model():
    model = gs.Model()
    model.output("y", gs.sqrt(model.input("x", value=2, u=0.1)) + 1)
    return model


def in_new_python(code):
    """Its output. The time limit only turns a hang into a failure."""
    Path("script.py").write_text(f"MASS = {str(MASS)!r}\n{textwrap.dedent(code)}")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "script.py"], start_new_session=True, **pipes) as child:
        try:
            output, errors = child.communicate(timeout=200)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)  # its own group, with any workers
    assert (child.returncode, errors) == (0, "")
    return output.strip()
