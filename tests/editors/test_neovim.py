"""Runs each script of neovim/ in a real headless Neovim, with the plugin and the server."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent / "neovim"
PLUGIN = Path(__file__).parents[2] / "neovim"
PATH = os.pathsep.join((str(Path(sys.executable).parent), os.environ["PATH"]))


@pytest.fixture(scope="module")
def nvim():
    """The program that NEOVIM names, or else a recent enough one on the PATH."""
    if named := os.environ.get("NEOVIM"):
        return named
    if found := shutil.which("nvim"):
        banner = subprocess.run([found, "--version"], capture_output=True, text=True).stdout
        if tuple(map(int, re.findall(r"\d+", banner)[:2])) >= (0, 11):
            return found
    pytest.skip("Neovim 0.11 or later is not installed; `make test-editors` installs its own")


@pytest.mark.parametrize("script", sorted(HERE.glob("*_test.lua")), ids=lambda path: path.stem)
def test_in_neovim(script, nvim, tmp_path):
    homes = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "DATA", "STATE")}
    setup = f"lua vim.opt.runtimepath:prepend([[{PLUGIN}]])"
    run = f"lua dofile([[{HERE / 'harness.lua'}]])([[{script}]])"
    result = subprocess.run(
        [nvim, "--headless", "--clean", "-n", "--cmd", setup, "-c", run],
        env=os.environ | homes | {"PATH": PATH},
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert (result.returncode, result.stdout) == (0, "passed"), result.stderr
