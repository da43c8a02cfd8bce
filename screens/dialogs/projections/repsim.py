from functools import partial
from pathlib import Path

from datafiles import shipped
from datafiles.stored import documents
from routines.core.problems import Document, refusal
from routines.projections.repsim import ABOUT
from routines.projections.repsim.inputs import (
    CARD_NAMES,
    MOST_WOMEN,
    REQUIRED,
    card_key,
    completed_variant,
)
from screens.dialogs import common
from screens.dialogs.projections.named_files import LoadFile
from screens.dialogs.projections.repsim_cards import card_steps, is_empty, is_refused
from screens.dialogs.projections.repsim_history import history_flow
from screens.dialogs.projections.repsim_variant import variant_steps
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog, ViewerKey
from screens.forms.grid_step import counted
from screens.forms.hubs import Collection, Hub, Part
from screens.forms.steps import Ask, Implied, Step
from screens.widgets.values import TEXT, WHOLE, WHOLE_COUNT

_COHORTS = {
    "COHORTE.RSD": "la cohorte básica de América Latina",
    "COHORTPF.RSD": "la cohorte básica, con planificación familiar",
    "archivo": "las tarjetas de otro archivo .RSD",
}
_CARDS_HELP = "Elija una tarjeta para verla o cambiarla. Las que faltan se pueden agregar."


def _prepare(document: Document, folder: Path) -> None:
    if isinstance(listed := document.get("variantes"), list):
        document["variantes"] = [
            completed_variant(v, document) for v in listed if isinstance(v, dict)
        ]


def _take_cards(document: Document, path: Path) -> None:
    cohort, _ = documents.read(path)
    if card_key(REQUIRED[0]) not in cohort:
        raise refusal(
            "no-es-cohorte",
            "{name} no tiene las tarjetas de una cohorte; elija otro archivo.",
            name=path.name,
        )
    for number in CARD_NAMES:
        document[card_key(number)] = cohort.get(card_key(number))
        document.pop(f"_usa_{number}", None)


def _base_card(a: Answers, number: int) -> Part:
    title = f"{number} {CARD_NAMES[number]}"

    def is_used() -> bool:
        return number in REQUIRED or a.recall(f"_usa_{number}", a.has(card_key(number)))

    def steps() -> list[Step]:
        used = is_used()
        options = {True: "usar esta tarjeta", False: "simular sin ella"}
        help = "Sin la tarjeta, eso nunca ocurre en la cohorte."
        return [
            BriefChoice(
                f"_usa_{number}",
                f"TARJETA {title}",
                options,
                help,
                when=number not in REQUIRED,
                refusals={True: "El patrón desarrollado no tiene reingreso."}
                if is_refused(number, a.at(card_key(3500)))
                else {},
                label=f"Tarjeta {number}",
                brief=("se usa", "no se usa"),
            ),
            *(card_steps(a.at(card_key(number)), number, a.at(card_key(3500))) if used else ()),
            Implied(card_key(number), None, shared=True, when=not used),
        ]

    if not is_used():
        return Part(f"{title} (no se usa)", steps)
    return Part(title + " (vacía)" * is_empty(a.get(card_key(number)), number), steps)


def _cards_in_use(a: Answers) -> str:
    wanted = (n for n in CARD_NAMES if a.get(f"_usa_{n}") is not False and a.has(card_key(n)))
    return counted(sum(not is_empty(a.get(card_key(n)), n) for n in wanted), "tarjeta", "tarjetas")


def steps(a: Answers) -> list[Step]:
    is_new = a.recall("_nueva", not a.has(card_key(REQUIRED[0])))
    of_marriages = a.choice("cohorte", "nacimientos") == "matrimonios"

    def take_shipped(name: str) -> None:
        if name != "archivo":
            _take_cards(a.document, shipped.example(name))

    return [
        BriefChoice(
            "_origen",
            "Cohorte de partida",
            _COHORTS,
            "Sus tarjetas se copian aquí, y después puede cambiar cualquiera.",
            heading="Para partir de",
            then=take_shipped,
            when=is_new,
            label="Partida",
            brief=("básica", "con planif.", "archivo"),
        ),
        LoadFile(
            "_archivo",
            "Archivo de la cohorte",
            "Sus tarjetas se copian aquí.",
            TEXT,
            files=("RSD",),
            action=_take_cards,
            when=is_new and a.get("_origen") == "archivo",
            label="Archivo",
        ),
        Ask(
            "mujeres",
            "Número de mujeres",
            f"Hasta {MOST_WOMEN}. Un millón tarda unos diez segundos.",
            WHOLE_COUNT,
            default=10_000,
            label="Mujeres",
        ),
        Ask(
            "semilla",
            "Semilla del sorteo",
            "La misma semilla da el mismo resultado.",
            WHOLE,
            default=1973,
            label="Semilla",
        ),
        BriefChoice(
            "cohorte",
            "Tipo de cohorte",
            {
                "nacimientos": "de nacimientos: todas desde los 15 años",
                "matrimonios": "de matrimonios: cada una desde su primera unión",
            },
            "En una cohorte de matrimonios todas se unen, y los meses de disponibilidad se "
            "cuentan desde la unión.",
            default="nacimientos",
            label="Cohorte",
            brief=("nacimientos", "matrimonios"),
        ),
        Ask(
            "edad_matrimonio",
            "Edad a la que se unen todas (en blanco, según la tarjeta 600)",
            "En años cumplidos, de 15 a 49.",
            WHOLE,
            optional=True,
            when=of_marriages,
            label="Edad de unión",
        ),
        Hub(
            (),
            "TARJETAS DE LA COHORTE",
            _CARDS_HELP,
            lambda: [_base_card(a, n) for n in CARD_NAMES],
            contents=partial(_cards_in_use, a),
            label="Tarjetas",
        ),
        Collection(
            "variantes",
            "VARIANTES DEL EXPERIMENTO",
            "Cada variante cambia algunas tarjetas, y se compara con la cohorte base.",
            a,
            "una variante",
            lambda variant: str(variant.get("nombre") or "(sin nombre)"),
            partial(variant_steps, a),
            label="Variantes",
        ),
        *common.titles(),
    ]


DIALOG = Dialog(
    ABOUT.text(),
    steps,
    prepare=_prepare,
    viewer_keys=[ViewerKey("H", "historia de una mujer", history_flow)],
)
