"""Settles dimensions: by a lone value, a total or a sum, where the user's choices do not."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from datafiles.tables.series.axes import Series, listed, values_of
from datafiles.tables.series.chosen import Chosen
from datafiles.tables.series.picks import Check, Pick, PickAccount
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE
from datafiles.tables.words.matching import gist, means
from routines.core.measures import measure_of
from routines.core.messages import Keys, Message, Remedy
from routines.core.problems import InputError, refusal
from routines.core.remedies import CHOOSE_VALUE, choose_column
from routines.core.text import series as in_words
from routines.core.text import shown

_CHOOSE_OR_ALL = Remedy(
    "elegir-o-separar",
    "Elija uno con --donde o calcúlelos todos con --por.",
    "Elija uno con where o calcúlelos todos con by.",
    "Elija uno.",
)
_CHOOSE_ADD_OR_ALL = Remedy(
    "elegir-sumar-o-separar",
    "Elija uno con --donde, súmelos con --sumar o calcúlelos todos con --por.",
    "Elija uno con where, súmelos con sum_over o calcúlelos todos con by.",
    "Elija uno, o súmelos.",
)


class OpenDimension(InputError):
    """The table has several values of a dimension, and nothing says which is wanted."""

    def __init__(self, name: str, values: list[str], can_add: bool) -> None:
        self.name, self.values, self.can_add = name, values, can_add
        text = "la tabla trae {count} valores de {name}: {values}."
        remedy = _CHOOSE_ADD_OR_ALL if can_add else _CHOOSE_OR_ALL
        said = {"count": len(values), "name": shown(name), "values": listed(values)}
        super().__init__(Message("dimension-abierta", text, remedy, **said))


def not_addable(key: str) -> InputError:
    text = "{name} no es un recuento por edad, y sus valores no se pueden sumar."
    return refusal("no-sumable", text, _CHOOSE_OR_ALL, name=Keys(key))


def in_doubt(names: Sequence[str]) -> Message:
    """The note on values that were added up and may be totals."""
    text = "Se contó {names} como un valor más, aunque podría ser un total."
    remedy = Remedy(
        "elegir-los-demas",
        "Si lo es, elija los demás con --donde.",
        "Si lo es, elija los demás con where.",
        "Si lo es, quítelo de la tabla.",
    )
    return Message("posible-total", text, remedy, names=listed(names))


class Selection(Chosen):
    @cached_property
    def _account(self) -> PickAccount:
        return PickAccount(self)

    def settle(self, series: Sequence[Series]) -> Pick:
        """Raises OpenDimension if the user has yet to choose."""
        pick = Pick(self.fields(series), account=[*self.account])
        no_sex = pick.fields.pop("", [])
        if len({one.key for one in series}) == 1 and len(pick.fields) == len(series):
            return self._told(pick)
        summed = list(self.summed)
        for key, column in pick.fields.items():
            pick.fields[key] = self._settled(key, column, pick, summed)
        self._add(pick, list(dict.fromkeys(summed)))
        self._check_agreement(pick)
        if no_sex and self.sex is not None:
            others = [n for n in range(len(self.axes)) if n not in self.of_sex]
            taken = {
                tuple(s.key[n] for n in others) for column in pick.fields.values() for s in column
            }
            pick.no_sex = [s for s in no_sex if tuple(s.key[n] for n in others) in taken]
        return self._told(pick)

    def _told(self, pick: Pick) -> Pick:
        for position, of_groups in self.grouped.items():
            groups = values_of(chain(*pick.fields.values()), of_groups)
            pick.notes += [note for name in (None, *groups) for note in self.notes.get(name, ())]
            self._check_members(pick, position, groups)
        return self._account.added_to(pick)

    def _settled(self, key: str, every: list[Series], pick: Pick, added: list[int]) -> list[Series]:
        """Dimensions that are added up without being asked for go to `added`."""
        left, summed, totalled = every, list(self.summed), []
        is_count = self.is_count(every[0].measure)
        is_yearly = measure_of(key).is_yearly
        while len(left) > 1:
            if not (varying := self._varying(left, summed)):
                break
            if found := self._with_total(varying):
                left = [series for series in left if series.key[found[0]] == found[1]]
                totalled.append(found[0])
            elif is_count and (found := self._with_sum(left, varying)):
                left = [series for series in left if series.key[found[0]] == found[1]]
                text = "En {name}, {value} es la suma de los demás valores."
                pick.account.append(
                    Message("total-por-cifras", text, name=Keys(key), value=listed(found[1:]))
                )
            elif is_count and (parts := self._sub_columns(left, varying)) is not None:
                summed.append(parts)
                text, names = "Para {name} se sumaron las columnas {names}.", listed(varying[parts])
                pick.notes.append(Message("columnas-sumadas", text, name=Keys(key), names=names))
            else:
                position = self._to_ask(left, varying)
                can_add = is_count and (self.axes[position].kind != YEAR or is_yearly)
                raise OpenDimension(self.axes[position].name, varying[position], can_add)
        if len(left) > 1:
            self._check_addable(key, left)
            added += summed
        elif is_count:
            for position in totalled:
                self._check_parts(left[0], every, position, totalled, pick)
        return left

    def _varying(self, every: Sequence[Series], summed: Sequence[int]) -> dict[int, list[str]]:
        free = {*summed, *self.companions(every, summed)}
        found = {n: values_of(every, n) for n in range(len(self.axes)) if n not in free}
        return {n: values for n, values in found.items() if len(values) > 1}

    def _with_total(self, varying: dict[int, list[str]]) -> tuple[int, str] | None:
        for position, values in varying.items():
            totals = [value for value in values if self.totals.is_total(position, value)]
            plain = [value for value in totals if len(gist(value)) == 1]
            if len(totals) == 1 or len(totals := plain) == 1:
                return position, totals[0]
        return None

    def _with_sum(
        self, every: Sequence[Series], varying: dict[int, list[str]]
    ) -> tuple[int, str] | None:
        """A country that is listed by its own name, before or after its parts."""
        position, values = next(iter(varying.items()))
        if self.axes[position].kind != AREA or len(every) != len(values) or position in self.chosen:
            return None
        sums = self.totals.parts({"": every}, [position])
        parts = sum(sum(self.vector(series).values()) for series in sums.kept[""])
        for series in (every[0], every[-1]):
            is_a_sum = any(series is found for found in sums.sums)
            if is_a_sum and math.isclose(sum(self.vector(series).values()), parts, rel_tol=1e-4):
                return position, series.key[position] or ""
        return None

    def _sub_columns(self, every: Sequence[Series], varying: dict[int, list[str]]) -> int | None:
        """Parts under one heading. Several of one size are more likely versions of one figure."""
        for position, values in varying.items():
            axis = self.axes[position]
            if axis.in_rows or axis.kind == YEAR:
                continue
            if axis.kind in (SEX, ZONE):
                return position
            if all(series.key[position] in series.source.under_measure for series in every):
                sums = [sum(self.vector(series).values()) for series in every[: len(values)]]
                if len(varying) > 1 or min(sums) < 0.9 * max(sums):
                    return position if len(varying) == 1 else None
        return None

    def _to_ask(self, every: Sequence[Series], varying: dict[int, list[str]]) -> int:
        """The first dimension or, if it is a code, the name that goes with it."""
        first = next(iter(varying))
        twins = [
            n
            for n in self.companions(every, [first])
            if len(varying.get(n, ())) == len(varying[first])
        ]
        is_code = (
            all(value.isdecimal() for value in varying[first]) and self.axes[first].kind == AREA
        )
        return twins[0] if is_code and twins else first

    def _check_addable(self, key: str, every: list[Series]) -> None:
        if len({series.key for series in every}) < len(every):
            twins = [series for series in every if series.key == every[0].key][:6]
            names = in_words(shown(series.source.name) for series in twins)
            text = "las columnas {names} podrían ser {name}."
            raise refusal("columnas-rivales", text, choose_column(key), names=names, name=Keys(key))
        if not self.is_count(every[0].measure):
            raise not_addable(key)

    def _add(self, pick: Pick, summed: list[int]) -> None:
        if not (several := {key: column for key, column in pick.fields.items() if column[1:]}):
            return
        kept, totals, sums, suspect = self.totals.parts(several, summed)
        pick.fields |= kept
        axis = self.axes[summed[0]]
        pick.checks += [Check(total, kept[key], axis) for key, total in totals.items()]
        if sums:
            text = "No se sumó {values}: es la suma de otros valores."
            pick.notes.append(Message("subtotal", text, values=listed(values_of(sums, summed[0]))))
        if suspect:
            pick.notes.append(in_doubt(values_of(suspect, summed[0])))

    def sum_of(self, every: Sequence[Series]) -> float:
        """Without the totals among them."""
        parts = self.totals.without(every)
        return sum(sum(self.vector(series).values()) for series in parts)

    def _check_parts(
        self, total: Series, every: Sequence[Series], position: int, totalled: list[int], pick: Pick
    ) -> None:
        others = [n for n in totalled if n != position]
        parts = [
            series
            for series in every
            if series.key[position] != total.key[position]
            and all(series.key[n] == total.key[n] for n in others)
        ]
        if parts:
            parts = self.totals.without(parts, total)
            pick.checks.append(Check(total, parts, self.axes[position]))

    def _check_members(self, pick: Pick, position: int, groups: Sequence[str]) -> None:
        """The deaths of three towns must not meet the population of two."""
        members = {key: values_of(column, position) for key, column in pick.fields.items()}
        every = list(dict.fromkeys(value for values in members.values() for value in values))
        if doubtful := [value for value in every if value in self.doubtful]:
            pick.notes.append(in_doubt(doubtful))
        if self.axes[position].kind == YEAR:
            return
        # A table may give the group itself, by its own code.
        parts = {v: None for v in every if not any(means(v, group) for group in groups)}
        for key, values in members.items():
            have = set(values) & parts.keys()
            if have and (lacking := [value for value in parts if value not in have]):
                text = (
                    "En el grupo falta {name} de {areas}, que sí tiene las demás cifras; si no es "
                    "0, el resultado no sirve."
                )
                said = {"name": Keys(key), "areas": listed(lacking)}
                pick.notes.append(Message("grupo-incompleto", text, **said))

    def _check_agreement(self, pick: Pick) -> None:
        """Deaths of both sexes must not meet a population of men."""
        for position, axis in enumerate(self.axes):
            is_labelled = axis.in_rows or axis.kind in (SEX, ZONE)
            if position in (*self.of_sex, *self.grouped) or not is_labelled:
                continue
            columns = pick.fields.values()
            if len({series.key[position] for column in columns for series in column}) < 2:
                continue
            if axis.kind == YEAR and any(values_of(column, position)[1:] for column in columns):
                continue  # the years that are added up are counted later
            found = {}
            for key, column in pick.fields.items():
                if values := values_of(column, position):
                    whole = len(values) > 1 or axis.is_total(values[0])
                    found[key] = label_words.ALL if whole else values[0]
            constant = axis.kind not in (SEX, ZONE) and label_words.ALL in found.values()
            if len(set(found.values())) > 1 and not (constant and self._is_constant(position)):
                said = in_words(f"{key} es de {shown(value)}" for key, value in found.items())
                text = "en {name}, {said}; todas deben ser de un mismo valor."
                raise refusal(
                    "valores-dispares", text, CHOOSE_VALUE, name=shown(axis.name), said=said
                )

    def _is_constant(self, position: int) -> bool:
        return len(set(values_of(self.series, position)) - {label_words.ALL}) < 2
