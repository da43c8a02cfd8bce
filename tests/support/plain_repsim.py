"""REPSIM-B one woman and one month at a time, from chapter III. It shares no code with the engine.

It reads the data file's cards directly, and tries every event in every month.
"""

import random


def monthly(probability, months):
    return 1 - (1 - probability) ** (1 / months)


def row_for(bounds, value):
    return max([0] + [row for row, bound in enumerate(bounds) if bound <= value])


def between(xs, ys, x):
    if x <= xs[0] or x >= xs[-1]:
        return ys[0] if x <= xs[0] else ys[-1]
    row = row_for(xs, x)
    return ys[row] + (ys[row + 1] - ys[row]) * (x - xs[row]) / (xs[row + 1] - xs[row])


class Woman:
    def __init__(self, document, chance, base):
        self.base = base
        self.cards = {int(k[8:]): v for k, v in document.items() if k.startswith("tarjeta_")}
        self.luck, self.chance = chance.random, chance
        cards = self.cards
        self.group = self.pick(range(1, 6), cards[2800]["porcentajes"])
        self.desired = self.pick(cards[3400]["hijos"], cards[3400]["porcentaje"])
        self.spacing = (
            self.pick(cards[4200]["meses"], cards[4200]["porcentaje"]) if 4200 in cards else 0
        )
        self.sterile_from = 0 if self.luck() < cards[800]["antes_de_15"] else self.yearly_event(800)
        self.first_marriage, self.start = self.yearly_event(600), 0
        if document.get("cohorte") == "matrimonios":
            while self.first_marriage == 999:
                self.first_marriage = self.yearly_event(600)
            self.start = self.first_marriage
        self.state, self.unions, self.husband_older_by = "single", 0, 0
        self.alive, self.sterilised, self.pregnancy, self.susceptible_from = True, False, None, 0
        self.births, self.child_deaths, self.losses, self.abortions = [], [], 0, 0
        self.living, self.month = 0, 0
        self.using, self.standing, self.until = False, "not yet", 0
        self.spacing_a_birth, self.awaiting_birth, self.may_return_from = False, False, 0
        self.at_35 = None

    def pick(self, values, weights):
        return self.chance.choices(list(values)[: len(weights)], weights)[0]

    def months(self, number, column="acumulada"):
        luck = self.luck()
        return next(
            m
            for m, share in zip(self.cards[number]["mes"], self.cards[number][column], strict=True)
            if luck < share
        )

    def yearly_event(self, number):
        for year, probability in enumerate(self.cards[number]["probabilidad"]):
            each_month = monthly(probability, 12)
            for month in range(12):
                if self.luck() < each_month:
                    return 12 * year + month
        return 999

    def five_yearly(self, number, age, column="probabilidad"):
        card = self.cards.get(number)
        return card is not None and self.luck() < monthly(
            card[column][row_for(card["edad"], age)], 60
        )

    def by_union(self, number, age):
        card = self.cards.get(number, {})
        return self.five_yearly(number, age, f"union_{min(self.unions, len(card) - 1)}")

    @property
    def gap(self):
        return self.desired - self.living

    def measure(self, by):
        if by == "intervalo":
            return self.month - (self.births[-1] if self.births else self.first_marriage)
        if by == "meses":
            return self.month - self.start - self.cards[3500]["mes_disponible"] + 1
        return {"paridez": len(self.births), "gap": self.gap, "edad": 15 + self.month // 12}[by]

    def value(self, number, column="probabilidad"):
        card = self.cards[number]
        by = next(key for key in ("paridez", "gap", "intervalo", "meses", "edad") if key in card)
        return card[column][row_for(card[by], self.measure(by))]

    def available(self, number):
        return (
            number in self.cards
            and self.month - self.start + 1 >= self.cards[number]["mes_disponible"]
        )

    def child_q(self, age):
        for card in (self.cards[2600], self.base["tarjeta_2600"]):
            if age in card["edad"]:
                return card["probabilidad"][card["edad"].index(age)]
        if age > 1:
            return sum(self.cards[n]["probabilidad"][age // 5] for n in (400, 500)) / 2
        female, male, infant = (
            self.base[f"tarjeta_{n}"]["probabilidad"][0] for n in (400, 500, 2600)
        )
        return 1 - (1 - (female + male) / 2) / (1 - infant)

    def child_life(self):
        if self.luck() < self.child_q(0):
            return self.months(2700)
        for age in (1, 5, 10, 15, 20, 25, 30):
            first, last = 12 * age, 60 * (age // 5 + 1)
            each_month = monthly(self.child_q(age), last - first)
            for month in range(first, last):
                if self.luck() < each_month:
                    return month + 1
        return 999

    def end_pregnancy(self, outcome):
        self.pregnancy = None
        if outcome == "birth":
            life = self.child_life()
            self.births.append(self.month)
            self.living += 1
            self.child_deaths.append(self.month + life)
            self.susceptible_from = self.month + min(self.months(2500), life + 1)
        else:
            self.losses += outcome == "loss"
            self.abortions += outcome == "abortion"
            self.susceptible_from = self.month + self.months(2400)

    def conceive(self, age):
        card = self.cards[2800]
        chance = between(card["edad"], card[f"grupo_{self.group}"], age)
        if 3300 in self.cards:
            chance *= between(
                self.cards[3300]["meses"],
                self.cards[3300]["factor"],
                self.sterile_from - self.month,
            )
        if self.using:
            chance *= 1 - self.value(3800, "efectividad")
        if self.luck() >= chance:
            return
        self.stop()
        ends = []
        if self.luck() < between(self.cards[2200]["edad"], self.cards[2200]["probabilidad"], age):
            ends.append((self.months(2000), 0, "loss"))
        if self.available(2300) and self.luck() < self.value(2300):
            ends.append((self.months(2100), 1, "abortion"))
        length, _, outcome = min(ends or [(self.months(1900), 0, "birth")])
        self.pregnancy = (self.month, self.month + length, outcome)

    def stop(self, for_good=False):
        if self.using and self.cards[3500]["patron"] == "en-desarrollo":
            self.standing, self.may_return_from = "ex-user", self.month + 1
        self.using = False
        self.until = 0 if for_good else self.until

    def marital_change(self, age):
        """Whether she enters a union."""
        if self.state == "married":
            if self.five_yearly(500, (180 + self.month + self.husband_older_by) // 12):
                self.state = "widowed"
            elif self.by_union(1000, age):
                self.state = "divorced"
            if self.state != "married":
                self.stop(for_good=True)
            return False
        if self.state == "single":
            unites = self.month == self.first_marriage
        else:
            unites = (
                self.five_yearly(1400, age) if self.state == "widowed" else self.by_union(1500, age)
            )
        if unites and self.unions < 10:
            self.state, self.unions = "married", self.unions + 1
            self.husband_older_by = self.cards[700]["meses"][row_for(self.cards[700]["edad"], age)]
        return self.state == "married"

    def drawn_practice(self):
        card = self.cards[3900]
        return self.months(
            3900, f"clase_{1 + row_for(card['clases'], self.measure(card['segun']))}"
        )

    def may_use(self):
        return (
            self.state == "married"
            and not (self.pregnancy or self.sterilised)
            and self.available(3500)
        )

    def developed(self, united, ended, discontinues):
        if discontinues or (self.using and self.month >= self.until):
            self.stop(for_good=True)
        if ended in ("loss", "abortion") and self.month < self.until:
            self.using = True
        self.until = 0 if ended == "birth" else self.until
        if not ((united or ended == "birth") and self.may_use()):
            return
        if self.standing == "not yet" and self.luck() >= self.value(3600):
            return
        self.standing, method = "planner", self.cards[3500]["metodo"]
        if method == 3 or self.unions > 1 or ("gap" in self.cards[3600] and self.gap <= 0):
            months = self.drawn_practice()
        elif method == 2:
            months = self.spacing - 12
        else:
            starts = [self.first_marriage, *self.births]
            intervals = sum(
                birth - before for birth, before in zip(self.births, starts, strict=False)
            )
            months = self.spacing * (len(self.births) + 1) - (intervals + 12)
        self.until, self.using = self.month + months, months > 0

    def plan_a_birth(self):
        self.stop(for_good=True)
        self.standing = "planner" if self.gap > 0 else "ex-user"
        self.may_return_from = self.month + 1
        self.awaiting_birth = "gap" in self.cards.get(4000, {}) and self.gap > 0

    def developing(self, ended, discontinues):
        finishes = self.using and self.month >= self.until
        if discontinues or (finishes and self.spacing_a_birth):
            self.plan_a_birth()
        elif finishes:
            self.stop()
        if ended:
            self.may_return_from = self.month + 1
            if ended == "birth":
                self.until, self.awaiting_birth = 0, False
                if self.standing == "planner" and self.gap <= 0:
                    self.standing = "ex-user"
            self.using = self.month < self.until
        if self.using or not self.may_use():
            return
        if self.standing == "not yet":
            enters = self.luck() < self.value(3600)
        else:
            may = (
                4000 in self.cards
                and not self.awaiting_birth
                and self.month >= self.may_return_from
            )
            enters = may and self.luck() < self.value(4000)
        if enters:
            months, preferred = self.drawn_practice(), max(self.spacing - 12, 0)
            self.spacing_a_birth = (
                self.cards[3500]["metodo"] == 2 and self.gap > 0 and preferred <= months
            )
            self.until, self.using = (
                self.month + (preferred if self.spacing_a_birth else months),
                True,
            )
            if self.until == self.month and self.spacing_a_birth:
                self.plan_a_birth()
            elif self.until == self.month:
                self.stop()

    def live_a_month(self):
        month, age = self.month, 15 + (self.month + 0.5) / 12
        bereaved = self.child_deaths.count(month)
        self.living -= bereaved
        if not (self.start and month == self.start) and self.five_yearly(400, age):
            if self.pregnancy:
                self.end_pregnancy("birth" if month - self.pregnancy[0] > 7 else "loss")
            self.alive = False
            return
        united, ended = self.marital_change(age), None
        if self.pregnancy and self.pregnancy[1] == month:
            ended = self.pregnancy[2]
            self.end_pregnancy(ended)
        if not self.sterilised and self.available(900) and self.luck() < self.value(900):
            self.stop(for_good=True)
            self.sterilised = True
        exposed = self.state == "married" and not (self.pregnancy or self.sterilised)
        if 3500 in self.cards:
            discontinues = (
                bereaved and self.using and 4100 in self.cards and self.luck() < self.value(4100)
            )
            if self.cards[3500]["patron"] == "desarrollado":
                self.developed(united, ended, discontinues)
            else:
                self.developing(ended, discontinues)
        if exposed and self.susceptible_from <= month < self.sterile_from:
            self.conceive(age)

    def live(self):
        for month in range(self.start, 420):
            self.month = month
            self.live_a_month()
            if not self.alive:
                break
            if month == 239:
                self.at_35 = (self.state, self.sterilised, "using" if self.using else self.standing)
        return self


def simulate(document, women, seed, base=None):
    """`base` is the cohort of which the document is a variant."""
    chance = random.Random(seed)
    return [Woman(document, chance, base or document).live() for _ in range(women)]
