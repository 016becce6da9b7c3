"""The top of the home page: the story, one thing to try, and where to go next."""

from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL

_AUTHORS = (
    f'<a href="{PAPER_URL}" title="{PAPER_TITLE}" target="_blank" rel="noopener">Li and Duan</a>'
)
_STORY = (
    "A map app shows everyone the cafés and sights that any driver finds. These are points of "
    "interest (PoIs). Finding new ones takes a costly detour, so each driver takes the cheapest "
    "path and hopes that others will explore. A mechanism is a rule that makes a detour worth "
    f"taking. A paper by {_AUTHORS} has two: AIR hides PoIs, and ASP moves money. "
    "<b>Try it: drag “Weight of the cheapest path”, and watch the winner change.</b>"
)
# A plain form, which leads to the student's page without running Streamlit.
_JOIN_FORM = (
    '<form class="room-code" action="play">'
    '<label>Room code <input name="room" required autocomplete="off"></label>'
    "<button>Join</button></form>"
)
_LESSON_LINK = '<a class="to-lesson" href="lesson">New here? Start the lesson →</a>'  # see page.js


def intro_html() -> str:
    """Return the story, the form to join a class, and the link to the lesson."""
    onward = f'<div class="onward">{_JOIN_FORM}{_LESSON_LINK}</div>'
    return f'<div class="intro"><p>{_STORY}</p>{onward}</div>'
