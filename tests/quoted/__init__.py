"""The phrases of each lesson whose numbers no cell close by shows, as `quoting.py` describes."""
