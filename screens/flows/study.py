"""A study's own screen: its steps, their results and options, and its exports."""

from collections.abc import Callable
from copy import deepcopy
from functools import partial
from itertools import chain
from pathlib import Path

from datafiles import disk
from datafiles.entries import STUDY
from datafiles.exports import saving
from datafiles.jobs import studies
from datafiles.running import Progress
from routines.core.language import N_, _
from routines.core.problems import Document, InputError, refusal
from routines.core.text import shown
from screens.choosing import files
from screens.choosing.deciding import decision
from screens.context import Context
from screens.flows import opening
from screens.flows.area_browser import browse, show_area
from screens.flows.area_chains import ask_chain
from screens.flows.exports import SPANISH_CSV_LABEL
from screens.flows.step_options import changed_options, sample_of
from screens.flows.study_run import StepResults, StudyRun, computed
from screens.flows.study_steps import add_step, ask_title, write
from screens.flows.trail import ResultKey, chain_label
from screens.forms.form import Form
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option, numbered
from screens.widgets.pager import Note

ABOUT = N_(
    "Un estudio (.EST) es una lista de cálculos que se puede repetir cuando cambian los datos. "
    "Para crear uno, calcule con cualquier rutina y pulse S en los resultados."
)
_HELP = N_(
    "Cada paso es una rutina con sus datos, o con los resultados de un paso anterior. Enter o su "
    "número abre sus resultados, y calcula antes si hace falta. R lee de nuevo los archivos y "
    "calcula todo; Esc cancela un cálculo largo.\n\nSobre el paso marcado, M cambia las opciones, "
    "C agrega otro que sigue desde él, y Supr lo quita. T cambia el título. Después de cada cambio "
    "se ofrece grabar; S lo hace más tarde.\n\nE calcula y graba el informe, o las tablas de todos "
    "los pasos. Si se cancela o falla, no queda ningún archivo a medias."
)
_EXPORT_HELP = N_(
    "El informe es una página con las cifras principales, los gráficos, los avisos y las tablas de "
    "todos los pasos; se abre en un navegador o en Word. Los demás llevan todos los decimales."
)
_EXPORTS = (
    (N_("informe para leer o imprimir (HTML)"), saving.REPORT, "HTML"),
    (N_("libro de Excel (xlsx)"), "xlsx", "XLSX"),
    (N_("tabla CSV"), "csv", "CSV"),
    (N_("JSON"), "json", "JSON"),
    (N_("listado"), "listado", STUDY.listing_extension),
    (SPANISH_CSV_LABEL, saving.SPANISH_CSV, "CSV"),
)
_NUMBERED = 9
"""Letters are commands here, so later steps are reached with the arrows."""


