"""How typed text becomes a value of the data file, and back."""

import re
from typing import Any

from datafiles.tables.words import numbers
from routines.core.options import plain_key
from routines.core.text import shown


class Kind:
    """Text. Other kinds keep what they cannot read as text, so that nothing typed is lost."""

    def read(self, text: str) -> Any:
        return text.strip() or None

    def other_reading(self, text: str) -> Any:
        """What the text may mean instead, for a question that refuses what `read` gives."""
        return None

    def show(self, value: Any) -> str:
        return "" if value is None else str(value)

    def brief(self, value: Any) -> str:
        """As a grid cell shows it."""
        return self.show(value)

    def complaint(self, value: Any) -> str | None:
        return None


def _decimal(text: str) -> Any:
    return numbers.tidy(numbers.parse(text, "," if "," in text else "."))


class _Number(Kind):
    def read(self, text: str) -> Any:
        value = _decimal(text)
        return super().read(text) if value is None else value

    def show(self, value: Any) -> str:
        return f"{value:.12g}" if isinstance(value, float) else super().show(value)

    def brief(self, value: Any) -> str:
        small = isinstance(value, float) and abs(value) < 1e7
        return f"{value:.8g}" if small else self.show(value)

    def complaint(self, value: Any) -> str | None:
        if value is None or (isinstance(value, int | float) and not isinstance(value, bool)):
            return None
        return f"{shown(value)} no es un número; escriba solo la cifra, con punto o coma decimal."


class _Whole(_Number):
    def complaint(self, value: Any) -> str | None:
        if isinstance(value, float):
            return f"{shown(value)} no es un número entero; escríbalo sin decimales."
        return super().complaint(value)


class _Count(_Number):
    def read(self, text: str) -> Any:
        return text.strip() if numbers.AMBIGUOUS.fullmatch(text.strip()) else super().read(text)

    def complaint(self, value: Any) -> str | None:
        if isinstance(value, str) and (found := numbers.AMBIGUOUS.fullmatch(value)):
            whole = value.replace(found[1], "")
            return f"{shown(value)} es ambiguo; escriba {whole}, o {value}0 si son decimales."
        return super().complaint(value)


class _WholeCount(_Count, _Whole):
    def complaint(self, value: Any) -> str | None:
        if isinstance(value, str) and (found := numbers.AMBIGUOUS.fullmatch(value)):
            whole = value.replace(found[1], "")
            return f"{shown(value)} es ambiguo; escriba {whole}, sin separador de miles."
        return super().complaint(value)


class _Numbers(Kind):
    def read(self, text: str) -> Any:
        values = [_decimal(part.rstrip(",")) for part in text.replace(";", " ").split()]
        return super().read(text) if None in values else values or None

    def other_reading(self, text: str) -> Any:
        """«20,25» is one number, or two ages."""
        return self.read(text.replace(",", " ")) if re.search(r"\d,\d", text) else None

    def show(self, value: Any) -> str:
        return " ".join(map(NUMBER.show, value)) if isinstance(value, list) else super().show(value)

    def complaint(self, value: Any) -> str | None:
        if isinstance(value, str):
            return f"{shown(value)} no es una lista de números; sepárelos con espacios."
        return None


_DATED = re.compile(r"(\d{4}(?:[.,]\d+)?)\s*[:=]\s*([-+]?\d*[.,]?\d+(?:e[-+]?\d+)?)[\s;,]*")
_TERM = re.compile(r"\s*([-+]?)\s*(\d*[.,]?\d+(?:e[-+]?\d+)?)\s*(?:\*?\s*([^\W\d]\w*))?\s*")


class _Path(Kind):
    """A number; "2000: 3; 2050: 1.8"; or "6.5 - 0.2 escolaridad"."""

    def read(self, text: str) -> Any:
        text = text.strip()
        if (value := _decimal(text)) is not None:
            return value
        if text and not _DATED.sub("", text):
            years, values = zip(*_DATED.findall(text), strict=True)
            return {"anios": list(map(_decimal, years)), "valores": list(map(_decimal, values))}
        terms = _TERM.findall(text)
        names = [plain_key(name) for *_, name in terms]
        signed = all(sign for sign, *_ in terms[1:])
        if not (any(names) and signed) or _TERM.sub("", text) or len(set(names)) < len(names):
            return text or None
        slopes = {name: _decimal(t[0] + t[1]) for name, t in zip(names, terms, strict=True)}
        return {"constante": slopes.pop("", 0), "coeficientes": slopes}

    def show(self, value: Any) -> str:
        if not isinstance(value, dict):
            return NUMBER.show(value)
        years, values, slopes = (value.get(key) for key in ("anios", "valores", "coeficientes"))
        if isinstance(years, list) and isinstance(values, list):
            pairs = zip(years, values, strict=False)
            return "; ".join(f"{NUMBER.show(year)}: {NUMBER.show(level)}" for year, level in pairs)
        terms = slopes.items() if isinstance(slopes, dict) else ()
        text = "".join(f" + {NUMBER.show(slope)} {name}" for name, slope in terms)
        return NUMBER.show(value.get("constante")) + text.replace("+ -", "- ")

    def complaint(self, value: Any) -> str | None:
        if isinstance(value, str):
            return (
                f"no se entiende {shown(value)}; escriba un número, «2000: 3; 2050: 1.8» o "
                "«6.5 - 0.2 escolaridad»."
            )
        return None


class _CountPath(_Path):
    def read(self, text: str) -> Any:
        grouped = re.search(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?!\d)", text)
        return text.strip() if grouped else super().read(text)

    def complaint(self, value: Any) -> str | None:
        if isinstance(value, str) and not isinstance(super().read(value), str):
            return f"{shown(value)} es ambiguo; escríbalo sin separadores de miles."
        return super().complaint(value)


TEXT, NUMBER, WHOLE, COUNT, WHOLE_COUNT = Kind(), _Number(), _Whole(), _Count(), _WholeCount()
NUMBERS, PATH, COUNT_PATH = _Numbers(), _Path(), _CountPath()
