"""What can be proved about a front, with OR-Tools. Importing any module here loads it."""
