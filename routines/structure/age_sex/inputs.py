"""A population by age, of one sex or more."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

from routines.core.inputs import AgeColumns, AnyCase, Count
from routines.core.open_age import WithOpenAge
from routines.core.problems import Problem, problem
from routines.models.shares import common_whole

SEX_HEADINGS = {"ambos": "Ambos sexos", "hombres": "Hombres", "mujeres": "Mujeres"}


class Data(AgeColumns):
    COUNTS = ("ambos", "hombres", "mujeres")
    AT_MOST = (("hombres", "ambos"), ("mujeres", "ambos"))

    ambos: list[Count] | None = None
    hombres: list[Count] | None = None
    mujeres: list[Count] | None = None

    @classmethod
    def excesses(cls, columns: Mapping[str, Any]) -> Iterator[Problem]:
        """A sex's share of an age may well be over that of both sexes."""
        given = [columns[key] for key in SEX_HEADINGS if columns.get(key)]
        is_filled = all(isinstance(value, int | float) for values in given for value in values)
        if not (len(given) == len(SEX_HEADINGS) and is_filled and common_whole(*given)):
            yield from super().excesses(columns)

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return sorted(set(self.edad)), "use edades de menor a mayor"

    def rules(self) -> Iterator[Problem]:
        given = self.given(*SEX_HEADINGS)
        if not given:
            yield problem(
                (),
                "sin-poblacion",
                "no hay población; agregue {key:hombres}, {key:mujeres} o {key:ambos}.",
            )
        if self.edad[-1] // 5 == self.edad[0] // 5:
            yield problem(
                ("edad",),
                "pocas-edades",
                "de {first} a {last} no se forman dos grupos; agregue edades.",
                first=self.edad[0],
                last=self.edad[-1],
            )
        for key in given:
            if not any(getattr(self, key)):
                yield problem(
                    (key,),
                    "columna-en-cero",
                    "toda la columna vale 0; ponga la población o quítela.",
                )


class Input(WithOpenAge):
    metodo: Annotated[Literal["1985", "actual"], AnyCase] | None = None
    """Changes nothing. It is taken so that one option can serve the files of every routine."""
    datos: Data
