"""Samples -> transmissions."""
