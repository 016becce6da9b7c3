"""The numbers in the exercises' answers."""

from poicore.studies.lesson import exercises


def test_the_exercises_answers():
    answers = " ".join(exercises.answer_text(key) for key in exercises.load_exercises())
    for phrase in (
        "from 33% of the best possible to 31%",
        "48% of the best possible on two paths, and 9% on twelve",
        "82% of drivers on Path 1, so the charge is 41",
        "53% of drivers end up on the cheapest path. From the other start, 100%",
        "73% of the best possible at the typical equilibrium, and 20% at the worst",
        "ASP tuned reaches 100%",
        "worst-off driver earns −22.7, and the app keeps 172",
    ):
        assert phrase in answers
