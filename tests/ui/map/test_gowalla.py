"""Downloading the Gowalla check-ins from the Map page, and playing the game on them."""

from dataclasses import replace

from tests.support.check_ins import finish
from tests.support.pages import draft_of, markdown_of, open_page


def test_the_button_installs_the_check_ins_and_they_can_drive_the_game(snap_reply, download_job):
    app = open_page("map")
    assert "Illustrative positions" in markdown_of(app)

    # A failed download cannot be repeated at once.
    snap_reply["set"](status=503)
    app.button("download_gowalla").click().run()
    finish()
    download_job.start()
    assert "HTTP 503" in app.run().error[0].value
    assert app.button("download_gowalla").disabled
    assert len(snap_reply["requests"]) == 1

    # After the wait it can, and then succeeds.
    snap_reply["set"](status=200)
    download_job.status = replace(download_job.status, not_before=0)
    app.run().button("download_gowalla").click().run()
    finish()
    assert "Real PoIs" in markdown_of(app.run())

    app.main.radio[0].set_value("These check-ins").run()
    assert draft_of(app).scenario.paths[0].pois == 3
    app.main.radio[0].set_value("The paper's counts").run()
    assert draft_of(app).scenario.paths[0].pois == 3875
