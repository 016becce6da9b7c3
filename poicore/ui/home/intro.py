"""The top of the home page: what the game is, and a way into a class's room."""

_WORDS = (
    "Drivers pick a path and share the points of interest (PoIs) they pass, so each would rather "
    "leave the costly paths to others. Compare no mechanism (<b>No-Mech</b>) with restricting "
    "information (<b>AIR</b>) and with side payments (<b>ASP</b>)."
)
# A plain form, which leads to the student's page without a run.
_FORM = (
    '<form class="room-code" action="play">'
    '<label>Room code <input name="room" required autocomplete="off"></label>'
    "<button>Join</button></form>"
)
MARKUP = f'<div class="intro"><p>{_WORDS}</p>{_FORM}</div>'
