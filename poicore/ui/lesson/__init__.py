"""The Lesson page: a module for each kind of step, and the pictures and sliders they share."""
