import re

import pytest

from evobench.planning.config import AlgorithmEntry, Config, ProblemEntry, PublishedEntry
from evobench.store.layout import Layout
from tests.support import ROOT, cli

PAGES = [ROOT / "README.md", ROOT / "results/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


@pytest.mark.parametrize("options", [[], ["--details"]])
def test_the_page_of_algorithms_is_current(options):
    assert cli("list", "algorithms", *options)[1] in (ROOT / "docs/algorithms.md").read_text()


def test_every_config_key_is_documented():
    page = (ROOT / "docs/configs.md").read_text()
    models = (Config, AlgorithmEntry, ProblemEntry, PublishedEntry, Layout)
    assert [key for model in models for key in model.model_fields if f"`{key}`" not in page] == []
