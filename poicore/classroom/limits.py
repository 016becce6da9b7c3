"""How many rooms a server holds and for how long, and how large a room's game may be."""

SECONDS_PER_HOUR = 3600
SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR

MAX_ROOMS = 200
EXPIRY_DAYS = 7  # how long a room is kept after the teacher's last action
UNUSED_ROOM_SECONDS = SECONDS_PER_HOUR  # then a full server may delete a room that nobody used
LECTURE_SECONDS = 3 * SECONDS_PER_HOUR  # a room unused for so long is an earlier lecture's

MAX_ROOM_PATHS = 6
MAX_ROUNDS_PER_MECHANISM = 20
MAX_PLAN_LENGTH = 200  # rounds; no mechanism can be added that would take the plan beyond this

MAX_SEATS = 1000  # for students
MAX_EVER_SEATED = 1500  # with the removed ones, whose nicknames stay taken
MAX_FURTHER_DEVICES = 5  # browsers that may take one seat back

MAX_OPTIONS = 9  # of a question
