"""What tables measure: each measure's usual names, and the traits by which a reader treats it.

The table reader knows these traits, and no routine's keys.
"""

from typing import Literal, NamedTuple

PEOPLE = "poblacion"
MOTHERS = "madres"
MEAN_BORN, MEAN_ALIVE = "promedio_nacidos_vivos", "promedio_sobrevivientes"
OF_LIFE_TABLE = "funcion_tabla_vida"
"""Any function of a finished life table that no routine takes: L, T, e, a or P."""
OTHER_COUNT = "otro_recuento"
"""A count of women or children that is none of those below."""
NO_TOTAL = "otra_cifra"
"""What yearbooks print beside the totals of people, births and deaths, under similar names."""


class Measure(NamedTuple):
    names: str = ""
    """Besides its key, split by bars: in Spanish, Portuguese, English and French."""
    kind: Literal["count", "mean", "hazard", "probability", "survivors", "other"] = "count"
    """All but counts and `other` are rates, and the kind says how single years make a group."""
    sex: str = ""
    """The only sex that it counts."""
    whole: str = ""
    """The measure of which it is that sex's part."""
    by_mother: bool = False
    """It counts children by their mother's age, so its sexes are boys and girls."""
    is_yearly: bool = False
    """It counts a year's events, and several years may be added up."""
    per_woman: str = ""
    """The measure that it becomes when it is given per so many women."""
    complement: str = ""
    """The measure with which it makes up a table's column of totals."""
    in_life_table: str = ""
    """A pattern of headings that, in a finished life table, are that table's own function."""
    marks_life_table: bool = False

    @property
    def is_rate(self) -> bool:
        return self.kind not in ("count", "other")


def _deaths(kinds: str) -> str:
    words = ("defunciones", "muertes", "fallecidos", "obitos", "mortes", "deces", "def")
    names = [f"{word} {kind}" for kind in kinds.split("|") for word in (*words, "deaths")]
    return "|".join([*names, *(f"{kind} deaths" for kind in kinds.split("|"))])


