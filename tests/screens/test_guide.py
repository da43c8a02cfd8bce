"""The guide's study, typed key by key, is the shipped one."""

import pandem
from tests.test_docs import type_workshop


def test_the_guide_builds_the_shipped_study(tmp_path, capsys):
    folder = type_workshop("guia.md", tmp_path, capsys)
    built, shipped = (
        [result.to_dict()["tablas"] for result in pandem.process_study(folder / name)]
        for name in ("regiones.EST", "BRASIL.EST")
    )
    assert len(built) == 20 and built == shipped
    assert "Mortalidad por región" in (folder / "regiones-informe.html").read_text("utf-8")
