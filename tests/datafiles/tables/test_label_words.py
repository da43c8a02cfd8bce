"""What a label says of sex, year and zone."""

import pytest

from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import Facets


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Masculin", Facets("hombres")),
        ("Sexe féminin", Facets("mujeres")),
        ("Garçons", Facets("hombres")),
        ("Filles", Facets("mujeres")),
        ("Les deux sexes", Facets("ambos")),
        ("Hommes et femmes", Facets("ambos")),
        ("Femmes, année 2020", Facets("mujeres", "2020")),
        ("Milieu urbain", Facets(zone="Urbana")),
        ("Population masculine", Facets("hombres", rest="Population")),
    ],
)
def test_french_labels_are_understood(text, said):
    assert label_words.split(text) == said


def test_ensemble_beside_the_sexes_is_both():
    assert label_words.sexes_named(["Ensemble", "Masculin", "Féminin"]) == {
        "Ensemble": "ambos",
        "Masculin": "hombres",
        "Féminin": "mujeres",
    }
