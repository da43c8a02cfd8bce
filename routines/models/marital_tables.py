"""The single, the widowed and the mean ages at marriage, from a table by marital status."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from routines.core.derivations import (
    EACH_SEX,
    WHOLE,
    Breakdown,
    ColumnValues,
    Derivation,
    Tabulated,
    added,
    total_of,
)
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import refusal
from routines.core.text import fold, shown
from routines.models.mean_ages import singulate_mean_age

SINGLE, WIDOWED, OTHER_EVER_MARRIED, NOT_STATED = "solteros", "viudos", "unidos", "ignorado"
_STATUSES = (
    ("", r"\b(no|not|non|nao|never|nunca) (viud|widow|viuv|solte|veu)|alguna vez|\bever\b"),
    (NOT_STATED, r"ignorad|no (especific|declar|inform|sabe)|sin (especific|declar|inform|dato)"),
    (NOT_STATED, r"desconoc|sem declar|unknown|not stated|unspecified|non declar|indetermin"),
    (OTHER_EVER_MARRIED, r"^living common law"),  # whatever their legal status
    (SINGLE, r"\bsolte|\bsingle|never (been )?(married|in)|\bunmarried|celibat|jamais (ete )?mari"),
    (SINGLE, r"\bnunca (\w+ ){0,2}(cas|uni|viv|conviv)"),
    (WIDOWED, r"^(?!.*(separad|divor))(?:.*\b(viud|viuv|widow|veu[fv]))"),
    ("", r"\b(viud|viuv|widow|veu[fv])"),  # the widowed and the divorced together
    (OTHER_EVER_MARRIED, r"\bcasad|\bunid[oa]|\buni(on|ao)|conviv|concubin|acompanad|\bpareja"),
    (OTHER_EVER_MARRIED, r"separ|divor|desquit|anulad|marri|\bmarie|partner|cohabit|\bpacs"),
    (OTHER_EVER_MARRIED, r"common law|de facto|de hecho|\b(a?juntad|amancebad)|(mono|pol[iy])gam"),
)
_DENIED = re.compile(
    r"\b(not|no|nao|non|sin) (esta |living (in )?)?"
    r"(common law|single|(re)?married|separated|casad\w+|solte\w+|unid\w+|marie\w*|pareja)\b"
)
"""What a label says that people are not, as in "Married (not single)"."""
_EUROSTAT = {"SIN": SINGLE, "WID": WIDOWED, "DTHREP": WIDOWED, "UNK": NOT_STATED}
_EUROSTAT |= dict.fromkeys(("MAR", "REP", "DIV", "DISREP", "SEP"), OTHER_EVER_MARRIED)
_AGES_OF_SINGLES = list(range(15, 55, 5))
_REMARRIED = Message(
    "estado-conyugal-actual",
    "La tabla da el estado conyugal actual: quien enviudó y volvió a unirse cuenta como si nunca "
    "hubiera enviudado, y la mortalidad sale demasiado baja.",
)


def marital_status(label: str) -> str:
    """The status that a table's label names; empty if it names none, or several."""
    if label in _EUROSTAT:
        return _EUROSTAT[label]
    plain = _DENIED.sub("", " ".join(re.findall(r"[a-z]+", fold(label[:200]))))
    return next((status for status, pattern in _STATUSES if re.search(pattern, plain)), "")


BY_STATUS = Breakdown(
    "estado conyugal", marital_status, (OTHER_EVER_MARRIED, WIDOWED), EACH_SEX, tells_sex=True
)


def mean_age_at_marriage(ages: Sequence[int], people: ColumnValues) -> float | None:
    """Hajnal's, over those whose status is known; None if the table cannot give it."""
    if SINGLE not in people or list(ages[: len(_AGES_OF_SINGLES)]) != _AGES_OF_SINGLES:
        return None
    single = people[SINGLE][: len(_AGES_OF_SINGLES)]
    married = added(people[WIDOWED], people[OTHER_EVER_MARRIED])[: len(_AGES_OF_SINGLES)]
    if not all(isinstance(count, float) and count > 0 for count in added(single, married)):
        return None
    return round(singulate_mean_age(single, married), 4) if any(married[-2:]) else None