_BORN = (
    "hijos nacidos vivos|nacidos vivos|hnv|filhos tidos nascidos vivos|filhos nascidos vivos"
    "|children ever born|ceb|child born|children born|enfants nes vivants"
)
MEASURES = {
    "edad": Measure(
        "edades|grupo edad|grupos edad|grupo edades|grupos edades|grupo etario|grupos etarios"
        "|grupo quinquenal|grupos quinquenales|idade|faixa etaria|grupo idade|grupos idade|age"
        "|ages|age group|agegrp|x|edad simple|edades simples|edad quinquenal|edades quinquenales"
        "|idades|idades exatas|edad exacta|edat|alder|groupe d age|groupe d ages|groupes d age"
        "|groupes d ages|age revolu|tranche d age|classe d age",
        "other",
    ),
    "hombres": Measure(
        "hombre|varones|varon|masculino|masculina|masc|homens|homem|men|male|males|popmale|h"
        "|hommes|homme|masculin",
        "other",
        complement="mujeres",
    ),
    "mujeres": Measure(
        "mujer|femenino|femenina|fem|mulheres|mulher|feminino|feminina|women|female|females"
        "|popfemale|total mujeres|femmes|femme|feminin|mef|woman years|woman years exposure",
        "other",
        sex="mujeres",
        whole=PEOPLE,
    ),
    "ambos": Measure(
        "ambos sexos|total|poblacion|poblacion total|populacao|both|both sexes|population"
        "|poptotal|personas|casos|habitantes|valor|value|ensemble",
        "other",
    ),
    PEOPLE: Measure(
        "pob|habitantes|personas|populacao|population|pop|exposure|expuestos|n x n|nx"
        "|poblacion media|pessoas|persons|exposures|personnes|exposicion"
    ),
    "defunciones": Measure(
        "muertes|def|fallecidos|fallecimientos|decesos|obitos|mortes|deaths|d x n|dx|ndx|d x"
        "|deceased|deces|defunciones generales|defunciones totales",
        is_yearly=True,
        in_life_table=r"n?d ?x( n)?",
    ),
    "defunciones_infantiles": Measure(
        _deaths(
            "infantiles|infantis|infantiles totales|infant|menores 1 ano|menores un ano|menores 1"
            "|menor 1 ano|menores um ano|under 1|under 1 year|under one year|moins d un an|1 ano"
        ),
        "other",
        is_yearly=True,
    ),
    "defunciones_neonatales": Measure(
        _deaths("neonatales|neonatais|neonatal|menores 28 dias|under 28 days|0 a 27 dias"),
        "other",
        is_yearly=True,
    ),
    "defunciones_maternas": Measure(
        _deaths("maternas|maternos|maternal|maternels"), "other", is_yearly=True
    ),
    "poblacion_inicial": Measure("populacao inicial|initial population|poblacion inicio", "other"),
    "poblacion_final": Measure("populacao final|final population|poblacion fin", "other"),
    NO_TOTAL: Measure(
        "fetales|fetais|fetal|perinatales|perinatais|perinatal|posneonatales|postneonatales"
        "|pos neonatais|post neonatales|postneonatal|precoz|precoces|tempranas|tardias|early|late"
        "|menores 5|menores cinco|under 5|under five|1 a 4|7 dias|nacidos muertos|mortinatos"
        "|matrimonios|casamentos|marriages|divorcios|densidad|densidade|density|superficie|km2"
        "|crecimiento|crescimento|growth|variacion|aumento|incremento|diferencia|saldo|viviendas"
        "|hogares",
        "other",
    ),
    "hijos_tenidos": Measure(f"hijos|{_BORN}", by_mother=True, per_woman=MEAN_BORN),
    "nacidos_vivos": Measure(
        f"nac vivos|hijos tenidos|nascidos vivos|{_BORN}", by_mother=True, per_woman=MEAN_BORN
    ),
    MEAN_BORN: Measure(kind="mean"),
    MEAN_ALIVE: Measure(kind="mean"),
    "nacimientos": Measure(
        "nacimientos ultimo ano|nacidos ultimo ano|nacidos ult ano|hijos ultimo ano"
        "|hijos nacidos ultimo ano|hijos nacidos vivos ultimo ano|nacidos vivos ultimo ano"
        "|nacidos ultimos 12 meses|hijos nacidos vivos ultimos 12 meses|nascimentos"
        "|nascidos ultimo ano|filhos nascidos ultimo ano|filhos nascidos vivos ultimo ano|births"
        "|births last year|live births|naissances",
        per_woman="tasas",
        by_mother=True,
        is_yearly=True,
    ),
    MOTHERS: Measure(
        "mujeres con hijos|con hijos|maes|mulheres com filhos|mothers|women with children"
        "|mujeres con hijos nacidos vivos|mulheres que tiveram filhos"
        "|mulheres que tiveram filhos nascidos vivos",
        sex="mujeres",
    ),
    "primeros_nacimientos": Measure(
        "primeros hijos|nacimientos primer orden|primeiros nascimentos|primeiros filhos"
        "|first births|primeros nacimientos ultimo ano",
        by_mother=True,
        is_yearly=True,
    ),
    "sobrevivientes": Measure(
        "act vivos|hijos sobrevivientes|actualmente vivos|hijos vivos|hs|supervivientes"
        "|sobreviventes|filhos vivos|surviving|children surviving|children alive|cs"
        "|children living|enfants survivants",
        per_woman=MEAN_ALIVE,
        by_mother=True,
    ),
    "hijos_fallecidos": Measure(
        "hijos muertos|fallecidos|muertos|filhos mortos|filhos falecidos|children dead"
        "|dead children|cd|hijos nacidos vivos fallecidos|child dead|enfants decedes"
        "|decedes",
        by_mother=True,
    ),
    "nacidos_muertos": Measure("nascidos mortos|stillbirths", by_mother=True),
    "migrantes": Measure("inmigrantes|emigrantes|imigrantes|immigrants|emigrants|migrants"),
    "sin_hijos": Measure("mujeres sin hijos|childless|childless women|sem filhos", sex="mujeres"),
    "paridez_ignorada": Measure(
        "paridez desconocida|sin dato de hijos|unknown parity|fecundidad ignorada", sex="mujeres"
    ),
    "paridez_declarada": Measure("fecundidad declarada", sex="mujeres"),
    "no_huerfanos": Measure(
        "nhuer|madre viva|padre vivo|nao orfaos|mae viva|pai vivo|mother alive|father alive"
        "|not orphaned|non orphans|mere en vie|pere en vie",
        complement="huerfanos",
    ),
    "huerfanos": Measure(
        "huer|madre muerta|madre fallecida|padre muerto|padre fallecido|orfaos|mae morta"
        "|pai morto|mother dead|father dead|orphans|orphaned|mere decedee|pere decede"
    ),
    "no_viudas": Measure("nao viuvas|not widowed|non widows|never widowed", complement="viudas"),
    "viudas": Measure("viuvas|widowed|widows|veuves"),
    "no_viudos": Measure("nao viuvos|not widowed|non widowers|never widowed", complement="viudos"),
    "viudos": Measure("viuvos|widowed|widowers|veufs"),
    "mx": Measure(
        "nmx|m x n|m x|5mx|tasa|tasas|tasa mortalidad|tasas mortalidad|tasa central"
        "|taxa mortalidade|taxas mortalidade|death rate|death rates|mortality rate"
        "|mortality rates|tasa central mortalidad|taux mortalite",
        "hazard",
    ),
    "qx": Measure(
        "nqx|q x n|q x|5qx|q0 x|qx inicial|probabilidad morir|probabilidad muerte"
        "|probabilidade morte|probability dying|probabilidades muerte|probabilidades morte"
        "|probabilidades morir|riesgo muerte|death probability|probability death"
        "|quotient mortalite|quotients mortalite",
        "probability",
    ),
    "lx": Measure(
        "l x|sobrevivientes|supervivientes|sobreviventes|survivors|number surviving|survivants",
        "survivors",
        marks_life_table=True,
    ),
    OF_LIFE_TABLE: Measure(
        "lxn|l x n|nlx|5lx|tx|t x|ex|e x|ax|nax|px|npx|poblacion estacionaria|anos vividos"
        "|person years lived|expectativa vida|esperanza vida|life expectancy|expectation life"
        "|esperanca vida|relaciones supervivencia|relaciones sobrevivencia|esperance vie",
        "mean",
        marks_life_table=True,
    ),
    "tasas": Measure(
        "tasa|fx|nfx|5fx|tef|tasa fecundidad|tasas por mil|taxa|taxas|rate|rates|asfr"
        "|tasas fecundidad|taxas fecundidade|taxa fecundidade|fertility rate|fertility rates"
        "|taux|taux fecondite",
        "mean",
    ),
    "proporcion_fallecidos": Measure(
        "d i|proporcion hijos fallecidos|proporcao mortos|proportion dead", "mean"
    ),
    "qx_final": Measure("qt x|qx limite", "probability"),
    "solteras": Measure("solteiras|single women", "other"),
    "no_solteras": Measure("nao solteiras|ever married women", "other"),
    "solteros": Measure("solteiros|single men", "other"),
    "no_solteros": Measure("nao solteiros|ever married men", "other"),
    "nombre": Measure("grupo|grupo social|clase|nome|name|group", "other"),
    "masculinidad": Measure("hombres por mujer|razao sexos|sex ratio", "other"),
    "mortalidad_infantil": Measure("tmi|q0|1q0|mortalidade infantil|infant mortality|imr", "other"),
    "esperanza_vida": Measure("e0|esperanca vida|life expectancy", "other"),
    "tgf": Measure("tasa global fecundidad|tft|tfr|total fertility", "other"),
    "anios": Measure("ano|anos|anio|year|fecha", "other"),
    "valores": Measure("valor|value", "other"),
    "mes": Measure("meses|month", "other"),
    "probabilidad": Measure("probabilidade|probability|qx", "other"),
}
_UNNAMED = Measure()


