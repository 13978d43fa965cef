"""Catalogue files, flow tests and their pages, as a browser would send them."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from datasheets.models import Tag
from datasheets.tags.saving import save_tag
from tests.support.cases import WATER_POINT
from tests.support.steps import step

HEAD = "p1 [bar(a)],dp [bar],flow [m3/h],density [kg/m3],vapour_pressure [bar(a)]"


def plate(sigma, kv=40, fl=0.8):
    """At 6 bar, with water of specific gravity 1."""
    dp = 5.98 / sigma
    return f"6.0,{dp:.5f},{kv * min(dp, fl**2 * (6 - 0.96 * 0.02)) ** 0.5:.5f},999.1,0.02"


def upload(web, content, page="valve_import"):
    content = content if isinstance(content, bytes) else content.encode()
    return web.post(reverse(page), {"file": SimpleUploadedFile("valves", content)}).url


def fields_of(page, form_id):
    """Each name with all its values."""
    fields = {}
    tree = html.fromstring(page.text)
    outside = [(box.name, box.value) for box in tree.xpath(f"//*[@form='{form_id}'][@checked]")]
    for name, text in tree.get_element_by_id(form_id).form_values() + outside:
        fields.setdefault(name, []).append(text)
    return fields


def tag_with(valve, project, user, name, *steps):
    tag = Tag(project=project, tag=name, phase="liquid", valve=valve)
    save_tag(tag, [WATER_POINT | {"flow": "30 m3/h"}], user)
    for each in steps:
        step(tag, each, user, "For enquiry")
    return tag
