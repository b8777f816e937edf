"""The procedures for a distress: one's own, and another station's."""
