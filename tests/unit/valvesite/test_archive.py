import gzip

import pytest

from tests.support.cases import DATA
from valvesite.backup import archive

STORED = DATA / "stored/format-1.backup"


def test_any_damage_is_noticed(tmp_path):
    sound, file = STORED.read_bytes(), tmp_path / "damaged"
    places = [*range(10, len(sound), len(sound) // 12), len(sound) - 1]
    lines = gzip.decompress(sound).splitlines(keepends=True)
    for content in (
        b"",
        b"tag,flow\n",
        sound + b"more",
        gzip.compress(b"".join(lines[:40] + lines[41:]), 1),
        gzip.compress(b"".join(lines[:-1]), 1),
        *(sound[:place] for place in places),
        *(sound[:place] + bytes([sound[place] ^ 16]) + sound[place + 1 :] for place in places),
    ):
        file.write_bytes(content)
        with pytest.raises(archive.BackupError, match="damaged"):
            archive.read(file)
