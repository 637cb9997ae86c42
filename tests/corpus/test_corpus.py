"""Conversations as people type them. The messages are model-written and model-labelled.

Each was written without sight of the reader, and its figures come from a separate ledger. A step says, edits or
presses something, and may expect `figures`, `never` figures, `words` (patterns) or offers in the order `before`.
With `may_ask`, a question back will do, but never another answer.
"""

import json
import re
from pathlib import Path

import pytest

from tests.figures import shows
from tests.people import World

CASES = [
    pytest.param(json.loads(line), id=f"{file.stem}-{number}")
    for file in sorted(Path(__file__).parent.glob("*.jsonl"))
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1)
]


async def act(user, step):
    if "press" in step:
        return await user.press(f"(?i){step['press']}")
    return await (user.edit(step["edit"]) if "edit" in step else user.say(step["say"]))


@pytest.mark.parametrize("steps", CASES)
async def test_a_conversation(steps):
    user = World().person()
    for step in steps:
        shown = await act(user, step)
        text = "\n".join([shown.text, *shown.labels])
        if step.get("may_ask") and "Cancel" in shown.labels:
            continue
        report = f"{step}\n{text}"
        assert all(shows(text, figure) for figure in step.get("figures", [])), report
        assert not any(shows(text, figure) for figure in step.get("never", [])), report
        assert all(re.search(pattern, text, re.IGNORECASE) for pattern in step.get("words", [])), report
        assert re.search(".*".join(step.get("before", [])), text, re.IGNORECASE | re.DOTALL), report
