"""The numbers in the exercises' answers."""

from poicore.studies.lesson import exercises


def test_the_exercises_answers():
    answers = " ".join(exercises.answer_text(key) for key in exercises.load_exercises())
    for phrase in (
        "from 33% of the optimum to 31%",
        "48% of the optimum on two paths and 9% on twelve",
        "82% on Path 1, so the charge is 41",
        "53% on the cheap path from an even start, and 100%",
        "73% of the optimum typically and 20% at worst. Tuned, the worst is 100%",
        "worst-off driver earns −22.7, and the app's operator keeps 172",
    ):
        assert phrase in answers
