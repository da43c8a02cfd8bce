"""A data file being filled in through its routine's dialog."""

from collections.abc import Sequence

from screens.forms.dialog import Dialog, dialog_of
from screens.forms.filling import Filling, Step


class Form(Filling):
    @property
    def dialog(self) -> Dialog:
        return dialog_of(self.entry)

    def steps(self) -> Sequence[Step]:
        return self.dialog.steps(self.answers)
