import numpy as np
import pytest

from routines.core.problems import InputError
from routines.models.boundary_changes import first_ten, match_areas


def test_splits_mergers_and_new_codes_form_sets():
    links = [("a", "a2"), ("c", "b"), ("d", "D"), ("x", "y")]
    found = match_areas(list("abcde"), ["a2", "b", "a", "D", "n"], [1] * 5, [1] * 5, links)
    assert found.names() == ["a2+a", "b", "D"]
    assert (found.new, found.vanished) == ([4], [4])
    assert found.first_by_set(np.array([1.0, 2, 4, 8, 16])).tolist() == [1, 6, 8]
    assert found.second_by_set(np.array([1.0, 2, 4, 8, 16])).tolist() == [5, 2, 8]
    assert [w.code for w in found.warnings()] == ["areas-nuevas", "areas-desaparecidas"]


def test_an_area_listed_with_nobody_may_be_new_but_has_not_vanished():
    found = match_areas(["a", "b"], ["a", "b"], [0, 5], [5, 0])
    assert (found.new, found.vanished, found.names()) == ([0], [], ["b"])


@pytest.mark.parametrize("link", [("a", "z"), ("z", "a")])
def test_half_a_link_is_refused(link):
    with pytest.raises(InputError, match=" → ".join(link)):
        match_areas(["a"], ["a"], [1], [1], [link])


def test_lists_stop_at_ten():
    assert first_ten(list("abcdefghijkl")).endswith("i, j y 2 más")
