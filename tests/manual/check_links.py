"""Checks that each link of the manual leads to a file and a heading, and that the README lists
every page."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
PAGES = sorted(ROOT.glob("docs/*.md"))


def prose_of(page: Path) -> str:
    return re.sub(r"(?s)```.*?```", "", page.read_text())


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links_of(page: Path) -> Iterator[tuple[Path, str]]:
    """The file and the anchor of each link within the project."""
    for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", prose_of(page)):
        yield (page.parent / name).resolve() if name else page, anchor


def faults() -> Iterator[str]:
    for page in README, *PAGES:
        for target, anchor in links_of(page):
            if not target.exists():
                yield f"{page}: there is no {target}"
            elif anchor and anchor not in anchors_of(target):
                yield f"{page}: {target.name} has no heading #{anchor}"
    listed = {target for target, _ in links_of(README)}
    yield from (f"{README}: no link to {page.name}" for page in PAGES if page not in listed)


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
