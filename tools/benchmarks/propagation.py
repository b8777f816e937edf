"""The ground wave, noise and sky wave against reference tables and measurements, which are in ../shared."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from benchmarks.harness import MARITIME, cost_of, heading, row
from maritime import propagation
from maritime.propagation import maps, noise
from maritime.propagation.geometry import GreatCircle, Point
from maritime.propagation.sky_wave import SHORT_KM, Constants, sky_wave

TABLES = Path(__file__).parents[3] / "shared/data/propagation"
FOLDS = 5
WEAKEST_DBUV_M = -10  # of P.533's table, that is worth comparing


def predicted(table: pd.DataFrame, constants: Constants) -> np.ndarray:
    """[row, (field, basic MUF)]"""
    found = np.empty((len(table), 2))
    for (month, ssn, long_way), rows in table.groupby(["month", "ssn", "long_path"]).indices.items():
        each = {name: column.to_numpy()[rows] for name, column in table.items()}
        path = GreatCircle((each["tx_lat"], each["tx_lon"]), (each["rx_lat"], each["rx_lon"]), bool(long_way))
        found[rows] = np.transpose(sky_wave(path, each["mhz"], month, each["hour_utc"], ssn, constants=constants))
    return found


def fitted(table: pd.DataFrame) -> Constants:
    def errors(values: np.ndarray) -> np.ndarray:
        return predicted(table, Constants(*values))[:, 0] - table.measured_dbuv_m

    return Constants(*least_squares(errors, Constants(), bounds=([0, 0, 0, -20], 20), diff_step=1e-3, ftol=1e-3).x)


def ground_wave_error_db() -> float:
    table, errors = pd.read_csv(TABLES / "groundwave.csv"), []
    for ground, rows in table.groupby(["permittivity", "conductivity_s_m"]):
        errors += [*propagation.ground_wave_dbuv_m(rows.km, rows.khz / 1000, ground=ground) - rows.field_dbuv_m]
    return float(np.abs(errors).max())


def noise_error_db() -> float:
    errors = []
    for month, rows in pd.read_csv(TABLES / "noise.csv").groupby("month"):
        hours = (rows.local_time_block.str[:2].astype(int) + 2 - rows.lon / 15).to_numpy()
        where = Point.at(rows.lat.to_numpy(), rows.lon.to_numpy()), rows.khz.to_numpy() / 1000, month, hours
        ours = [*maps.atmospheric_noise(*where), *noise.noise_at(*where, noise.Surroundings.QUIET_RURAL)]
        names = ["fa_atmospheric", "du_atmospheric", "dl_atmospheric", "fa_total_quiet_rural", "du_total", "dl_total"]
        errors.append(np.abs(np.transpose(ours) - rows[names].to_numpy()).max())
    return float(max(errors))


def against_p533() -> tuple[float, float]:
    """The median errors: of the field in dB, and of the MUF in per cent."""
    table = pd.read_csv(TABLES / "skywave-p533.csv").assign(mhz=lambda rows: rows.khz / 1000, long_path=0)
    field, muf = predicted(table, Constants()).T
    theirs = table.field_aligned_dbuv_m.where(table.km <= SHORT_KM, table.field_dbuv_m)
    their_muf = table.basic_muf_aligned_mhz.where(table.km <= SHORT_KM, table.basic_muf_mhz)
    return float(abs(field - theirs)[theirs > WEAKEST_DBUV_M].median()), float(100 * abs(muf / their_muf - 1).median())


def report(effort: float) -> None:
    if not TABLES.is_dir():
        print("The tables are not here.")
        return
    print(f"Largest error: ground wave {ground_wave_error_db():.3f} dB, noise {noise_error_db():.3f} dB.")
    print("Against P.533's table, the median error is {:.1f} dB, and {:.1f} % in the MUF.\n".format(*against_p533()))
    table = pd.read_csv(TABLES / "d1-measured.csv")
    fields = {"as it is set": predicted(table, Constants())[:, 0], "the ITU's P.533 program": table.p533_dbuv_m}
    if effort >= 1:  # circuits between the same two places stay together
        fold = table.groupby(["tx_lat", "tx_lon", "rx_lat", "rx_lon"]).ngroup() % FOLDS
        held_out = fields["on circuits left out of the fit"] = np.empty(len(table))
        for each in range(FOLDS):
            held_out[fold == each] = predicted(table[fold == each], fitted(table[fold != each]))[:, 0]
    heading("Mean and RMS error on D1", "Up to 7,000 km", "All")
    for name, field in fields.items():
        errors = field - table.measured_dbuv_m
        row(
            name,
            *(
                f"{each.mean():+.1f}, {np.sqrt((each**2).mean()):.1f} dB"
                for each in (errors[table.km <= SHORT_KM], errors)
            ),
        )
    lats, lons = np.random.default_rng(0).uniform(-1, 1, (2, 2, 10_000)) * [[[70]], [[180]]]
    for _ in range(2):  # the first loads the maps
        start_s = time.process_time()
        propagation.predict((lats[0], lons[0]), (lats[1], lons[1]), 8.4145, month=3, hour_utc=12)
    first_s = cost_of([MARITIME, "reach", "--from", "45,-30", "--to", "50,-5"]).wall_s
    print(f"\n10,000 paths take {time.process_time() - start_s:.2f} s, and the command {first_s:.1f} s.")
    with TemporaryDirectory() as folder:
        bands = 'bands = ["vhf", "mf", "hf"]'
        stations = (
            f'[[station]]\nmmsi = "00232{n:04d}"\nposition = [{44 + n * 0.8}, {-9 + n % 4 * 3}]\n{bands}'
            for n in range(1, 21)
        )
        (path := Path(folder, "coast.toml")).write_text("\n".join(["duration = 1", *stations]))
        cost = cost_of(
            [MARITIME, "coverage", path, "--report", Path(folder, "a.html"), "--geojson", Path(folder, "a.json")]
        )
    print(f"The coverage of twenty stations takes {cost.wall_s:.0f} s and {cost.peak_mb:.0f} MB.")
