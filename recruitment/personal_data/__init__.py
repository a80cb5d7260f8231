"""Finding, exporting and erasing what is held on applicants."""
