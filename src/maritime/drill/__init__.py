"""Live exercises in a browser, on the simulator's stations and air. `maritime drill` serves one."""
