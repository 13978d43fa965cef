import subprocess
import sys

from tests.support.cases import DATA
from tests.support.site import ROOT


def test_a_list_with_typed_properties_never_imports_coolprop():
    command = [
        sys.executable,
        "-X",
        "importtime",
        ROOT / "manage.py",
        "size",
        DATA / "valve-list.csv",
    ]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "sizing.properties.library" in imported
    assert "CoolProp" not in imported
