"""The paper's page in a browser: a row that opens, and a button that changes the tab."""

from tests.support.browser import press, serious_faults


def test_a_row_opens_on_its_road_picture_and_leads_to_its_experiment(server, visit):
    page = visit(f"{server.url}/paper")
    row = page.locator("details", has_text="29–44% of UB")
    row.locator("summary").click()
    row.locator(".road-picture svg", has_text="Lifted AIR").wait_for()
    assert serious_faults(page) == []

    press(page, "button", "Run the experiment")
    page.get_by_role("tab", name="Heatmaps", selected=True).wait_for()
    assert "tab=heatmaps" in page.url
