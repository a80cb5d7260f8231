"""What else one might solve a round with. Each module has `search(pairs, log, seed)`."""
