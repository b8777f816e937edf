"""What each column of a list holds."""
