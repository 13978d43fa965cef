"""Fills an installation as its users would, and notes what the release then says of it.

Only the recorder runs this, on the release's code, so it may use that code's internal names.
"""

from hashlib import sha256
from importlib import import_module
from io import BytesIO
from itertools import cycle

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.models import User
from datasheets.models import Job, RevisionFile, Tag
from tests.support.released import sample_tags as samples
from tests.support.released import trials
from tests.support.released.engineer import Engineer, new_token, number_in, undone, work
from tests.support.released.files import DATA

PASSWORD = "a long phrase 1"
STEPS = {
    "checked": ["check"],
    "approved": ["check", "approve"],
    "issued": ["check", "approve", "issue"],
}
# Few, since each revision stores four PDFs.
ISSUED = ("liquid-flashing", "two-phase-typed", "five-cases", "valve-rotary", "in-a-circuit")


def described_lines():
    """Tags with every descriptive line: each usual value in each language, and free text."""
    lines = import_module("datasheets.sheet.lines")
    entries = [lines.ENTRIES[key] for key in lines.DESCRIPTIVE]
    texts = {"lines-free": {entry.key: f"Own  {entry.key} 1,5" for entry in entries}}
    for turn in range(5):
        usual = {e.key: e.usual[turn % len(e.usual)] for e in entries if e.usual}
        texts[f"lines-english-{turn}"] = {key: each.en for key, each in usual.items()}
        texts[f"lines-italian-{turn}"] = {key: each.it for key, each in usual.items()}
    texts["lines-capitals"] = {key: text.upper() for key, text in texts["lines-english-0"].items()}
    return {name: [samples.WATER | samples.GLOBE | own] for name, own in texts.items()}


