"""What every modem shares."""
