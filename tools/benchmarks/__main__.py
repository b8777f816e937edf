import argparse
from importlib import import_module

PARTS = [
    "sensitivity",
    "wrong_calls",
    "wrong_calls_fm",
    "false_calls",
    "speed",
    "iq",
    "loops",
    "memory",
    "delay",
    "telex",
    "beacons",
    "bench",
    "propagation",
    "simulation",
    "drill",
    "sentences",
    "registry",
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="tools/benchmark")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="a twentieth of the work, and no pictures")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    for part in arguments.parts or PARTS:
        print(f"\n## {part.replace('_', ' ').capitalize()}\n", flush=True)
        import_module(f"benchmarks.{part}").report(0.05 if arguments.quick else 1)
