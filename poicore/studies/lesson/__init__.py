"""The numbers in the Lesson. Its text is in data/lesson.toml and data/exercises.toml."""
