import re

import pytest

from maritime.procedures.station import diagrams

from support import ROOT, SHARED, needs_shared

CONFORMANCE = (ROOT / "docs/conformance.md").read_text(encoding="utf-8")


def test_the_manuals_diagrams_are_those_of_the_tables():
    assert (ROOT / "docs/states.md").read_text(encoding="utf-8").strip() == diagrams.page(), "run tools/diagrams"


@pytest.mark.parametrize("procedure", diagrams.TITLES)
def test_every_state_can_be_entered(procedure):
    left = {state for rule in procedure.TABLE for state in rule.states} | set(procedure.ENGAGED)
    assert left <= {"idle", *(rule.then for rule in procedure.TABLE)}


def test_each_test_that_the_conformance_page_names_exists():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", CONFORMANCE) if f"def {name}" not in source] == []


@needs_shared
def test_the_conformance_page_has_every_clause():
    text = (SHARED / "standards/M.541-11-dsc-procedures.txt").read_text(encoding="utf-8")
    clauses = set(re.findall(r"^A[1-6]-[0-9.]*[0-9]", text, re.MULTILINE))
    leaves = {clause for clause in clauses if not any(other.startswith(f"{clause}.") for other in clauses)}
    assert leaves - set(re.findall(r"A[1-6]-[0-9.]*[0-9]", CONFORMANCE)) == set()
