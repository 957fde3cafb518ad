"""Brain switches in the room: their settings, their calibration, and what a press does."""
