"""The owner stays free to choose a licence only while nothing that Reliab needs to run is under the GPL."""

import re
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement


def licences():
    waiting = [Requirement(line) for line in (Path(__file__).parents[1] / "requirements.txt").read_text().split()]
    found = {}
    while waiting:
        about = distribution(waiting.pop().name)
        if about.name not in found:
            classifiers = [text for text in about.metadata.get_all("Classifier", []) if text.startswith("License")]
            stated = about.metadata.get("License-Expression") or " ".join(classifiers)
            found[about.name] = stated or about.metadata.get("License", "")[:200]
            needed = map(Requirement, about.requires or ())
            waiting += [item for item in needed if not item.marker or item.marker.evaluate({"extra": ""})]
    return found


def test_no_run_time_dependency_is_under_the_gpl():
    found = licences()
    assert len(found) > 30
    assert {name: text for name, text in found.items() if re.search(r"(?<!L)GPL|GNU (Affero )?General", text)} == {}
