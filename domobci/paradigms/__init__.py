"""Which cells flash together, and in what order."""
