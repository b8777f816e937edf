"""Radios in software, the air between them, and their faults."""
