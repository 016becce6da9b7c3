"""A class is played in a browser, from the teacher's page and from phones."""

import re
from urllib.parse import urlsplit

from tests.support.browser import serious_faults, text_of, wait_until_drawn
from tests.support.class_in_browser import (
    PHONE,
    choose,
    click,
    download_results,
    nickname,
    open_room,
)


def test_three_phones_play_a_class(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    url = open_room(teacher)
    phones = [visit(url, **PHONE) for _ in range(3)]
    names = list(map(nickname, phones))
    assert len(set(names)) == 3
    for page in (teacher, phones[0]):
        page.get_by_text("Sunset Blvd has more to find").wait_for()
    teacher.get_by_text("3 students here, with 9 bots").wait_for()

    click(teacher, "Start")
    choose(phones[0], "Sunset Blvd")
    phones[1].get_by_role("button", name="Wilshire Blvd").dblclick()
    teacher.get_by_text("2 of 3 have answered").wait_for()
    assert "on Sunset" not in text_of(teacher) and urlsplit(teacher.url).query == ""
    click(teacher, "Close the round")
    teacher.get_by_text(f"Absent: {names[2]}").wait_for()
    phones[0].get_by_text("you would have earned").wait_for()
    phones[2].get_by_text("Round 1: you were absent").wait_for()
    rows = {row["seat"]: row for row in download_results(teacher)}
    assert [rows[name]["path"] for name in names] == ["Sunset Blvd", "Wilshire Blvd", ""]
    payoff = float(rows[names[0]]["payoff"])
    phones[0].get_by_text(f"you earned {payoff:,.0f}").wait_for()

    wait_until_drawn(teacher)
    assert "bots" in teacher.locator(".tally").inner_text()
    assert not re.search("equilibrium|optimum|in theory", text_of(teacher), re.IGNORECASE)
    teacher.get_by_text("Reveal the theory").click()
    teacher.get_by_text("would be an equilibrium").first.wait_for()

    for label in ("AIR", "ASP"):
        click(teacher, "Skip to the next mechanism")
        phones[2].get_by_text(f"New rule ({label})").wait_for()
    click(teacher, "Skip to the debrief")
    teacher.get_by_text("Who paid").wait_for()
    wait_until_drawn(teacher)
    phones[0].get_by_text("among the Diners").wait_for()
    assert phones[0].get_by_role("link").get_attribute("href") == f"{server.url}/lesson"
    assert phones[0].get_by_label("Room code").is_visible()
    assert serious_faults(teacher) == serious_faults(phones[0], "main") == []
    # Only the first round had a player, and so bots.
    assert len(download_results(teacher)) == 13 + 3 + 3


def test_a_clicker_runs_the_class_and_a_double_click_takes_one_step(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    open_room(teacher)
    for key, expected_text in (
        ("PageDown", "A rehearsal"),
        ("ArrowRight", "The average seat earned"),
    ):
        wait_until_drawn(teacher)
        teacher.keyboard.press(key)
        teacher.get_by_text(expected_text).wait_for()
    wait_until_drawn(teacher)
    # The second click comes only once the page shows the next mechanism's own Skip.
    teacher.evaluate("""() => {
      const remove = Element.prototype.remove;
      Element.prototype.remove = function () { if (!this.style.zIndex) remove.call(this); };
    }""")
    box = teacher.get_by_role("button", name="Skip to the next mechanism").bounding_box()
    for _ in range(2):
        teacher.mouse.click(box["x"] + 20, box["y"] + 10)
        teacher.get_by_text("Round 2 of 11: AIR").wait_for()
        wait_until_drawn(teacher)
    click(teacher, "Undo")
    teacher.get_by_text("Round 1 of 15: No-Mech").wait_for()


def test_a_rule_from_a_link_is_added_to_a_room(server, visit):
    teacher = visit(f"{server.url}/classroom?rule=0,1,100,0", alone=True)
    open_room(teacher)
    click(teacher, "Add your rule to the plan")
    teacher.get_by_text("20 rounds").wait_for()
