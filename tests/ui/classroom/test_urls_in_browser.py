"""The students' address works under a base path, behind a proxy, and once corrected."""

from tests.support.browser import press, slider, wait_until_drawn
from tests.support.class_in_browser import PHONE, choose, click, open_room, room_code
from tests.support.proxy import like_cloud
from tests.support.servers import DASHBOARD, serve


def test_a_class_under_a_base_path(visit):
    with serve([*DASHBOARD, "--server.baseUrlPath=games/poi"]) as server:
        home = visit(f"{server.url}/games/poi", alone=True)
        slider(home, "Number of drivers").hover()
        home.mouse.down()
        home.wait_for_function("poicoreLive.fetched?.slider === 'drivers'")
        home.mouse.up()
        teacher = visit(f"{server.url}/games/poi/classroom", alone=True)
        url = open_room(teacher)
        assert url.startswith(f"{server.url}/games/poi/play")
        home.get_by_label("Room code").fill(room_code(url))
        click(home, "Join")
        teacher.get_by_text("1 student here").wait_for()
        press(teacher, "button", "Start")
        choose(home, "Sunset Blvd")


def test_a_class_behind_a_proxy_like_community_clouds(server, visit):
    with like_cloud(server) as cloud:
        outer = visit(f"{cloud}/classroom", alone=True, dashboard=False)
        teacher = outer.frame_locator("iframe")
        click(teacher, "Open a room")
        url = teacher.locator(".join p").first.inner_text()
        assert url[:-5] == f"{cloud}/~/+/play?room="  # and five letters
        direct = visit(url, **PHONE)
        framed = visit(f"{cloud}/play/{room_code(url)}", **PHONE).frame_locator("iframe")
        teacher.get_by_text("2 students here").wait_for()
        with direct.expect_response(lambda response: response.status == 504):
            pass
        assert direct.locator("#offline").is_hidden()
        click(teacher, "Start")
        for phone in (direct, framed):
            choose(phone, "Sunset Blvd")
        click(teacher, "Close the round")
        for phone in (direct, framed):
            phone.get_by_text("You took Sunset Blvd").wait_for()


def test_a_corrected_address_reaches_the_qr_code_and_outlives_a_reload(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    code = room_code(open_room(teacher))
    click(teacher, "Change the address")
    teacher.get_by_label("Address of this app").fill(f"{server.url}/game")
    click(teacher, "Use it")
    teacher.get_by_text(f"{server.url}/game/play?room={code}").wait_for()
    wait_until_drawn(teacher)
    teacher.reload()
    teacher.get_by_text(f"{server.url}/game/play?room={code}").wait_for()
