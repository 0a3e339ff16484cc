"""Runs the benchmarks. Every ratio is taken within one round: median (least to greatest)."""

import argparse
import tempfile
from pathlib import Path

from bench import against_build, against_itself, against_peers, at_scale, from_python, links, page
from bench.measure import BUILD, Bench

PARTS = {
    "peers": against_peers.models,
    "implicit": against_peers.thermometer,
    "cores": against_itself.cores,
    "files": against_itself.files,
    "uneven": at_scale.uneven,
    "packing": at_scale.packing,
    "growth": at_scale.growth,
    "sizes": against_itself.sizes,
    "comparisons": against_itself.comparisons,
    "links": links.procedure,
    "page": page.answers,
    "python": from_python.calls,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--simd", default="", help="an instruction set, as in GUMSHOE_SIMD")
    parser.add_argument("--against", type=Path, metavar="GUMSHOE", help="race only this program")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        bench = Bench(Path(folder), arguments.repeats, simd=arguments.simd)
        if arguments.against:
            against_build.builds(bench, arguments.against.resolve())
            return
        for part in arguments.only:
            PARTS[part](bench)


if __name__ == "__main__":
    main()
