"""What a run's options mean for people and positions. Nothing here touches the database."""
