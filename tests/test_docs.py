"""Every result that the README and the docs quote is computed again here. Timings aside."""

import re

import numpy as np
import pytest

from poicore.classroom.equilibrium import class_equilibrium
from poicore.classroom.payoffs import fitted_mechanism
from poicore.formatting import percent
from poicore.geo.city import City
from poicore.geo.downloads import gowalla
from poicore.geo.los_angeles import PAPER_BOX, PAPER_POIS, boulevards
from poicore.geo.readers import read_pois
from poicore.mechanisms import CHOICES, DEFAULT_MECHANISMS, mechanism
from poicore.sandbox.presets import DEFAULT_PRESET, load_case, preset
from poicore.studies.comparison import compare
from poicore.studies.paper import claims, experiments, reported_results
from poicore.ui.paper import experiment_sentences
from tests.support.experiments import page_sample
from tests.support.locations import ROOT
from tests.support.sampling import sampled

CITY = preset(DEFAULT_PRESET)


def read(name):
    """A file's text, with all white space as single spaces."""
    return " ".join((ROOT / name).read_text(encoding="utf-8").split())


def readme():
    names = ["none", "air", "air-lifted", "asp"]
    scoreboard = compare([CITY.scenario], names)[0].scoreboard("optimum")
    for name, line in zip(names, scoreboard, strict=False):
        yield f"| {mechanism(name).label} | {percent(line.welfare)} | {percent(line.drivers_get)} |"


def teaching():
    for name in DEFAULT_MECHANISMS:
        rule = fitted_mechanism(load_case("class-game"), name)
        cells = [rule.label]
        for size in (12, 30, 100):
            seating = class_equilibrium(rule, (size // 2, size // 2))
            on_sunset = np.sum(seating, axis=0)[0]
            cells.append(str(on_sunset))
        yield f"| {' | '.join(cells)} |"


def heatmap_spread(name, measure, benchmark, *which):
    cells = page_sample(experiments.heatmap, name, *which).mean(measure, benchmark)
    return reported_results.Spread.of(cells)


def gains_row(label, values):
    """A row of the table of gains over No-Mech, from an array of `by_favourite_weight`."""
    no_mechanism = page_sample(experiments.by_favourite_weight, "none")
    gains = reported_results.gains_over_no_mechanism(values, no_mechanism)
    return f"| {label} | {' | '.join(f'{gain:.1f}' for gain in gains)} |"


def results():
    for claim in claims.CLAIMS:
        verdict = claim.check(page_sample)
        yield f"| {claim.statement} | {verdict.status} | {verdict.reason} |"

    for name in (*CHOICES, "air-own-round"):
        spans = [
            heatmap_spread(name, measure, benchmark).span
            for benchmark in ("ub", "optimum")
            for measure in ("welfare", "mean_payoff")
        ]
        yield f"| {mechanism(name).label} | {' | '.join(spans)} |"
    yield f"ASP's welfare is {heatmap_spread('asp', 'welfare', 'ub', 'worst').span} of UB"

    for name in ("air", "asp"):
        sample = page_sample(experiments.by_favourite_weight, name)
        yield gains_row(f"{mechanism(name).label}: welfare", sample.welfare)
        yield gains_row(f"{mechanism(name).label}: what drivers get", sample.mean_payoff)
    yield gains_row("the best possible", sample.optimum)

    names = ("none", "air", "air-lifted", "asp")
    by_cheap_weight = {name: page_sample(experiments.ByCheapWeight(), name) for name in names}
    by_path_count = {name: page_sample(experiments.by_path_count, name) for name in names}
    yield " ".join(experiment_sentences.cheap_weight_sentence(by_cheap_weight, "optimum").split())
    yield " ".join(experiment_sentences.path_count_sentence(by_path_count, "optimum").split())


DOCS = [f"docs/{page.name}" for page in sorted((ROOT / "docs").glob("*.md"))]
PAGES = ["README.md", ".github/CONTRIBUTING.md", *DOCS]
# For each page that quotes results, a function that yields the phrases that it must have.
QUOTED = {"README.md": readme, "docs/teaching.md": teaching, "docs/results.md": results}


@pytest.mark.parametrize("name", sampled(PAGES, set(PAGES) - {"docs/results.md"}))
def test_quoted_results_are_current_and_none_goes_unchecked(name):
    text = read(name)
    for phrase in QUOTED.get(name, list)():
        assert phrase in text
        text = text.replace(phrase, "")
    assert re.findall(r"[\d.]+%", text) == []


def project_files(name):
    """The project's files or folders whose paths end in this name."""
    folders = ["poicore", "pages", "data", "tests"]
    found = [file for folder in folders for file in (ROOT / folder).rglob(name.rstrip("/"))]
    return found or list(ROOT.glob(name))


@pytest.mark.parametrize("page", PAGES)
def test_every_source_file_that_a_page_names_exists(page):
    names = re.findall(r"`([\w/]+\.(?:py|js|css)|\w[\w/]*/)`", read(page))
    assert [name for name in names if name != "api/" and not project_files(name)] == []


def anchors_of(file):
    """The names by which GitHub lets a link reach each heading of a Markdown file."""
    headings = re.findall(r"(?m)^#+ (.*)", file.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES)
def test_every_link_within_the_project_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", read(page)):
        file = (ROOT / page).parent / name if name else ROOT / page
        assert file.exists()
        if anchor:
            assert anchor in anchors_of(file), name


def test_the_check_in_counts(shared):
    places = read_pois((shared / "gowalla" / "la_places.csv").read_bytes()).places
    counts = City.assign(boulevards(), places, 300, PAPER_BOX).counts_by_name()
    text = read("docs/results.md")
    assert f"box holds {gowalla.count_in_paper_box(places):,.0f} check-ins" in text
    rows = zip(
        [*counts, "Total"],
        [*PAPER_POIS, sum(PAPER_POIS)],
        [*counts.values(), sum(counts.values())],
        strict=True,
    )
    assert all(f"| {name} | {paper:,} | {ours:,.0f} |" in text for name, paper, ours in rows)


def test_the_animation_is_light():
    assert "docs/tour.gif" in read("README.md")
    assert (ROOT / "docs/tour.gif").stat().st_size < 2_000_000
