"""Positions in first-generation messages (C/S T.001, A3). An offset changes the size of an angle, whatever its sign."""

from maritime._support.untyped import Keywords
from maritime.identity._internal import beacon_layouts
from maritime.spectrum import Position

Layout = beacon_layouts.Layout
DEGREE_S, OFFSET_STEP_S, USER_STEP_S = 3600, 4, 240
LIMITS_DEG = {"lat": 90, "lon": 180}
NO_OFFSET = 0b1111  # in place of its seconds


def _step_s(layout: Layout) -> int:
    return layout.grid.step_s if layout.grid else USER_STEP_S


def position_in(layout: Layout, values: Keywords) -> tuple[Position | None, bool]:
    """And whether it is as fine as its protocol can give."""
    if "lat" not in values:
        return None, False
    has_offset = values.get("has_offset", True) and all(
        values.get(f"offset_{each}_part", NO_OFFSET) != NO_OFFSET for each in LIMITS_DEG
    )
    angles = []
    for name, limit_deg in LIMITS_DEG.items():
        if f"{name}_part" in values:
            size_s = values[name] * DEGREE_S + values[f"{name}_part"] * _step_s(layout)
            if values[f"{name}_part"] * _step_s(layout) >= DEGREE_S:
                return None, False
        else:
            size_s = values[name] * _step_s(layout)
        if size_s > limit_deg * DEGREE_S:
            return None, False
        if has_offset:
            offset_s = values[f"offset_{name}"] * 60 + values[f"offset_{name}_part"] * OFFSET_STEP_S
            size_s += offset_s if values[f"offset_{name}_sign"] else -offset_s
        angles.append((-1 if values[f"{name}_sign"] else 1) * size_s / DEGREE_S)
    lat, lon = angles
    return (
        Position(lat, lon if abs(lon) <= LIMITS_DEG["lon"] else lon % 360 - 360 * (lon > 0))
        if abs(lat) <= LIMITS_DEG["lat"]
        else None
    ), bool(has_offset or not layout.grid)


def fields_for(layout: Layout, position: Position | None) -> Keywords:
    """Each is rounded, and never truncated. With no position, they have their defaults (A3.2)."""
    formats, values, step_s = layout.first | layout.second, dict[str, int](), _step_s(layout)
    if "lat" not in formats:
        return {}
    for name in LIMITS_DEG:
        if position is None:
            values |= {f"{name}_sign": 0, name: (1 << int(formats[name][1:])) - 1, f"{name}_part": 0}
            values |= {f"offset_{name}_sign": 1, f"offset_{name}": 0, f"offset_{name}_part": NO_OFFSET}
            continue
        size_s = abs(angle := getattr(position, name)) * DEGREE_S
        steps = int(size_s / step_s + 0.5)
        whole, part = divmod(steps, DEGREE_S // step_s) if f"{name}_part" in formats else (steps, 0)
        offset = int(size_s / OFFSET_STEP_S + 0.5) - steps * step_s // OFFSET_STEP_S
        minutes, seconds = divmod(abs(offset), 60 // OFFSET_STEP_S)
        values |= {f"{name}_sign": int(angle < 0), name: whole, f"{name}_part": part}
        values |= {f"offset_{name}_sign": int(offset >= 0), f"offset_{name}": minutes, f"offset_{name}_part": seconds}
    return {name: value for name, value in values.items() if name in formats}
