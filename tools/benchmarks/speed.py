"""CPU time of the whole command on back-to-back traffic at 14 dB, beside minimodem."""

from pathlib import Path
from tempfile import TemporaryDirectory

import soundfile

from benchmarks.harness import MARITIME, cost_of, heading, row
from benchmarks.peers import minimodem_command
from benchmarks.traffic import Channel, recording
from maritime import Band

REPEATS = 3
CASES = ((Band.HF, 8000, 75), (Band.VHF, 48_000, 1130))  # with as many calls as fill ten minutes


def report(effort: float) -> None:
    heading("Band", "Audio", "Calls ok", "maritime", "minimodem", "Ratio")
    for band, rate, count in CASES:
        for tens in (1, 6) if effort == 1 else (1,):
            with TemporaryDirectory() as folder:
                with soundfile.SoundFile(path := Path(folder, "traffic.wav"), "w", rate, 1, "PCM_16") as file:
                    for seed in range(tens):
                        file.write(recording(Channel("", band), 14, count, seed, rate=rate, gaps=False)[0])
                    minutes = file.frames / rate / 60
                commands = [MARITIME, "decode", "--json", path], minimodem_command(path, band)
                runs = [[cost_of(command) for command in commands] for _ in range(REPEATS)]
            ours_s, theirs_s = (min(run[side].cpu_s for run in runs) for side in (0, 1))
            found = runs[0][0].output.count(b'"status": "ok"')
            title = f"{band.name}, {rate // 1000} kHz", f"{minutes:.0f} min", f"{found} of {count * tens}"
            row(*title, f"{ours_s:.2f} s", f"{theirs_s:.2f} s", f"{theirs_s / ours_s:.1f}")
