"""Classifiers of single flashes."""
