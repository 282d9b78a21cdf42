"""Tables, figures, exercises and saving."""
