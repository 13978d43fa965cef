"""HTML without its layout, so that a test does not depend on where a template breaks its lines."""

import re


def compact(html):
    """One space between words and between attributes, and none beside a tag."""
    return re.sub(r" ?([<>]) ?", r"\1", re.sub(r"\s+", " ", html, flags=re.ASCII))
