"""What is said of a worst game names its measure, and is true of that game."""

from poicore import worst_game
from poicore.formatting import percent
from poicore.studies.worst_game.findings import headline, paragraphs, why_chosen


def findings(name, **options):
    worst = worst_game(name, **options)
    return worst, " ".join([why_chosen(worst), headline(name, worst), *paragraphs(name, worst)])


def test_a_loss_by_hiding_is_not_called_a_loss_of_welfare():
    _, text = findings("air")
    assert text.startswith("Drivers got least in this one. Under AIR, welfare is 100% of the best")
    assert "Measured by what drivers get, it is 0% for AIR, unless a worse game exists" in text
    assert "measures welfare instead, and no welfare is lost" in text


def test_a_mechanism_that_hides_nothing_is_bounded_on_the_papers_measure():
    worst, text = findings("asp", as_in_paper=True)
    bound = f"as in the paper, it is {percent(worst.welfare_ratio)} for ASP"
    assert bound in text
    assert "the promise does not always hold" in text
    assert "the promise holds in it" in findings("asp", as_in_paper=True, paths=2)[1]


def test_a_perfect_score_is_called_perfect_and_given_no_bound():
    _, text = findings("sliders:0,0,0,1")
    assert "no game in which your rule falls short" in text
    assert "price of anarchy" not in text
