from concurrent.futures import ThreadPoolExecutor

from tests.support.markup import compact


def test_saves_that_race_lose_nothing(server):
    user = server.user
    path = user.example_tags(wait=False)[0]
    opened = user.form(path)
    lines = ("location", "pid", "line", "hazards", "face_to_face", "spring_range", "tubing", "ndt")
    with ThreadPoolExecutor(len(lines)) as pool:
        list(pool.map(lambda key: user.open(path, opened | {key: f"by {key}"}), lines))
        pages = list(
            pool.map(lambda flow: user.open(path, opened | {"flow-1": str(flow)}), range(61, 67))
        )
    stored = user.form(path)
    assert [stored[key] for key in lines] == [f"by {key}" for key in lines]
    # One of the six was saved, and the other five were shown its value.
    shown = f"<td>{stored['flow-1']} m3/h</td></tr>"
    assert sum(shown in compact(page.decode()) for page in pages) == 5