class Office:
    def __init__(self):
        first = User.objects.create_user("first@example.com", PASSWORD, "First engineer")
        second = User.objects.create_user("second@example.com", PASSWORD, "Second engineer")
        first.teams.get().memberships.create(user=second, role="engineer")
        self.token = new_token(first)
        self.author = Engineer(first, self.token)
        self.checker = Engineer(second, new_token(second))

    def project(self, name, **settings):
        project = self.author.api("post", "projects", {"name": name})["id"]
        self.author.submit(f"/projects/{project}/settings/", "client", **settings)
        return project

    def tag(self, project, name, cases, state=None):
        filled = [{key: text for key, text in case.items() if text} for case in cases]
        made = self.author.api("post", f"projects/{project}/tags", {"tag": name, "cases": filled})
        errors = [result["error"] for result in made["results"] if result["error"]]
        assert not (state and errors), (name, errors)
        self.checker.take(made["id"], *STEPS.get(state, []))
        return made["id"]

    def add_fluids_and_valves(self):
        author = self.author
        oil = {"phase": "liquid", "t1": "40 °C", "density": "870 kg/m3", "viscosity": "46 cSt"}
        author.post("/fluids/new/", oil | {"name": "Hot oil"})
        author.post("/fluids/new/", oil | {"name": "Seal oil"})
        author.post("/fluids/new/", {"name": "Purge gas", "composition": "N2 95 %, CO2 5 %"})
        for content in ((DATA / "course-catalogue.csv").read_bytes(), samples.ROTARY_VALVE):
            author.post(author.upload("/catalogue/import/", "valves.csv", content))
        readings = (DATA / "bench-39mm-cavitation.csv").read_bytes()
        test = author.upload("/catalogue/tests/", "Plate 39.csv", readings)
        valve = {"to_catalogue": "1", "saved-valve": "Plate 39", "saved-valve_size": "DN80"}
        author.post(test, valve | {"saved-characteristic": "linear"})

    def add_signed_tags(self):
        project = self.project("Every kind of sheet", client="Example client", number="EX-002")
        states = cycle(["approved", "checked"])
        for name, cases in (samples.TAGS | described_lines()).items():
            tag = self.tag(project, name, cases)
            if name == "in-a-circuit":
                self.author.post(f"/tags/{tag}/circuit/", samples.CIRCUIT)
            errors = [r["error"] for r in self.author.api("get", f"tags/{tag}")["results"]]
            assert not any(errors), (name, errors)
            self.checker.take(tag, *STEPS["issued" if name in ISSUED else next(states)])

    def add_us_project(self):
        project = self.project(
            "US units", units="us", coefficient="Cv", convert_units="on", checking="independent"
        )
        author, checker = self.author, self.checker

        def imported(name):
            author.import_list(project, samples.US_LIST.format(tag=name).encode())
            tag = Tag.objects.get(tag=name).pk
            author.get(f"/tags/{tag}/review/")  # which sizes it
            return tag

        # The form gives each row of the grid a unit, which a list does not.
        checker.take(imported("us-imported"), "check")
        checker.take(tag := imported("us-checked-then-saved"), "check")
        author.save(tag)
        author.save(tag := imported("us-saved-then-approved"))
        checker.take(tag, *STEPS["approved"])
        author.save(tag := imported("us-edited-then-approved"), packing="PTFE")
        checker.take(tag, *STEPS["approved"])
        author.save(self.tag(project, "us-issued-then-saved", samples.TAGS["measures"], "issued"))
        self.tag(project, "us-gas", samples.TAGS["gas-typed"], "approved")

    def add_other_projects(self):
        Image.new("RGB", (60, 20), "navy").save(logo := BytesIO(), "PNG")
        project = self.project(
            "Impianto", language="it", numbering="numbers", noise_limit="75", preset="heating",
            plant="Unità 200", document="EX-003-DS", liquid_velocity_limit="2",
            new_logo=SimpleUploadedFile("logo.png", logo.getvalue()),
        )  # fmt: skip
        self.author.import_list(project, (DATA / "elenco-valvole.csv").read_bytes())
        states = ["issued", "approved", "checked", "approved", "checked", "approved"]
        for tag, state in zip(Tag.objects.filter(project=project), states, strict=True):
            self.checker.take(tag.pk, *STEPS[state], text="Per offerta")

        project = self.project("In the bin")
        self.tag(project, "in-a-deleted-project", samples.TAGS["gas-typed"], "checked")
        self.author.post(f"/projects/{project}/delete/")

    def add_histories(self):
        author, checker, cases = self.author, self.checker, samples.TAGS["liquid-looked-up"]
        project = self.project("Every state")
        self.tag(project, "draft", cases)
        self.tag(project, "draft-empty", [{"service": "To be sized"}])
        self.tag(project, "draft-wrong", [cases[0] | {"flow": "35-40 m3/h"}, *cases[1:]])
        checker.take(self.tag(project, "returned", cases, "approved"), "return", text="Check p1.")
        author.save(self.tag(project, "withdrawn", cases, "approved"), packing="PTFE")
        author.post(f"/tags/{self.tag(project, 'deleted', cases, 'approved')}/delete/")
        author.save(
            self.tag(project, "kpa-approved-then-saved", samples.TAGS["liquid-by-drop"], "approved")
        )
        tag = self.tag(project, "recovered", cases, "checked")
        author.post(f"/tags/{tag}/delete/")
        author.post(f"/tags/{tag}/recover/")
        author.post(f"/tags/{tag}/review/", {"text": "Agreed."})

        tag = self.tag(project, "revised-draft", cases, "issued")
        author.patch(tag, flow="25 m3/h", design_temperature="90 °C", serial="S-1")
        tag = self.tag(project, "revised-approved", cases, "issued")
        author.save(tag, painting="RAL 5010", notes="With a spare plug.")
        checker.take(tag, *STEPS["approved"])
        tag = self.tag(project, "revised-issued", cases, "issued")
        author.patch(tag, p2="3 bar(g)", packing="graphite", quantity="2")
        checker.take(tag, *STEPS["issued"], text="For purchase")

        # Nobody has opened it since its fluid changed, so its approval is yet to be withdrawn.
        self.tag(project, "fluid-changed", [cases[1] | {"fluid": "Seal oil"}], "approved")

    def leave_work_undone(self):
        """One job of each kind stays in the queue."""
        author, cases = self.author, samples.TAGS["gas-typed"]
        fluid = author.page("/fluids/").xpath("//a[contains(., 'Seal oil')]/@href")[0]
        author.submit(fluid, "density", density="910 kg/m3")
        project = self.project("Work in hand")
        self.tag(project, "queued-sheet", cases)
        self.tag(project, "queued-revision", cases, "issued")
        author.api("post", f"projects/{project}/books", {})
        author.import_list(self.project("Just imported"), (DATA / "valve-list.csv").read_bytes())
        test = author.page("/catalogue/tests/").xpath("//a[contains(., 'Plate 39')]/@href")[0]
        author.client.get(f"/catalogue/tests/{number_in(test)}/report-it.pdf")


def fill():
    office = Office()
    office.add_fluids_and_valves()
    office.add_signed_tags()
    office.add_us_project()
    office.add_other_projects()
    office.add_histories()
    # Only a few draft PDFs are drawn, to keep the file small.
    drawn = ("draft", "liquid-typed", "revised-draft")
    Job.objects.filter(kind="sheet").exclude(tag__tag__in=drawn).delete()
    work()
    office.leave_work_undone()
    return office


def facts(office):
    """What the release says of the installation, and does with it. None of it is stored."""
    author, tags = office.author, {}
    for tag in Tag.everything.order_by("pk"):
        known = {"name": tag.tag, "stored": f"{tag.state} {tag.revision}".strip()}
        known["deleted"] = bool(tag.deleted or tag.project.deleted)
        if not known["deleted"]:
            with undone():
                known |= trials.as_opened(author, tag.pk)
                known |= trials.outcomes(author, tag.pk)
        tags[tag.pk] = known
    issued = {
        trials.address_of(file): sha256(file.pdf).hexdigest()
        for file in RevisionFile.objects.order_by("pk")
    }
    queued = dict(Job.objects.filter(state="queued").values_list("pk", "kind"))
    return {"token": office.token, "queued": queued, "issued": issued, "tags": tags}