def _check_total(people: ColumnValues, sex: str, warnings: list[str]) -> None:
    stated = total_of(people.get(WHOLE, ()))
    found = sum(total_of(cells) for status, cells in people.items() if status != WHOLE)
    if stated and abs(found - stated) > 0.005 * stated:
        template = N_(
            "Los estados conyugales de {sex} suman {found} y su total es {stated}; revise si falta "
            "alguno o si uno incluye a otros."
        )
        sums = {"found": shown(found), "stated": shown(stated)}
        warnings.append(Message("estados-no-suman", template, sex=sex, **sums))


def _of_sex(table: Tabulated, sex: str) -> ColumnValues:
    people = table.by_category(BY_STATUS, sex)
    return people if set(BY_STATUS.needs) <= set(people) else {}


def _apply(sex: str, keys: Sequence[str], table: Tabulated) -> None:
    if not table.parts:
        return
    if not set(keys) <= set(table.columns):
        people: dict[str, Any] = _of_sex(table, sex)
        if not people:
            raise refusal(
                "estado-de-otro-sexo",
                "la tabla no da el estado conyugal de {sex}, sino el del otro sexo o el de ambos "
                "sexos; use una que los separe o, si son todos {sex}, dígalo en el título.",
                sex=sex,
            )
        table.columns |= dict(zip(keys, (people[OTHER_EVER_MARRIED], people[WIDOWED]), strict=True))
        _check_total(people, sex, table.warnings)
        table.warnings.append(_REMARRIED)
    for each in ("mujeres", "hombres"):
        if age := mean_age_at_marriage(table.columns["edad"], _of_sex(table, each)):
            table.options[f"smam_{each}"] = age
            table.account.append(
                f"La soltería de {each} da un SMAM de {age:.3f}, por el método de Hajnal y sobre "
                "quienes declararon su estado."
            )


def widowed_of(sex: str, keys: Sequence[str]) -> Derivation:
    """`keys` are the routine's columns: not widowed, then widowed."""
    return Derivation(
        (),
        (BY_STATUS,),
        lambda measures, categories: keys if categories else (),
        partial(_apply, sex, keys),
    )


_EVER_MARRIED = re.compile(
    r"alguna vez (cas|uni|en uni)|(cas|un)[ai]d[oa]s? alguna vez|\bever married|\b(no|nao) solte"
)
_MANY_NOT_STATED = 0.02


def _single_or_not(label: str) -> str:
    """Here it does not matter how a union ended."""
    status = marital_status(label)
    is_other = status == WIDOWED or (not status and _EVER_MARRIED.search(fold(label[:200])))
    is_mixed = not status and re.search(r"\b(viud|viuv|widow)", fold(label[:200]))
    return OTHER_EVER_MARRIED if is_other or is_mixed else status


_BY_SINGLENESS = BY_STATUS._replace(
    category=_single_or_not, needs=(SINGLE, OTHER_EVER_MARRIED), sex=""
)


def _is_of_other_ages(note: str) -> bool:
    """The code is also that of ages which the table lacks, and those name no rows."""
    return isinstance(note, Message) and note.code == "edades-omitidas" and "rows" in note.values


def _singles_and_total(table: Tabulated) -> None:
    # Every table by marital status has other ages, so leaving them out is no cause for doubt.
    for note in [note for note in table.warnings if _is_of_other_ages(note)]:
        table.warnings.remove(note)
        table.account.append(note)
    people = table.by_category(_BY_SINGLENESS)
    if SINGLE not in people:
        return
    _check_total(people, _("la tabla"), table.warnings)
    table.columns.setdefault("solteros", people[SINGLE])
    if table.columns.keys().isdisjoint(("poblacion", "no_solteros")):
        table.columns["poblacion"] = people.get(WHOLE) or added(*people.values())
    everyone = total_of(table.columns.get("poblacion", ()))
    if everyone and (share := total_of(people.get(NOT_STATED, ())) / everyone) > _MANY_NOT_STATED:
        template = N_(
            "El {share:.1%} no declaró su estado conyugal y cuenta como no soltero, lo que baja la "
            "soltería. Para dejarlo fuera, dé {key:solteros} y {key:no_solteros}."
        )
        table.warnings.append(Message("estado-ignorado", template, share=share))


SINGLES = Derivation(
    (),
    (_BY_SINGLENESS,),
    lambda measures, categories: ("solteros", "poblacion") if categories else (),
    _singles_and_total,
)
