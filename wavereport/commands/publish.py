"""From inputs, or from stored results, to the files of a report."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.errors import InputError, suggestion
from ..core.pool import Pool
from ..results.model import Changes, Results
from ..spec.report_options import Earlier
from ..study.inputs import Inputs, Progress, silent
from ..study.needs import EARLIER
from ..study.run import run_study
from .saving import check_folder, save_all

DEFAULT_FORMATS = ("html", "pdf", "json")
FORMATS = {
    "html": "report.html",
    "pdf": "report.pdf",
    "docx": "report.docx",
    "json": "results.json",
    "xlsx": "tables.xlsx",
    "csv": "tables",
    "svg": "figures",
}
Formats = str | Sequence[str] | None


@dataclass(frozen=True)
class Built:
    results: Results
    paths: list[Path]
    warnings: list[str]
    complete: bool  # False where a format that was asked for by name could not be made


def chosen_formats(formats: Formats) -> list[str]:
    """The names of the formats asked for, each checked."""
    names = DEFAULT_FORMATS if formats is None else formats.split(",") if isinstance(formats, str) else formats
    chosen = [name.strip().lower() for name in names if name.strip()]
    for name in chosen or [""]:
        if name not in FORMATS:
            raise InputError(f"'{name}' is not an output format. {suggestion(name, FORMATS)}")
    return chosen


def house_files(inputs: Inputs) -> tuple[str | None, dict[str, str]]:
    """The logo and the templates that the spec names."""
    options, file = inputs.file.spec.report, inputs.file
    if not options.logo and not options.templates:
        return None, {}
    from ..report import house_style

    logo = options.logo and house_style.read_logo(
        beside(file.folder, options.logo), file.document.place(("report", "logo"))
    )
    return logo, house_style.read_templates(beside(file.folder, options.templates)) if options.templates else {}


def word_template_of(inputs: Inputs) -> bytes | None:
    """The content of the Word template that the spec names."""
    path, file = inputs.file.spec.report.word_template, inputs.file
    if not path:
        return None
    from ..report.word.template import read_template

    return read_template(beside(file.folder, path), file.document.place(("report", "word_template")))


def beside(folder: Path, path: str) -> Path:
    return folder / path.replace("\\", "/")


def _changes(inputs: Inputs, results: Results, progress: Progress) -> Changes | None:
    earlier, file = inputs.file.spec.report.changes_since, inputs.file
    if earlier is None:
        return None
    from ..results.changes import changes

    try:
        old = inputs.memory.get(EARLIER, [EARLIER], lambda: _earlier_results(inputs, earlier, progress))
    except InputError as error:
        raise InputError(
            *(f"{file.document.place(('report', 'changes_since'))}: {each}" for each in error.problems)
        ) from None
    return Changes(since=earlier.revision, exhibits=changes(old, results))


def _earlier_results(inputs: Inputs, earlier: Earlier, progress: Progress) -> Results:
    from ..results.stored import open_results
    from .revisions import at_revision

    if earlier.path:
        return open_results(beside(inputs.file.folder, earlier.path))
    if inputs.file.path:
        return at_revision(inputs.file.path, earlier.git or earlier.revision, inputs.data_dir, progress)
    raise InputError("a spec that is not a file has no git revisions. Give `path`.")


def build(inputs: Inputs, out: str | os.PathLike[str], formats: Formats, progress: Progress = silent) -> Built:
    chosen = chosen_formats(formats)
    check_folder(Path(out))
    word_template = None
    if "docx" in chosen and (named := inputs.file.spec.report.word_template):
        _check_not_replaced(beside(inputs.file.folder, named), Path(out))
        word_template = word_template_of(inputs)
    if "pdf" in chosen:
        inputs.pool.will_need("wavereport.report.html", "weasyprint")
    results, templates = report_inputs(inputs, progress)
    return publish(results, Path(out), formats, templates, progress, word_template, inputs.pool)


def report_inputs(inputs: Inputs, progress: Progress) -> tuple[Results, dict[str, str]]:
    """The results with all that the report adds to them, and the user's templates."""
    logo, templates = house_files(inputs)
    results = run_study(inputs, progress)
    return results.model_copy(update={"logo": logo, "changes": _changes(inputs, results, progress)}), templates


def _check_not_replaced(word_template: Path, out: Path) -> None:
    if word_template.resolve() == (out / FORMATS["docx"]).resolve():
        raise InputError(f"{word_template}: is both the Word template and the output. Rename the template.")


