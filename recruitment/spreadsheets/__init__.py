"""Round files: cells -> tables -> a round's data, and back. Nothing here uses the database."""
