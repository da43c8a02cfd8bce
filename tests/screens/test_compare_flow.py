"""Comparing from the viewer."""

import pandem
from tests.support.terminal import running


def test_another_file_is_compared_after_one_with_nothing_in_common(tmp_path):
    pandem.copy_examples(tmp_path)
    with running(tmp_path, tmp_path / "EDENH.OMD") as terminal:
        terminal.keys("3", "9", "d")
        terminal.type("PF.FAD")
        assert "nada que comparar" in " ".join(terminal.text.split())
        terminal.type("VIUDOS.VMD")
        assert "MORTALIDAD ADULTA EN EL TIEMPO" in terminal.text
        terminal.keys("g")
        assert "VIUDOS.VMD: mujeres" in terminal.text