class _OpenStudy:
    """A study with a fault opens too, since a change here may mend it."""

    def __init__(self, context: Context, path: Path) -> None:
        self.context, self.path = context, path
        self.document = studies.read(path)
        self.saved = deepcopy(self.document)
        self.run: StudyRun | None = None
        self.row = 0
        if not (isinstance(self.steps, list) and all(isinstance(s, dict) for s in self.steps)):
            self._checked()
        if not self.steps:
            self._checked()

    @property
    def steps(self) -> list[Document]:
        found: list[Document] = self.document.get(studies.STEP, [])
        return found

    def _checked(self) -> studies.Study:
        return studies.study_of(self.document, self.path, self.context.catalogue)

    def _label(self, row: int) -> str:
        step = self.steps[row]
        template = _("{name}: desde {origin}") if "desde" in step else _("{name}: con {file}")
        file = step.get("archivo", _("sus opciones"))
        head = template.format(name=step.get("nombre", ""), origin=step.get("desde"), file=file)
        state = list(self.run.steps.values())[row].state() if self.run else _("Sin calcular.")
        return f"{head}\n  {state}"

    def _screen(self) -> Menu:
        titles = self.document.get("titulo") or [self.path.stem]
        lines = [str(titles[0] if isinstance(titles, list) else titles)]
        if self.document != self.saved:
            lines.append(_("Hay cambios sin grabar."))
        if self.run and self.run.is_stale:
            lines.append(_("Los datos cambiaron después de este cálculo; R lo repite."))
        rows = range(len(self.steps))
        options = [Option(str(r + 1) if r < _NUMBERED else "", self._label(r), r) for r in rows]
        menu = Menu("\n".join(lines), options, _(_HELP), current=self.row, heading=_("Para ver"))
        for letter, label, flow in (
            ("R", _("calcular"), self._run_again),
            ("E", _("informe o exportar"), self._export),
            ("M", _("modificar"), self._modify),
            ("C", _("seguir"), self._follow),
            ("T", _("título"), partial(self._change, ask_title)),
            ("S", _("grabar"), self._save),
        ):
            ResultKey(letter, label, flow).offer(menu)
        menu.offer(["delete"], _("Supr quitar"), ResultKey("", "", self._remove))
        return menu

    def _enter(self) -> None:
        context = self.context
        context.title, context.about, context.file_name = STUDY.title, _(ABOUT), self.path.name

    def _compute(self) -> Flow[None]:
        """A run that is cancelled leaves the earlier results."""
        if run := (yield from computed(self._checked())):
            self.run = run
        else:
            self.context.say(_("Se canceló el cálculo."))

    def _read_again(self) -> None:
        """An editor may have changed the file."""
        if self.document == self.saved and disk.exists(self.path):
            now = _OpenStudy(self.context, self.path)
            if now.document != self.document:
                self.document, self.saved, self.run, self.row = now.document, now.saved, None, 0

    def _run_again(self) -> Flow[None]:
        self._read_again()
        yield from self._compute()

    def _results(self) -> Flow[StepResults | None]:
        if self.run is None or self.run.is_stale:
            yield from self._compute()
        return list(self.run.steps.values())[self.row] if self.run else None

    def _open(self) -> Flow[None]:
        if (results := (yield from self._results())) is None or self.run is None:
            return
        step, context = self.run.study.steps[self.row], self.context
        opening.enter(context, step.entry, self.path)
        if not results.outcomes:
            causes = (": ".join(filter(None, [a, SCREEN.error(e)])) for a, e in results.failed)
            text = _("NO SE PUDO CALCULAR\n\n{cause}").format(cause="\n".join(causes))
            yield Note(text, _("En la lista de los pasos, M cambia las opciones de este."))
        elif results.has_areas:
            keys = []
            if step.entry.routine.chains:
                follow = partial(self._follow_and_open, self.row)
                keys.append(ResultKey("C", chain_label(step.entry.routine), follow))
            failed, read = results.failed, self.run.files
            yield from browse(context, results.outcomes, failed, step.name, keys, read)
        else:
            sample = sample_of(context, step, results.outcomes)
            path = context.folder / f"{step.name}.{step.entry.data_extension}"
            source = next(iter(step.files), self.path)
            form = Form(context, step.entry, path, sample, source)
            yield from show_area(form, results.outcomes[0])

    def _change(self, edit: Callable[[Document], Flow[bool]]) -> Flow[None]:
        """A change that would spoil a sound study is refused whole."""
        changed = deepcopy(self.document)
        if not (yield from edit(changed)) or changed == self.document:
            return
        self._enter()
        is_same_work = changed[studies.STEP] == self.steps
        try:
            self._checked()
        except InputError:
            pass
        else:
            studies.study_of(changed, self.path, self.context.catalogue)
        self.document, self.run = changed, self.run if is_same_work else None
        self.row = min(self.row, len(self.steps) - 1)
        yield from self._save()
        if self.run is None:
            yield from self._compute()

    def _modify(self) -> Flow[None]:
        """The step is tried with those before it, so that a later fault does not bar it."""
        upto = self.document | {studies.STEP: self.steps[: self.row + 1]}
        study = studies.study_of(upto, self.path, self.context.catalogue)
        step = study.steps[-1]
        if (run := self.run or (yield from computed(study))) is None:
            return
        opening.enter(self.context, step.entry, self.path)
        outcomes = run.steps[step.name].outcomes

        def edit(document: Document) -> Flow[bool]:
            if (options := (yield from changed_options(self.context, step, outcomes))) is None:
                return False
            typed = document[studies.STEP][self.row]
            typed["opciones"] = options
            if not options:
                del typed["opciones"]
            return True

        yield from self._change(edit)

    def _follow(self) -> Flow[None]:
        if (results := (yield from self._results())) is None:
            return
        if not (results.outcomes and results.outcomes[0].entry.routine.chains):
            raise refusal("sin-cadena", "Este paso no da resultados que otra rutina pueda tomar.")

        def edit(document: Document) -> Flow[bool]:
            if following := (yield from ask_chain(self.context, results.outcomes[0])):
                origin, steps = str(self.steps[self.row]["nombre"]), document[studies.STEP]
                name = add_step(steps, following.start.step(origin, following.form.options()))
                self.row = [str(step["nombre"]) for step in steps].index(name)
            return bool(following)

        yield from self._change(edit)

    def _follow_and_open(self, row: int) -> Flow[None]:
        self.row = row
        yield from self._follow()
        if self.row != row:
            yield from self._open()

    def _remove(self) -> Flow[None]:
        def edit(document: Document) -> Flow[bool]:
            if not self.steps[1:]:
                raise refusal("unico-paso", "Es el único paso, y un estudio necesita al menos uno.")
            name = shown(document[studies.STEP].pop(self.row).get("nombre", ""))
            prompt = _("¿Quitar el paso {name}?").format(name=name)
            choices = {True: _("sí, quitarlo"), False: _("no, conservarlo")}
            help = _("Sus archivos de datos no se tocan. No se quita un paso que otro necesita.")
            return (yield decision(prompt, choices, help, current=False)) is True

        yield from self._change(edit)

    def _save(self) -> Flow[bool]:
        """False if the user goes back."""
        choices = {"same": _("grabarlos"), "other": _("grabar con otro nombre")}
        choices["skip"] = _("seguir sin grabar")
        prompt = _("¿Grabar los cambios en {file}?").format(file=self.path.name)
        help = _("Se conserva la versión anterior: marque el archivo en 8 2 y pulse F5.")
        if self.document == self.saved:
            prompt = _("{file} ya está grabado.").format(file=self.path.name)
            del choices["same"]
        while (answer := (yield decision(prompt, choices, help))) not in (BACK, "skip"):
            path = self.path if answer == "same" else (yield from self._other_name())
            try:
                if path:
                    write(self.context, path, self.document, self.path)
                    self.path, self.saved = path, deepcopy(self.document)
                    break
            except InputError as error:
                self.context.error = SCREEN.error(error)
        return answer is not BACK

    def _other_name(self) -> Flow[Path | None]:
        """In the same folder, since its files are named from there."""
        proposal = f"{self.path.stem}-2"
        if self.path.parent.resolve() != self.context.folder.resolve():
            proposal = str(self.path.parent.absolute() / proposal)
        path = yield from files.new_file(self.context, STUDY.extensions, proposal=proposal)
        if path and path.parent.resolve() != self.path.parent.resolve():
            self.context.error = _("Grábelo junto al original: desde allí busca sus archivos.")
            return None
        return path

    def _export(self) -> Flow[None]:
        """Computes as it writes, so that the figures are those of the files' checksums."""
        self._read_again()
        study = self._checked()
        options = numbered((export, _(export[0])) for export in _EXPORTS)
        if (chosen := (yield Menu(_("EXPORTAR EL ESTUDIO"), options, _(_EXPORT_HELP)))) is BACK:
            return
        label, file_format, ending = chosen
        inputs, is_saved = study.files, self.document == self.saved
        cited = [path for path in inputs if is_saved or path.resolve() != self.path.resolve()]

        def write_results(path: Path, progress: Progress) -> None:
            run = StudyRun(study)
            rest = run.outcomes(progress)
            if (first := next(rest, None)) is None:
                self.run = run
                raise refusal("sin-resultados", "Ningún paso dio resultados; no se grabó nada.")
            origin = saving.Origin(cited, run.refused, study.titles)
            saving.save(chain([first], rest), path, file_format, origin)
            self.run = run

        name = self.path.stem + ("-informe" if file_format == saving.REPORT else "-resultados")
        yield from files.write_file(
            self.context, [ending], _(label), name, write_results, inputs=inputs
        )

    def show(self) -> Flow[None]:
        try:
            self._checked()
        except InputError as error:
            self.context.error = SCREEN.error(error)
        while True:
            self._enter()
            answer = yield (menu := self._screen())
            self.row = menu.selected
            if answer is BACK:
                if self.document == self.saved or (yield from self._save()):
                    return
                continue
            try:
                yield from (answer.flow() if isinstance(answer, ResultKey) else self._open())
            except InputError as error:
                self.context.error = SCREEN.error(error)


def open_study(context: Context, path: Path) -> Flow[None]:
    yield from _OpenStudy(context, path).show()


def studies_flow(context: Context) -> Flow[None]:
    """Menu 8 2."""
    context.title, context.about = STUDY.title, _(ABOUT)
    prompt = _("Estudio que quiere abrir. Para crear uno, pulse S en cualquier resultado.")
    while path := (yield from files.existing_file(context, STUDY.extensions, prompt)):
        try:
            yield from open_study(context, path)
            return
        except InputError as error:
            context.error = f"{path.name}: {SCREEN.error(error)}"
