"""Runs docs/python.md as one script. A `text` block is what the block before it prints."""

import re

from support import SOURCE, may_warn


@may_warn
def test_the_page_prints_what_it_shows(capsys):
    page = (SOURCE / "docs/python.md").read_text()
    blocks = re.findall(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", page, re.M | re.S)
    assert len(blocks) == page.count("```python") > 0
    names = {}
    for code, shown in blocks:
        exec(code, names)
        assert capsys.readouterr().out == shown
