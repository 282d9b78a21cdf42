"""Notebooks that are derived from a lesson when it is copied: its classes, and their homework."""
