"""Infrared signals, protocol encoders and library formats."""
