"""A small synthetic site in git, and the edits that an engineer makes to one. Each can be made again and again."""

import os
import shutil
import subprocess

import numpy as np
import yaml

from tests.support import ROOT, lognormal_record

SPEC = """
site: {name: Synthetic Bank, depth: 60}
sources:
  buoy: {path: "waves/*.csv", synthetic: true}
  annual: {kind: maxima, values: [6.4, 7.1, 5.9, 8.2, 6.6, 7.4, 6.1, 6.9, 7.7, 6.3, 7.0], synthetic: true}
return_periods: [10, 50]
analyses:
  spectrum: {method: spectra, source: buoy}
  storms: {method: pot, source: buoy, threshold: 3.5, distribution: exponential}
  gumbel: {method: annual_maxima, source: buoy, year_start: 1}
  listed: {method: annual_maxima, source: annual}
  bed: {method: orbital_velocity, source: buoy}
design: {adopt: storms}
report: {templates: house, sections: [criteria, introduction, changes, data, comparison, analyses, caveats, appendix]}
"""


class Site:
    def __init__(self, folder, seed=0):
        self.folder, self.path, self.rng = folder, folder / "site.yaml", np.random.default_rng(seed)
        self.spec = yaml.safe_load(SPEC)
        self.record = lognormal_record(13, step=12)
        self.record["tp"] = 5 * self.record["hs"] ** 0.5 * np.exp(0.08 * self.rng.normal(size=len(self.record)))
        for name in ("waves", "house/sections"):
            (folder / name).mkdir(parents=True)
        self.write_years("early", 1990, 1995)
        self.write_years("late", 1996, 2001)
        self.save()
        self.git("init")
        self.commit()
        self.git("tag", "A")

    def write_years(self, name, first, last):
        rows = self.record[self.record["time"].dt.year.between(first, last)]
        rows.to_csv(self.folder / "waves" / f"{name}.csv", index=False, float_format="%.2f")

    def save(self):
        self.path.write_text(yaml.safe_dump(self.spec, sort_keys=False))

    def git(self, *arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
        subprocess.run(["git", *identity, *arguments], cwd=self.folder, check=True, capture_output=True)

    def commit(self):
        self.path.write_text(f"{self.path.read_text()}# {self.word()}\n")
        self.git("add", self.path.name)
        self.git("commit", "-m", "Revise")

    def word(self):
        return "".join(self.rng.choice(list("abcdefgh"), 8))

    def set(self, key, *values):
        """To one of the values that it does not have now. None takes the key out."""
        *sections, last = key.split("/")
        holder = self.spec
        for section in sections:
            holder = holder.setdefault(section, {})
        others = [value for value in values if value != holder.get(last)]
        holder[last] = others[self.rng.integers(len(others))]
        if holder[last] is None:
            del holder[last]
        self.save()

    def raise_a_storm(self):
        """The file keeps its size and its date, as with some copying programs."""
        path = self.folder / "waves" / "late.csv"
        lines, before = path.read_text().splitlines(), path.stat()
        at = self.rng.integers(1, len(lines))
        time, _, period = lines[at].split(",")
        lines[at] = f"{time},{self.rng.uniform(5, 7):.2f},{period}"
        path.write_text("\n".join(lines) + "\n")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def add_or_remove_a_year(self):
        path = self.folder / "waves" / "last.csv"
        path.unlink() if path.exists() else self.write_years("last", 2002, 2002)

    def edit_a_template(self):
        name = self.rng.choice(["sections/caveats.html", "report.css"])
        shutil.copy(ROOT / "templates" / name, own := self.folder / "house" / name)
        own.write_text(f"{own.read_text()}\n/* {self.word()} */")

    def change_the_logo(self):
        logo = f'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><text y="15">{self.word()}</text></svg>'
        (self.folder / "logo.svg").write_text(logo)
        self.spec["report"]["logo"] = "logo.svg"
        self.save()

    def reorder(self):
        self.spec["analyses"] = {
            str(name): self.spec["analyses"][name] for name in self.rng.permutation(list(self.spec["analyses"]))
        }
        self.save()


def setting(key, *values):
    return lambda site: site.set(key, *values)


def wording(key):
    return lambda site: site.set(key, site.word())


TEXT = {
    "paragraph": wording("report/text/introduction"),
    "site name": wording("site/name"),
    "source description": wording("sources/buoy/description"),
    "justification": wording("design/justification"),
    "answer": lambda site: site.set("answers", [{"code": "synthetic-data", "text": site.word()}]),
    "draft": setting("report/draft", True, None),
    "template": Site.edit_a_template,
    "logo": Site.change_the_logo,
    "commit": Site.commit,
}
EDITS = TEXT | {
    "threshold": setting("analyses/storms/threshold", 3.2, 3.5, 3.8),
    "a default written out": setting("analyses/storms/separation", "48h", None),
    "title": setting("analyses/storms/title", "Storm peaks", "Peaks", None),
    "source title": setting("sources/buoy/title", "North buoy", "Waverider", None),
    "analysis added": setting("analyses/more", {"method": "annual_maxima", "source": "buoy", "year_start": 7}, None),
    "order": Site.reorder,
    "adoption": setting("design/adopt", "storms", "gumbel"),
    "allowance": setting("design/climate_allowance", {"share": "5%", "reason": "Practice"}, None),
    "law of waves": setting("design/wave_heights", "glukhovsky", None),
    "periods": setting("return_periods", [10, 50], [5, 100]),
    "depth": setting("site/depth", 40, 60),
    "position": lambda site: site.set(
        "site", *(site.spec["site"] | {"latitude": at, "longitude": 2} for at in (53, 56))
    ),
    "units": setting("report/units", "ft", None),
    "source key": setting("sources/buoy/start", "1990-07-01", None),
    "listed values": lambda site: site.set("sources/annual/values", site.rng.gumbel(7, 0.6, 11).round(2).tolist()),
    "reference": setting("references", [{"source": "An earlier study", "values": {50: 8.5}}], None),
    "changes since": setting("report/changes_since", {"revision": "A"}, None),
    "data value": Site.raise_a_storm,
    "data file": Site.add_or_remove_a_year,
}
# Each is undone by the next `save`.
FAULTS = {
    "not YAML": lambda site: site.path.write_text("site: [\n"),
    "unknown key": lambda site: site.path.write_text(site.path.read_text().replace("threshold", "treshold")),
    "no such data": lambda site: site.path.write_text(site.path.read_text().replace("waves/", "wave/")),
    "cannot be adopted": lambda site: site.path.write_text(site.path.read_text().replace("adopt: ", "adopt: bed #")),
    "removed": lambda site: site.path.unlink(),
}
