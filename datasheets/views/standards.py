"""A team's standards, and the pages that edit one: a team's, or a project's own copy."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from secrets import token_hex
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import asker, own_team, teams_where
from accounts.once import once
from accounts.permissions import Right, rights_in_team
from common.files.errors import UnreadableFileError
from common.formatting import current_language
from common.versioned_forms import held_for_saving
from datasheets.access import standard_for
from datasheets.exchange.piping_classes import class_table_of
from datasheets.forms.line_values import usual_values
from datasheets.forms.project import LimitsForm
from datasheets.forms.rule import RuleForm
from datasheets.forms.standard import SHARED_FIELDS, ClassesForm, StandardForm, project_of
from datasheets.models import Standard
from datasheets.models.project import STANDARD_SETTINGS
from datasheets.standards.copying import free_name
from datasheets.standards.starters import STARTERS, starter
from datasheets.views.standard_rows import class_rows, rule_rows
from datasheets.views.withdrawals import withdrawal_warning

MOST_RULES = 200


@once
def standards(request: HttpRequest) -> HttpResponse:
    """Lists them, and starts one: empty, or from a starter."""
    if request.method == "POST":
        system = request.POST.get("starter", "")
        new = starter(system) if system in STARTERS else Standard(name=_("New standard"))
        new.team = own_team(request, Right.KEEP_LIBRARY)
        new.name = free_name(new.team, new.name)
        new.save()
        return redirect(new)
    teams = teams_where(asker(request), Right.SEE_TEAM)
    own = Standard.objects.filter(team__in=teams).select_related("team")
    return render(request, "datasheets/standards/list.html", {"standards": own})


@contextmanager
def _held(request: HttpRequest, pk: int) -> Iterator[Standard]:
    """As it is stored now. For a post, nobody else can save it meanwhile."""
    standard = standard_for(request, pk)
    project = standard.project
    with held_for_saving(request, standard):
        standard.project = project  # with the asker's rights
        yield standard


def _page(
    request: HttpRequest, name: str, standard: Standard, context: dict[str, Any]
) -> HttpResponse:
    if standard.project:
        may_change = Right.MANAGE in standard.project.may
    else:
        assert standard.team_id
        may_change = Right.KEEP_LIBRARY in rights_in_team(asker(request), standard.team_id)
    context |= {"standard": standard, "project": standard.project, "may_change": may_change}
    return render(request, f"datasheets/standards/{name}.html", context)


@once
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    with _held(request, pk) as standard:
        form = StandardForm(standard, request.POST or None)
        if form.is_valid():
            form.save()
            messages.success(request, _("Saved."))
            return redirect(standard)
    language = current_language()
    context = {
        "form": form,
        "rules": list(rule_rows(standard)),
        "classes": class_rows(standard.whole.classes),
        "usual_values": [(key, usual_values(key, language)) for key in SHARED_FIELDS],
    }
    return _page(request, "standard", standard, context)


def _change_the_rules(request: HttpRequest, standard: Standard, place: int, form: RuleForm) -> bool:
    """`place` is that of the rule in the list, or the list's end for a new one."""
    rules = standard.rules
    if "delete" in request.POST:
        del rules[place : place + 1]
    elif "earlier" in request.POST:
        if 0 < place < len(rules):
            rules.insert(place - 1, rules.pop(place))
    elif not form.is_valid():
        return False
    elif place < len(rules):
        rules[place] |= form.rule()
    elif place < MOST_RULES:
        rules.append({"id": token_hex(6), **form.rule()})
    else:
        form.add_error(None, _("A standard has %(most)s rules at most.") % {"most": MOST_RULES})
        return False
    standard.save()
    return True


@once
def rule(request: HttpRequest, pk: int, rule_id: str = "") -> HttpResponse:
    """A post for a rule that someone has deleted meanwhile adds it again."""
    with _held(request, pk) as standard:
        ids = [each["id"] for each in standard.rules]
        if rule_id and rule_id not in ids and request.method != "POST":
            raise Http404
        place = ids.index(rule_id) if rule_id in ids else len(ids)
        data = request.POST.copy()
        if rule_id not in ids:
            data.pop("opened_with", None)  # there is nothing to merge with
        form = RuleForm(standard, standard.rules[place] if rule_id in ids else {}, data or None)
        if request.method == "POST" and _change_the_rules(request, standard, place, form):
            return redirect(f"{standard.get_absolute_url()}#rules")
    return _page(request, "rule", standard, {"form": form, "is_new": rule_id not in ids})


def _with_the_file(request: HttpRequest) -> tuple[Any, str]:
    """The post, with an uploaded file's table in place of the typed one; and why not, if not."""
    data = request.POST.copy()
    try:
        if upload := request.FILES.get("file"):
            data["class_table"] = class_table_of(upload.read())
    except UnreadableFileError as error:
        return data, str(error)
    return data or None, ""


@once
def classes(request: HttpRequest, pk: int) -> HttpResponse:
    """A table is shown as it was read before it is saved."""
    data, problem = _with_the_file(request)
    with _held(request, pk) as standard:
        changed = copy(standard)
        form = ClassesForm(changed, data)
        context: dict[str, Any] = {"form": form, "problem": problem}
        if not problem and form.is_valid():
            form.apply()
            context |= {"doubts": form.doubts(), "is_previewed": True}
            if "shown" in request.POST and not request.FILES:
                if project := standard.project:
                    moved = copy(project)
                    moved.standard = changed
                    context |= withdrawal_warning(request, project, moved)
                if not context.get("withdrawn"):
                    changed.save()
                    messages.success(request, _("Saved."))
                    return redirect(f"{standard.get_absolute_url()}#classes")
    return _page(
        request, "classes", standard, context | {"classes": class_rows(changed.whole.classes)}
    )


@once
def limits(request: HttpRequest, pk: int) -> HttpResponse:
    """Of a team's standard. A project's are its own settings."""
    with _held(request, pk) as standard:
        if standard.project_id:
            return redirect("project_settings", standard.project_id)
        form = LimitsForm(request.POST or None, instance=project_of(standard))
        if form.is_valid():
            standard.settings = {name: getattr(form.instance, name) for name in STANDARD_SETTINGS}
            standard.save()
            messages.success(request, _("Saved."))
            return redirect(standard)
    return _page(request, "limits", standard, {"form": form})


@require_POST
@once
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    """The lines that it has filled stay on their tags, and projects keep their copies."""
    standard = standard_for(request, pk)
    standard.delete()
    return redirect(standard.project or "standards")
