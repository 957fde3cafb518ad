"""Appliances, their commands, scenes, timers and safety rules."""