def render(
    stored: Path,
    out: Path | None,
    formats: Formats,
    templates: Path | None,
    progress: Progress,
    word_template: Path | None = None,
    jobs: int | None = 1,
) -> Built:
    """Templates come from the caller alone, never from the stored results."""
    from ..report.house_style import read_templates
    from ..results.stored import open_results

    results = open_results(stored)
    if out is None and stored.suffix.lower() == ".pdf":
        raise InputError(f"{stored}: would be replaced by its own new layout. Give a folder for that with -o.")
    out = out or (stored if stored.is_dir() else stored.parent)
    check_folder(out)
    content = None
    if word_template:
        from ..report.word.template import read_template

        if "docx" not in chosen_formats(formats):
            raise InputError("--word-template is for the Word document. Add `--format docx`.")
        _check_not_replaced(word_template, out)
        content = read_template(word_template, "--word-template")
    with Pool(jobs) as pool:
        return publish(results, out, formats, read_templates(templates) if templates else {}, progress, content, pool)


def publish(
    results: Results,
    out: Path,
    formats: Formats,
    templates: dict[str, str],
    progress: Progress,
    word_template: bytes | None = None,
    pool: Pool | None = None,
) -> Built:
    """Writes the results into the folder `out`, in each of the formats."""
    chosen = chosen_formats(formats)
    provenance = with_template_digests(results, templates).provenance
    if "docx" in chosen and word_template is None:
        provenance.pop("word_template", None)
    elif word_template is not None:
        provenance["word_template"] = hashlib.sha256(word_template).hexdigest()
    results = results.model_copy(update={"provenance": provenance})
    record = results.to_json().encode()
    files: dict[str, bytes] = {}
    warnings: list[str] = []
    if {"html", "pdf"} & set(chosen):
        files, warnings = _pages(results, chosen, templates, progress, pool or Pool())
    if "docx" in chosen:
        from ..report import word

        progress("Writing the Word document")
        files["report.docx"] = word.render(results, templates, word_template, pool)
    if "json" in chosen:
        files["results.json"] = record
    if {"xlsx", "csv", "svg"} & set(chosen):
        from ..report import exports

        progress("Exporting tables and figures")
        files |= exports.files(results, chosen, pool)
    complete = not warnings or formats is None
    if "docx" in chosen:
        warnings += _word_warnings(results, word_template)
    warnings += _left_over(out, files, record)
    paths = save_all(out, files)
    return Built(
        results, list(dict.fromkeys(out / path.relative_to(out).parts[0] for path in paths)), warnings, complete
    )


def with_template_digests(results: Results, templates: dict[str, str]) -> Results:
    digests = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in templates.items()}
    return results.model_copy(update={"provenance": results.provenance | {"templates": digests}})


def _pages(
    results: Results, chosen: list[str], templates: dict[str, str], progress: Progress, pool: Pool
) -> tuple[dict[str, bytes], list[str]]:
    """The HTML and the PDF, with any warnings. Workers draw the figures while the PDF is laid out."""
    from ..report import html, pdf
    from ..report.pdf_pictures import Underway

    progress("Laying out the report")
    page, files, warnings = html.lay_out(results, templates), {}, []
    numbers = range(len(page.pictures))
    with pool.start(lambda number: html.drawn(page.pictures[number]), numbers, len(numbers)) as drawing:
        if "pdf" in chosen:
            progress("Setting the PDF")
            try:
                files["report.pdf"] = pdf.render(Underway(page, drawing.result), results)
            except pdf.MissingLibraries as error:
                warnings.append(str(error))
            except Exception:
                drawing.results()  # says why, if a figure cannot be drawn
                raise
        progress("Drawing the figures")
        whole = page.with_pictures(drawing.results())
    if "html" in chosen or warnings:
        files["report.html"] = whole.encode()
    return files, warnings


def _word_warnings(results: Results, word_template: bytes | None) -> list[str]:
    warnings = []
    if word_template is None and results.spec["report"].get("word_template"):
        warnings.append("report.docx is without the Word template that the spec names. Give it with --word-template.")
    if results.logo and results.logo.startswith("data:image/svg"):
        warnings.append(
            "The logo is an SVG, which Word shows from 2016 on, but other programs may leave blank in report.docx."
            " A PNG as `report.logo` shows in all."
        )
    return warnings


def _left_over(out: Path, files: dict[str, bytes], record: bytes) -> list[str]:
    """Nothing in the folder is deleted, so what an earlier, different build left there is pointed out."""
    previous = out / "results.json"
    if previous.is_file() and previous.read_bytes() == record:
        return []
    present = [
        *(out / name for name in FORMATS.values() if "." in name),
        *out.glob("tables/*.csv"),
        *out.glob("figures/*.svg"),
    ]
    stale = sorted(
        {
            path.relative_to(out).parts[0]
            for path in present
            if path.exists() and path.relative_to(out).as_posix() not in files
        }
    )
    if not stale:
        return []
    return [f"{out} still holds files of an earlier build, which may not match: {', '.join(stale)}."]
