"""A transmitter against the limits of the standards."""
