"""The procedures for urgency, safety and routine traffic."""
