"""Rules of the source that no compiler checks."""

import os
import re
import unittest
from pathlib import Path

SOURCE = Path(os.environ["GUMSHOE_SOURCE"])
LOOK_UP = re.compile(
    r'\b(?:json|number|text|flag|items|field)_at\((?:[^()";]|\([^()]*\))*"([^"]*)"'
)


def sources(*folders):
    return {
        path.relative_to(SOURCE): path.read_text()
        for folder in folders
        for path in sorted((SOURCE / folder).rglob("*.?pp"))
    }


def unknown_steps(reader, writers):
    """The steps of the paths that `reader` looks up, for which `writers` has no key."""
    keys = set(re.findall(r'"(\w+)"', LOOK_UP.sub("", writers)))
    keys |= {key + "_se" for key in keys}
    steps = {step for path in LOOK_UP.findall(reader) for step in path.split(".")}
    return {step for step in steps - keys if step[:1].isalpha()}


class Source(unittest.TestCase):
    def test_every_path_into_a_result_has_keys_that_are_written(self):
        """This also covers the look-ups that no test reaches."""
        writers = "".join(sources("jobs/kinds", "jobs/run").values())
        writers += (SOURCE / "jobs/result/finding.cpp").read_text()
        self.assertEqual(unknown_steps('number_at(*at(x), "gum.valeu")', writers), {"valeu"})
        for path, text in sources("jobs").items():
            self.assertEqual(unknown_steps(text, writers), set(), path)

    def test_includes_point_one_way(self):
        for folder, above in {
            "engine": "models|jobs|app",
            "models": "jobs|app",
            "jobs": "app",
            "jobs/read": "jobs/(kinds|report|run)",
            "jobs/result": "jobs/(kinds|report|run)",
            "jobs/kinds": "jobs/(report|run)",
            "jobs/report": "jobs/(kinds|run)|engine|models",
        }.items():
            for path, text in sources(folder).items():
                self.assertNotRegex(text, f'#include "({above})/', path)

    def test_only_the_command_prints_or_catches_signals(self):
        calls = r"\b(std::c(out|err|log)|f?printf|fmt::print|sigaction|std::signal)\b"
        for path, text in sources("engine", "models", "jobs").items():
            if str(path).endswith("xls/isolated.cpp"):
                continue  # it sets the signals of a child process, never those of its host
            self.assertIsNone(re.search(calls, re.sub(r"//.*", "", text)), path)
