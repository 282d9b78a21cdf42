"""What each lesson computes at one station whose observations do not come with the book."""
