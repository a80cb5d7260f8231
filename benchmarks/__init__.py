"""Measurements of speed, memory and quality. No test is timed; these are."""
