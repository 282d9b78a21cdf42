"""What the papers printed, and the verdict on each number."""
