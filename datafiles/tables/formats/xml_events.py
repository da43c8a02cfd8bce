"""A fast XML parser for the parts of a workbook."""

from xml.parsers import expat


def new_parser() -> "expat.XMLParserType":
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = _refuse_entity
    return parser


def elements(xml: bytes) -> list[tuple[str, dict[str, str]]]:
    """Each element's name and attributes, without prefixes: strict workbooks use others."""
    found: list[tuple[str, dict[str, str]]] = []
    parser = new_parser()
    parser.StartElementHandler = lambda tag, attributes: found.append(
        (local(tag), {local(key): value for key, value in attributes.items()})
    )
    parser.Parse(xml, True)
    return found


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_entity(*_: object) -> None:
    raise ValueError("no workbook declares entities, and they can expand without bound")
