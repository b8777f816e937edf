"""Real equipment: ports, sound cards, PTT lines, and the radios that take commands."""
