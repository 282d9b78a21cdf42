"""Each paper redone at other places: its main table as numbers, and its main figure."""
