"""The examples of docs/python.md, which assert what they show."""

import re


def test_the_examples_run(datasets):
    page = (datasets.parent / "docs" / "python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) > 5
    exec("\n".join(examples), {})
