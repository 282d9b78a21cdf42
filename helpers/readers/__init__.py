"""Readers: from the files that people have to tidy DataFrames."""
