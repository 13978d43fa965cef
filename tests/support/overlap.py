"""Requests that start at the same moment."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier


def at_once(*calls):
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def post_at_once(user, path, forms):
    """The page that each form ends on."""
    return [page.decode() for page in at_once(*(partial(user.open, path, form) for form in forms))]
