"""The tables of the store, as the migrations that lead to them."""

# One entry a version, each leading from the one before. Add to these, and never edit one.
# Statements are split at semicolons, so a comment must not hold one.
MIGRATIONS = (
    """
    CREATE TABLE rooms (
        code TEXT PRIMARY KEY,
        key TEXT NOT NULL UNIQUE,      -- a digest of the teacher's secret
        title TEXT NOT NULL,
        scenario TEXT NOT NULL,        -- a scenario file, version 1
        plan TEXT NOT NULL,            -- each round's mechanism, as a JSON list
        round INTEGER NOT NULL,        -- from 1, or 0 before the start
        is_open INTEGER NOT NULL,      -- whether that round still takes choices
        locked INTEGER NOT NULL,
        seed INTEGER NOT NULL,         -- for the bots
        touched REAL NOT NULL          -- the teacher's last action, in Unix time
    );
    CREATE TABLE seats (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        number INTEGER NOT NULL,
        device TEXT,                   -- a digest of the phone's secret, or NULL for a bot
        nickname TEXT NOT NULL,
        type INTEGER NOT NULL,
        removed INTEGER NOT NULL,
        PRIMARY KEY (room, number),
        UNIQUE (room, device)
    );
    CREATE TABLE choices (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        round INTEGER NOT NULL,
        seat INTEGER NOT NULL,
        path INTEGER,                  -- NULL for a seat that was absent
        payoff REAL,                   -- NULL until the round closes
        PRIMARY KEY (room, round, seat)
    ) WITHOUT ROWID
    """,
    """
    -- Rises at every change that the phones should see.
    ALTER TABLE rooms ADD COLUMN version INTEGER NOT NULL DEFAULT 0;
    -- Seconds for each round, or 0, and the Unix time at which the open round closes by itself.
    ALTER TABLE rooms ADD COLUMN timer INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE rooms ADD COLUMN closes_at REAL;

    -- The round that the room had reached when the seat was taken.
    ALTER TABLE seats ADD COLUMN joined INTEGER NOT NULL DEFAULT 0;
    -- What another browser must give to take this seat. It is made when first needed.
    ALTER TABLE seats ADD COLUMN seat_code TEXT;
    CREATE UNIQUE INDEX seats_by_code ON seats (room, seat_code);

    -- For a choice in a round that was undone: the mechanism that it was made under.
    ALTER TABLE choices ADD COLUMN made_under TEXT;

    -- Version 1 kept no time of joining, but a seat is in every round that closed after it came.
    CREATE INDEX by_seat ON choices (room, seat, round);
    UPDATE seats SET joined = COALESCE(
        (SELECT MIN(round) FROM choices WHERE room = seats.room AND seat = number),
        (SELECT round FROM rooms WHERE code = seats.room));
    DROP INDEX by_seat;
    UPDATE seats SET joined = 0 WHERE joined = 1;

    CREATE TABLE further_devices (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        device TEXT NOT NULL,          -- a digest of the secret of a browser that took a seat back
        seat INTEGER NOT NULL,
        PRIMARY KEY (room, device)
    );
    CREATE TABLE steps (
        number INTEGER PRIMARY KEY,
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        action TEXT NOT NULL,          -- what the teacher did, in words that follow "Undo"
        plan TEXT NOT NULL,            -- this and the next two: the room before the step
        round INTEGER NOT NULL,
        is_open INTEGER NOT NULL,
        seat INTEGER                   -- the seat that it removed, if any
    )
    """,
    """
    -- The id of the question that is on the phones, if any.
    ALTER TABLE rooms ADD COLUMN question INTEGER;
    -- The address of the lesson's step that the teacher is projecting, if any.
    ALTER TABLE rooms ADD COLUMN lesson_step TEXT;

    CREATE TABLE questions (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        id INTEGER NOT NULL,           -- from 1, within its room
        topic TEXT NOT NULL,           -- shared by each asking of one question
        text TEXT NOT NULL,
        options TEXT NOT NULL,         -- a JSON list of texts
        is_open INTEGER NOT NULL,      -- whether it takes answers while it is on the phones
        correct INTEGER,               -- the right option, or NULL until it is revealed
        PRIMARY KEY (room, id)
    );
    CREATE TABLE answers (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        question INTEGER NOT NULL,
        seat INTEGER NOT NULL,
        option INTEGER NOT NULL,       -- a position in the question's options, from 0
        PRIMARY KEY (room, question, seat)
    ) WITHOUT ROWID
    """,
)
