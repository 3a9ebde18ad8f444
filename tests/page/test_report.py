"""The report, as text and in a real browser."""

import json
import shutil
from pathlib import Path

import pytest

import reachdiam
from tests.oracle import random_graph

BUILD = Path(__file__).parents[2] / "examples" / "build.csv"
MARKUP = [
    "<script>document.title='run'</script>",
    '"><img src=x>',
    "</style>{{ 7*7 }}",
    "a&amp;b",
    "w" * 5000,
]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("there is no Chromium")
    quiet = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update --disable-sync"
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=quiet.split())


@pytest.fixture(params=[1200, 360], ids=["desktop", "phone"])
def opened(request, browser, tmp_path):
    """Opens a graph's report, and checks that it loads nothing and fits the width."""
    page = browser.new_page(viewport={"width": request.param, "height": 800}, offline=True)
    requests, errors = [], []
    page.on("request", lambda sent: requests.append(sent.url))
    page.on("console", lambda message: errors.append(message.text))

    def open_report(graph, **settings):
        reachdiam.report(graph, tmp_path / "page.html", **settings)
        page.goto((tmp_path / "page.html").as_uri())
        assert (requests, errors) == ([page.url], [])
        assert page.evaluate("document.documentElement.scrollWidth") <= request.param
        return page

    yield open_report
    page.close()


def test_a_small_weighted_graph(opened):
    page = opened(BUILD, weight=True)
    assert page.inner_text("h1") == "The longest shortest path has length 120, from fetch-deps to coverage."
    assert page.locator(".weight").all_inner_texts() == ["+ 31", "+ 6", "+ 48", "+ 35"]
    assert [page.locator(part).count() for part in (".graph circle", "circle.step", ".step line")] == [
        21,
        5,
        4,
    ]
    assert page.locator("#remote td").all_inner_texts()[:2] == ["fetch-deps", "120"]
    titles = page.locator("#distances .bar").evaluate_all("bars => bars.map(bar => bar.title)")
    assert sum(int(title.split()[-2]) for title in titles) == 127
    for part in "#distances .bar", "#eccentricities .bar", "#components .stack span", "#bounds polyline":
        assert page.locator(part).first.bounding_box()["height"] > 0
    assert page.locator(".notice").count() == 0


def test_labels_stay_text(opened):
    page = opened(reachdiam.Graph.from_edges(MARKUP[:-1], MARKUP[1:]))
    assert page.locator(".stop bdi").all_inner_texts() == [*MARKUP[:-1], "w" * 79 + "…"]
    assert page.locator("script, img").count() == 0


def test_a_long_path_is_folded_and_statistics_are_sampled(opened, tmp_path):
    page = opened(reachdiam.Graph.from_edges(range(60_000), range(1, 60_001)))
    assert "60000 edges" in page.inner_text("h1") and "estimated from a sample" in page.inner_text(".notice")
    assert page.locator(".stop:visible").count() == 12
    page.click("summary")
    assert page.locator(".stop:visible").count() == 612
    assert (tmp_path / "page.html").stat().st_size < 2_000_000


def test_any_small_graph_renders():
    graphs = [[], [(7, 7)], [(1, 2, 0.0)], [(1, 2, 1e-12)], *(random_graph(seed) for seed in range(60))]
    for graph in graphs:
        page = reachdiam.report(graph, weight=True if graph and isinstance(graph, list) and graph[0][2:] else None)
        assert "nan" not in page.html and page.result.exact


def test_a_stopped_solve_is_not_called_exact():
    html = reachdiam.report(reachdiam.generate("regular", 500).graph, time_limit=0).html
    assert "between <em>" in html and "the answer is exact" not in html


def test_the_command(cli, tmp_path):
    status, out, _ = cli("report", BUILD, "-o", tmp_path / "out.html", "--json", "--samples", 5)
    assert (status, json.loads(out)["value"], json.loads(out)["samples"]) == (0, 7, 5)
    assert "a sample of 5 of the 21" in (tmp_path / "out.html").read_text(encoding="utf-8")
