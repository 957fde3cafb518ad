"""Guided copy tasks, and the figures that show how a resident is getting on."""
