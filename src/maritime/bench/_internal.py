"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.bench import beacons, navtex, plan, runner
from maritime.bench.comparing import differences, read_log
from maritime.bench.session import state_of
from maritime.bench.set_up import Finding, Status

__all__ = ["Finding", "Status", "beacons", "differences", "navtex", "plan", "read_log", "runner", "state_of"]
