"""Logs against M.541-11. It shares no rule and no constant with the state machines that it checks."""
