"""The questions that narrow a dimension to a range, or add its values up in groups."""

from datafiles.tables.choices import Choices
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import Open
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.series.axes import listed, values_of
from routines.core.language import N_, _, ngettext
from routines.core.text import shown
from screens.choosing import files
from screens.context import Context
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.picker import Picker

_RANGE_HELP = N_(
    "Se toman los dos extremos y lo que hay entre ellos. Después se pregunta si esos valores se "
    "suman o se calcula cada uno."
)
_GROUP_HELP = N_(
    "Se suman los recuentos de cada grupo. Por código, un grupo reúne los códigos que empiezan "
    "igual. La tabla de grupos tiene dos columnas, con encabezado: el área y su grupo. Debe traer "
    "todas las áreas."
)


def ask_range(open: Open, choices: Choices) -> Flow[Choices | None]:
    values = sorted((value for value in open.values if value.isdecimal()), key=int)
    name, help = shown(open.name), _(_RANGE_HELP)
    prompt = _("¿Desde qué valor de {name}?").format(name=name)
    start = Picker(prompt, list(enumerate(values[:-1])), help)
    while (first := (yield start)) is not BACK:
        prompt = _("Desde {first}, ¿hasta qué valor de {name}?")
        later = [(value, value) for value in values[first + 1 :]]
        last = yield Picker(prompt.format(first=values[first], name=name), later, help)
        if last is not BACK:
            return choices._replace(where=[*choices.where, (open.name, f"{values[first]}..{last}")])
    return None


def _by_code(reader: Reader, name: str) -> list[tuple[tuple[str, int], str]]:
    """Each length of code that makes new groups, with the groups that it would make."""
    values = values_of(reader.selection.series, reader.selection.position(name))
    codes = [value.partition(" ")[0] for value in values]
    codes = [code for code in codes if any(map(str.isdecimal, code))]
    if all(map(str.isdecimal, codes)):  # a spreadsheet may have dropped their zeros
        width = max(map(len, codes), default=0)
        codes = [code.zfill(width) for code in codes]
    found, before = [], 1
    for length in range(1, min(map(len, codes), default=0)):
        groups = list(dict.fromkeys(code[:length] for code in codes))
        if before < len(groups) < len(codes):
            label = ngettext(
                "por el primer carácter de {name}: {count} grupos ({groups})",
                "por los {length} primeros caracteres de {name}: {count} grupos ({groups})",
                length,
            )
            said = {"length": length, "count": len(groups), "groups": listed(groups, 3)}
            found.append(((name, length), label.format(name=shown(name), **said)))
        before = len(groups)
    return found


def ask_groups(
    context: Context, reader: Reader, open: Open, choices: Choices
) -> Flow[Choices | None]:
    """`reader` has the choices made so far."""
    by_code = [option for name in open.twins for option in _by_code(reader, name)]
    tables = [
        ((name, 0), _("con una tabla que da el grupo de cada {name}").format(name=shown(name)))
        for name in open.twins
    ]
    menu = Menu(
        _("¿Cómo se agrupan?"),
        numbered([*by_code, *tables]),
        _(_GROUP_HELP),
        heading=_("Para agruparlos"),
    )
    prompt = _("Tabla de dos columnas, el área y su grupo: nombre de archivo")
    while (answer := (yield menu)) is not BACK:
        name, length = answer
        if rule := length or (yield from files.existing_file(context, TABLE_EXTENSIONS, prompt)):
            return choices._replace(grouped={**choices.grouped, name: rule})
    return None


def open_groups(reader: Reader) -> Open | None:
    """Groups that were just made, and that have yet to be chosen among."""
    selection = reader.selection
    for position in selection.grouped.values():
        name, values = selection.axes[position].name, values_of(selection.series, position)
        if values[1:] and position not in (*selection.by, *selection.summed):
            return Open(name, values, [], False, False, [name], False)
    return None
