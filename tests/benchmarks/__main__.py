"""python -m tests.benchmarks [NAME…]: Exdate's speed as ratios, on Linux or macOS."""

import json
import os
import tempfile
from argparse import ArgumentParser
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.benchmarks.book import ROWS_A_CLIENT, write_as_workbook, write_book
from tests.benchmarks.timing import OUT, Stopwatch, noting_stolen_time

SCRIPT = Path(__file__).with_name("script.py")
WINDOW = ("-m", "tests.benchmarks.window")
READ_EXCEL = "import pandas, sys; print(len(pandas.read_excel(sys.argv[1], engine='openpyxl')))"


class Benchmark:
    def __init__(self, scratch, repeats):
        self._scratch, self._watch = scratch, Stopwatch(scratch, repeats)

    def warm_up(self):
        """Fill the bytecode cache for both sides."""
        self._watch.once(self._adjust(1_000, clients=True, out=True))
        self._watch.once((SCRIPT, self._book(1_000), OUT))

    def adjust(self):
        script, ours, with_clients, tenth = self._watch.by_turns(
            (SCRIPT, self._book(1_000_000)),
            self._adjust(1_000_000),
            self._adjust(1_000_000, clients=True),
            self._adjust(100_000),
        )
        expect(script, "100000")
        expect(ours, "Positions: 100,000")
        ratio("adjust, 1,000,000 rows / script", ours, script, 1)
        ratio("  with 20,000 clients / script, which reads none", with_clients, script)
        report("  peak memory, MB", max(ours.megabytes, with_clients.megabytes), 600)
        ratio("  / 100,000 rows", ours, tenth, 11)

    def export(self):
        script, ours, tenth = self._watch.by_turns(
            (SCRIPT, self._book(100_000), OUT),
            self._adjust(100_000, clients=True, out=True),
            self._adjust(10_000, clients=True, out=True),
            long=True,
        )
        expect(ours, f"{100_000 // ROWS_A_CLIENT:,} client notices")
        ratio("adjust --out, 2,000 notices / script", ours, script, 0.4)
        ratio("  / 200 notices", ours, tenth, 11)

    def clients(self):
        """The same positions, held by ten times the clients: only the notices differ."""
        book = self._book(100_000)
        header, *rows = (book / "clients.csv").read_text(encoding="utf-8").splitlines()
        grouped = [f"{header},client", *(f"{row},C{n // 10}" for n, row in enumerate(rows))]
        (book / "families.csv").write_text("\n".join(grouped), encoding="utf-8")
        command = self._adjust(100_000, out=True)
        many, few = self._watch.by_turns(
            (*command, "--clients", book / "clients.csv"),
            (*command, "--clients", book / "families.csv"),
            long=True,
        )
        expect(few, " 200 client notices")
        ratio("one book, 2,000 clients / 200 clients", many, few, 11)
        sizes = f"{many.megabytes:.0f} MB / {few.megabytes:.0f} MB"
        report("  peak memory", many.megabytes / few.megabytes, 1.1, sizes)

    def xlsx(self):
        book = self._book(100_000)
        apart(write_as_workbook, book)
        ours = ("-m", "core.cli", "adjust", book / "event.toml", book / "positions.xlsx")
        self._watch.once(ours)
        pandas, exdate = self._watch.by_turns(("-c", READ_EXCEL, book / "positions.xlsx"), ours)
        expect(pandas, "100000")
        expect(exdate, "Positions: 10,000")
        ratio("100,000-row .xlsx, loaded and adjusted / read_excel", exdate, pandas, 0.25)

    def window(self):
        commands = (*WINDOW, "bare"), (*WINDOW, "start")
        self._watch.by_turns(*commands, long=True)
        bare, ours = self._watch.by_turns(*commands)
        ratio("window shown / bare PySide6 window", ours, bare, 3)
        responses = self._watch.once((*WINDOW, "respond", self._book(1_000_000)))
        for deed, figures in json.loads(responses.output).items():
            seconds, hold = (1, 100) if deed in ("term", "sort", "filter") else (None, None)
            report(f"{deed}, 100,000 affected positions, s", figures["seconds"], seconds)
            report("  longest hold of the UI thread, ms", 1000 * figures["stall"], hold)

    def _adjust(self, rows, clients=False, out=False):
        book = self._book(rows)
        return (
            *("-m", "core.cli", "adjust", book / "event.toml", book / "positions.csv"),
            *(("--clients", book / "clients.csv") if clients else ()),
            *(("--out", OUT) if out else ()),
        )

    def _book(self, rows):
        folder = self._scratch / str(rows)
        if not folder.exists():
            apart(write_book, rows, folder)
        return folder


def apart(function, *arguments):
    """In a process of its own: a child's peak memory counts its parent's at the fork."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(function, *arguments).result()


def expect(run, words):
    """A run that did less than the whole job must not be timed."""
    assert words in run.output, run.output


def ratio(name, ours, theirs, target=None):
    times = f"{ours.seconds:.2f} s / {theirs.seconds:.2f} s"
    report(name, ours.seconds / theirs.seconds, target, times)


def report(name, figure, target, detail=""):
    verdict = f"{'met' if figure <= target else 'MISSED':<7}target {target}" if target else ""
    print(f"{name:<54}{figure:>8.2f}  {verdict:<20}{detail}", flush=True)


if __name__ == "__main__":
    names = ["adjust", "export", "clients", "xlsx", "window"]
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(names))
    parser.add_argument("--repeats", type=int, default=7, help="of the short runs")
    options = parser.parse_args()
    if unknown := set(options.names) - set(names):
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.2f} at the start")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(Path(scratch), options.repeats)
        benchmark.warm_up()
        for name in options.names or names:
            with noting_stolen_time():
                getattr(benchmark, name)()
