"""Runs what the manual shows, page by page, in a scratch folder.

`sh` and `python` blocks are run. A `toml` or `csv` block that opens with `# NAME` is saved as NAME.
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["GUMSHOE_SOURCE"])
PAGES = sorted([*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md"), *SOURCE.glob("scenarios/*/*.md")])
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(os.environ['GUMSHOE_PROGRAM']).parent}:{os.environ['PATH']}",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


class Manual(unittest.TestCase):
    def run_page(self, page, folder):
        (folder / "scenarios").symlink_to(SOURCE / "scenarios")
        ran = 0
        for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
            if kind in ("toml", "csv") and (name := re.match(rf"# (\S+\.{kind})\n", text)):
                (folder / name[1]).write_text(text)
            if kind not in ("sh", "python"):
                continue
            if (
                "mpirun" in text
                and not Path(ENVIRONMENT["GUMSHOE_PROGRAM"]).with_name("libgumshoe_mpi.so").exists()
            ):
                continue
            command = ["bash", "-euo", "pipefail", "-c"] if kind == "sh" else [sys.executable, "-c"]
            # Open MPI does not free all that it allocates.
            leaks = {"ASAN_OPTIONS": "detect_leaks=0"} if "mpirun" in text else {}
            ended = subprocess.run(
                [*command, text],
                cwd=folder,
                env=ENVIRONMENT | leaks,
                capture_output=True,
                check=False,
            )
            self.assertEqual(ended.returncode, 0, text + ended.stderr.decode())
            ran += 1
        return ran

    def test_examples_run(self):
        ran = 0
        for page in PAGES:
            if page.name == "python.md":
                continue  # tests/python runs it, where the module is built
            with self.subTest(page=str(page)), tempfile.TemporaryDirectory() as folder:
                ran += self.run_page(page, Path(folder))
        self.assertGreater(ran, 0)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")

    def test_the_manual_lists_every_code_of_a_finding(self):
        manual = "".join(page.read_text() for page in SOURCE.glob("docs/*.md"))
        sources = [path.read_text() for path in SOURCE.glob("jobs/kinds/**/*.cpp")]
        codes = {
            code
            for text in sources
            for pattern in (r'Level::\w+,\s+"([a-z-]+)",', r'"([a-z]+(?:-[a-z0-9]+)+)",\s')
            for code in re.findall(pattern, text if "Level::" in text else "")
        }
        self.assertLessEqual({"inconsistent", "u-differs", "study"}, codes)
        self.assertEqual([code for code in codes if f"`{code}`" not in manual], [])

    def test_the_readme_lists_every_page(self):
        readme = (SOURCE / "README.md").read_text()
        for page in SOURCE.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", readme)
