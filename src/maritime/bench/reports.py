"""Results as JUnit XML, and as a page to hand to a customer."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from xml.etree import ElementTree

from maritime._support import pages
from maritime._support.files import replacing
from maritime.bench.runner import Result
from maritime.signals import Quantity

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def save_junit(results: Sequence[Result], path: str | os.PathLike[str]) -> None:
    counts, root = Counter(each.verdict for each in results), ElementTree.Element("testsuites")
    totals = {"tests": len(results), "failures": counts["fail"], "skipped": counts["skip"], "errors": 0}
    suite = ElementTree.SubElement(
        root, "testsuite", {"name": "maritime bench"} | {k: str(v) for k, v in totals.items()}
    )
    for each in results:
        case = ElementTree.SubElement(
            suite, "testcase", name=each.case, classname=each.clause, time=str(each.duration_s)
        )
        if tag := {"fail": "failure", "skip": "skipped"}.get(each.verdict):
            ElementTree.SubElement(case, tag, message=each.seen)
        ElementTree.SubElement(case, "system-out").text = f"expected: {each.expected}\nseen: {each.seen}"
    text = _NOT_XML.sub("?", ElementTree.tostring(root, "unicode"))
    with replacing(Path(path)) as draft:
        draft.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n', encoding="utf-8")


def save_report(
    results: Sequence[Result], path: str | os.PathLike[str], *, about: Mapping[str, object] | None = None
) -> None:
    """`about` has lines for the heading, such as the radio's name."""
    groups: dict[str, list[Result]] = {}
    for each in results:
        groups.setdefault(each.case.partition(".")[0], []).append(each)
    pages.save(
        Path(__file__).with_name("report.html"),
        Path(path),
        title="Survey report" if "survey" in groups else "Bench report",
        about={
            **(about or {}),
            "Written": f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC, by maritime {version('maritime')}",
        },
        results=results,
        groups=groups,
        counts=Counter(each.verdict for each in results),
        figures=[
            (each.case, name, Quantity(**figure))
            for each in results
            for name, figure in each.evidence.get("figures", {}).items()
        ],
        plots=[each.evidence["plot"] for each in results if "plot" in each.evidence],
    )