def measure_of(key: str) -> Measure:
    """A key that is not listed is a plain count, known by that key alone."""
    return MEASURES.get(key, _UNNAMED)


_WOMEN = (
    r"^(?:(?:total|numero|no|n|number|nombre|cantidad|effectifs?) (?:des? |of )?)?"
    r"(?:mujer(?:es)?|mulheres|women|femmes|females?|poblacion femenina|populacao feminina"
    r"|female population|population feminine)\b"
)
_OF_AGE = (
    r"(?: (?:\d+|de|a|y|e|o|ou|et|mas|mais|plus|anos|ans|edad|idade|entre|en|fertil|reproductiva"
    r"|aged|to|and|over|years|total|pessoas|personas))*"
)
_CHILD = r"\b(?:hij[oa]s?|filh[oa]s?|child(?:ren)?|enfants?|sons|daughters)\b"
_CHILDREN = rf"^(?=.*(?:{_CHILD}|\b(?:nas?cid[oa]s|births|nas?cimi?entos|naissances)\b)).*"
_WITH = r" (?:con|com|que (?:han |ha )?(?:tenido|tuvieron|tiveram)|with|ayant) "
RECENT = (
    r"\bultim[oa]s? (?:ano|12|doce|doze)|\b12 (?:meses|months|derniers)|\b(?:last|past) year"
    r"|\bano anterior"
)
DEAD = (
    r"fal?lecid|\bmu?[eo]rt[oa]s\b|\bdead\b|\bdied\b|murieron|morreram|decede|deceased"
    r"|\b(?:no|not|non|nao) (?:sobreviv|superviv|surviv|alive)"
)
ALIVE = (
    r"sobreviv|superviv|actualmente|surviv|(?:estavam|estan|aun|siguen) viv|\bliving\b"
    r"|still alive|\ben vie\b|\b(?:hij|filh)[oa]s viv[oa]s"
)
_EVER_BORN = ("hijos_tenidos", "nacidos_vivos")
ONLY_MOTHERS = rf"{_WOMEN}{_OF_AGE}{_WITH}(?:\w+ ){{0,3}}{_CHILD}"
"""A title under which even the column of all women counts mothers alone."""
PHRASES: tuple[tuple[str, tuple[str, ...]], ...] = (
    (rf"{_WOMEN}.* (?:por|segun|by|selon)(?: \w+)? (?:numero|number|nombre|pari)", (OTHER_COUNT,)),
    (
        rf"{_WOMEN}.*(?:ignorad|no especific|no declar|sin (?:declar|dato|inform)|desconocid"
        r"|sem declar|not stated|unknown)",
        ("paridez_ignorada",),
    ),
    (rf"{_WOMEN}.*(?:declar|especific|\bstated)", ("paridez_declarada",)),
    (
        rf"{_WOMEN}.*(?:sin hij|sem filh|no tuvieron|nao tiveram|childless|without child"
        r"|no children|sans enfant)",
        ("sin_hijos",),
    ),
    (rf"{_WOMEN}.*{_WITH}.*{_CHILD}.*(?:{RECENT}|{DEAD}|{ALIVE})", (OTHER_COUNT,)),
    (rf"{_WOMEN}.*{_WITH}.*{_CHILD}", (MOTHERS,)),
    (rf"{_WOMEN}{_OF_AGE}$", ("mujeres",)),
    (r"nas?cid[oa]s (?:vivos (?:e|y|ou) )?mu?[eo]rt|stillb|\bmort nes", ("nacidos_muertos",)),
    (rf"{_CHILDREN}(?=.*(?:{RECENT}))(?=.*(?:{DEAD}|{ALIVE}))", (OTHER_COUNT,)),
    (rf"{_CHILDREN}\b(?:primer|primeir|first|premier)", ("primeros_nacimientos",)),
    (rf"{_CHILDREN}(?:{RECENT})", ("nacimientos",)),
    (rf"{_CHILDREN}(?:{DEAD})", ("hijos_fallecidos",)),
    (rf"{_CHILDREN}(?:{ALIVE})", ("sobrevivientes",)),
    (rf"{_CHILD}.*\b(?:nas?cid|tenid|tid[oa]s|born|nes\b)", _EVER_BORN),
    (r"\b(?:nas?cimi?entos|births|naissances)\b", ("nacimientos", "nacidos_vivos")),
    (r"\bnas?cid[oa]s viv|\bnes vivants", (*_EVER_BORN, "nacimientos")),
)
"""Long headings of tables of women and their children, in lower case and without accents.

The first pattern that fits gives the keys that it may mean, the likeliest first.
"""
