"""The command line, with argparse's own words in Spanish."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from pandem.catalogue import CATALOGUE
from pandem.version import __version__
from routines.core.problems import refusal

_ERRORS = (
    (r"the following arguments are required: (.*)", r"falta \1"),
    (r"unrecognized arguments: (.*)", r"no se entiende \1"),
    (r"argument (\S+): expected one argument", r"\1 necesita un valor"),
    (r"argument (\S+): invalid choice: (.*) \(choose from (.*)\)", r"\1 no admite \2; elija \3"),
    (r"argument (\S+): ignored explicit argument.*", r"\1 no lleva valor"),
)
_OTHER_COMMANDS = """otras órdenes (cada una tiene su --help):
  pandem procesar ARCHIVO...   calcula sin abrir la pantalla
  pandem comparar A B...       pone resultados lado a lado, con sus diferencias
  pandem ver TABLA             dice qué trae una tabla y qué rutinas le sirven
  pandem ejemplos CARPETA      copia allí los ejemplos
  pandem verificar             recalcula los ejemplos impresos y los compara"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, name: str, description: str, epilog: str = "") -> None:
        super().__init__(
            prog=f"pandem {name}".strip(),
            description=description,
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            add_help=False,
            allow_abbrev=False,
        )
        self.set_defaults(command=name)
        self._group = self.add_argument_group("argumentos")
        self.add("-h", "--help", "--ayuda", action="help", help="muestra esta ayuda")

    def add(self, *names: str, **settings: Any) -> None:
        self._group.add_argument(*names, **settings)

    def format_help(self) -> str:
        return re.sub(r"\n {7}(?= *[\[A-Z])", "\n     ", super().format_help()).replace(
            "usage:", "uso:"
        )

    def error(self, message: str) -> NoReturn:
        for english, spanish in _ERRORS:
            message = re.sub(english, spanish, message)
        raise refusal(
            "orden-mal-escrita", "{fault}. Vea «{name} --help».", fault=message, name=self.prog
        )


def _screen() -> _Parser:
    parser = _Parser("", "Análisis demográfico a pantalla completa.", _OTHER_COMMANDS)
    parser.add("archivo", nargs="?", metavar="ARCHIVO", help="archivo de datos que se abre")
    parser.add("--carpeta", default=".", metavar="DIR", help="carpeta de trabajo (la actual)")
    parser.add("--version", action="version", version=f"PANDEM {__version__}", help="la versión")
    return parser


def _add_shared(parser: _Parser, files: str, usual_format: str = "") -> None:
    """What to read and where to write it."""
    many = {"action": "append", "default": []}
    parser.add("archivos", nargs="+", metavar="ARCHIVO", help=files)
    parser.add("--rutina", metavar="R", help="la rutina; hace falta para una tabla")
    parser.add(
        "--opcion", metavar="CLAVE=VALOR", help="fija una clave del archivo de datos", **many
    )
    parser.add("--donde", metavar="DIM=VALOR", help="solo ese valor, o los de A..B", **many)
    parser.add("--por", metavar="DIM", help="un cálculo por cada valor; «todo»: de todas", **many)
    parser.add("--sumar", metavar="DIM", help="suma los recuentos de todos sus valores", **many)
    parser.add(
        "--agrupar",
        metavar="DIM=N",
        help="suma los códigos que comparten sus N primeros caracteres; con DIM=TABLA, según una "
        "tabla de dos columnas",
        **many,
    )
    parser.add("--parametros", metavar="TABLA", help="las opciones de cada área, una por fila")
    parser.add("--con", metavar="CLAVE=TABLA", help="toma esa columna de otra tabla", **many)
    parser.add("--escala", metavar="CLAVE=N", help="multiplica esa columna por N", **many)
    parser.add(
        "--formato",
        type=str.lower,
        choices=("listado", "csv", "csv-es", "json", "xlsx", "html"),
        metavar="F",
        help="listado, csv, csv-es (punto y coma, y coma decimal), json, xlsx o html (un "
        f"informe); si falta, según la extensión de --salida{usual_format}",
    )
    parser.add("--salida", metavar="RUTA", help="archivo o carpeta donde grabar el resultado")
    parser.add("--grafico", metavar="RUTA", help="graba los gráficos como .png o .svg")
    parser.add("--columna", metavar="CLAVE=ENCABEZADO", help="dice qué columna es cuál", **many)
    parser.add("--hoja", metavar="NOMBRE", help="la hoja del libro")
    parser.add("--decimal", type=str.lower, choices=("punto", "coma"), help="la marca decimal")


def _process() -> _Parser:
    width = max(len(entry.name) for entry in CATALOGUE.entries) + 2
    routines = "\n".join(
        f"  {e.name:<{width}}.{e.data_extension}  {e.title}" for e in CATALOGUE.entries
    )
    parser = _Parser(
        "procesar",
        "Calcula archivos de datos, tarjetas .DAT, estudios .EST o tablas (xlsx, xls,\n"
        "ods, CSV, px...).",
        f"rutinas:\n{routines}",
    )
    _add_shared(parser, "uno o varios", "; con --por, csv")
    parser.add("--resumen", action="store_true", help="con --por o un estudio, una fila por área")
    for entry in CATALOGUE.entries:
        for flag in entry.flags:
            parser.add(
                f"--{flag.name}", dest=flag.name, metavar="RUTA", help=f"{entry.name}: {flag.help}"
            )
    return parser


def _compare() -> _Parser:
    parser = _Parser(
        "comparar",
        "Pone resultados lado a lado, con sus diferencias respecto del primero. Las\n"
        "estimaciones fechadas de distintas rutinas van juntas en un gráfico.",
        "--opcion vale para todos los archivos; --rutina, --donde y las demás, para las tablas.",
    )
    _add_shared(parser, "dos o más; o una tabla, con --por")
    return parser


def _look() -> _Parser:
    parser = _Parser("ver", "Dice qué trae una tabla, qué rutinas le sirven y cómo pedírselo.")
    parser.add("tabla", metavar="TABLA", help="tal como se descargó")
    parser.add("--hoja", metavar="NOMBRE", help="solo esa hoja del libro")
    parser.add("--valores", metavar="DIM", help="lista todos los valores de esa dimensión")
    return parser


def _examples() -> _Parser:
    parser = _Parser("ejemplos", "Copia los archivos de ejemplo; no pisa los que usted cambió.")
    parser.add("carpeta", metavar="DIR", help="se crea si no existe")
    return parser


def _verify() -> _Parser:
    parser = _Parser("verificar", "Recalcula los ejemplos impresos y los compara celda por celda.")
    parser.add("--detalle", action="store_true", help="lista cada errata y cada margen")
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    command = arguments[0].lower() if arguments else ""
    parsers = {
        "procesar": _process,
        "comparar": _compare,
        "ver": _look,
        "ejemplos": _examples,
        "verificar": _verify,
    }
    if command in parsers:
        return parsers[command]().parse_intermixed_args(arguments[1:])
    return _screen().parse_args(arguments)
