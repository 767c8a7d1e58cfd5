import os
import shutil
import subprocess

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def command_line():
    """Runs the program that ISOTRACE names, or else the one on the path, and returns its output."""
    program = os.environ.get("ISOTRACE") or shutil.which("isotrace")
    assert program, "set ISOTRACE to the command-line program"
    return lambda *arguments: subprocess.check_output([program, *map(str, arguments)], text=True)
