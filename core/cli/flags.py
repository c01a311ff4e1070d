"""The commands and their flags. Each command names the function that runs it."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

import core
from core.read.columns import FIELD_NAMES
from core.read.dates import ORDERS
from core.read.examples import EXAMPLES
from core.read.numbers import COMMA, POINT
from core.text.language import LANGUAGES


def parser() -> ArgumentParser:
    program = ArgumentParser(
        prog="exdate-cli",
        description="Adjust option positions for a corporate action.",
        epilog="Exit status: 0 done, 1 a failed check, a rejected row or a break, 2 refused.",
    )
    program.add_argument("--version", action="version", version=f"Exdate {core.__version__}")
    actions = program.add_subparsers(required=True, metavar="COMMAND")

    demo = actions.add_parser("demo", help="do the whole job on a bundled example")
    demo.add_argument("--example", choices=EXAMPLES, default="national-bank")
    _add_export_flags(demo, required=True)
    demo.set_defaults(
        run="commands:demo",
        case=None,
        dates=None,
        decimal=None,
        sheet=None,
        account=None,
        column=[],
    )

    adjust = actions.add_parser("adjust", help="adjust a book, check it and, with --out, export")
    adjust.add_argument("event", type=Path, help="the event file (TOML)")
    _add_table_flags(adjust)
    adjust.add_argument("--clients", type=Path, metavar="FILE", help="names and languages")
    adjust.add_argument("--prices", type=Path, metavar="FILE", help="settlement prices by series")
    adjust.add_argument("--orders", type=Path, metavar="FILE", help="open orders")
    adjust.add_argument("--escrow", type=Path, metavar="FILE", help="escrow deposits")
    adjust.add_argument("--case", type=Path, metavar="FILE", help="keep the record in this case")
    _add_export_flags(adjust, required=False)
    adjust.set_defaults(run="commands:adjust")

    positions = actions.add_parser("positions", help="show a positions file as it was understood")
    _add_table_flags(positions)
    positions.set_defaults(run="commands:positions")

    reconcile = actions.add_parser("reconcile", help="compare with the next morning's positions")
    reconcile.add_argument("event", type=Path, help="the event file (TOML)")
    _add_table_flags(reconcile)
    reconcile.add_argument("after", type=Path, help="the positions of the effective date")
    reconcile.add_argument("--out", type=Path, metavar="FILE", help="write the breaks as .xlsx")
    reconcile.set_defaults(run="commands:reconcile")

    check = actions.add_parser("verify", help="recompute a saved case and check its journal")
    check.add_argument("case", type=Path, help="an .exdate file")
    check.set_defaults(run="case_commands:verify")

    halts = actions.add_parser("breaker", help="circuit-breaker thresholds, and a day's halts")
    halts.add_argument("ticks", type=Path, nargs="?", help="a table of time and value")
    halts.add_argument("--date", required=True)
    halts.add_argument("--previous-close", required=True, metavar="VALUE")
    halts.add_argument("--index", choices=("us", "canada"), help="override the calendars")
    _add_answers(halts)
    halts.set_defaults(run="breaker_command:breaker")

    notice = actions.add_parser("read-notice", help="print a draft event from an exchange's notice")
    notice.add_argument("notice", type=Path, help="a PDF, a text file or a saved web page")
    notice.set_defaults(run="circular_command:read_notice")

    for command in actions.choices.values():
        command.add_argument("--json", action="store_true", help="print JSON")
        command.add_argument("--language", choices=LANGUAGES, help="of messages and the workbook")
    return program


def _add_table_flags(command: ArgumentParser) -> None:
    command.add_argument("positions", type=Path, nargs="+", help="the file or files of the book")
    _add_answers(command)


def _add_answers(command: ArgumentParser) -> None:
    flags = command.add_argument_group("answers, for what a file does not settle")
    flags.add_argument("--dates", choices=ORDERS, help="the order of day, month and year")
    flags.add_argument("--decimal", choices=(POINT, COMMA), help="the decimal mark")
    flags.add_argument("--sheet", metavar="NAME", help="the sheet to read, or * for all")
    flags.add_argument("--account", help="the account of positions that name none")
    flags.add_argument(
        "--column",
        type=_named_column,
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="the header of a field's column; FIELD= alone says that there is none",
    )


def _add_export_flags(command: ArgumentParser, required: bool) -> None:
    command.add_argument(
        "--out", type=Path, metavar="DIR", required=required, help="a new or empty folder"
    )
    command.add_argument("--print-file", action="store_true", help="add one PDF of all the notices")
    command.add_argument(
        "--no-own-layout",
        dest="own_layout",
        action="store_false",
        help="do not write the book back in the layout that it came in",
    )


def _named_column(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals or name not in FIELD_NAMES:
        raise ArgumentTypeError(
            f"write FIELD=HEADER, where FIELD is one of: {', '.join(FIELD_NAMES)}"
        )
    return name, header
