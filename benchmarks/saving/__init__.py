"""Many people saving marks at once, on a real server, while its worker solves a run."""
