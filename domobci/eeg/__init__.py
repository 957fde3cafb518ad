"""Recordings, their file formats, and live EEG over LSL."""
