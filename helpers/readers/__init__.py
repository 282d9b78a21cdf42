"""Readers: from the files that people have to tidy DataFrames."""

from helpers.readers import daily, soundings

__all__ = ["daily", "soundings"]
