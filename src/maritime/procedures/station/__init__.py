"""The state machines of M.541-11."""
