"""Samples -> bursts."""
