"""Samples -> receptions: tune, detect, lock, weigh, infer."""
