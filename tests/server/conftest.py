import pytest

from tests.support.lsp import Client


@pytest.fixture(scope="session")
def shared_client():
    with Client() as client:
        yield client


@pytest.fixture
def client(shared_client):
    """One server for many tests, with VS Code's capabilities. It must log no fault."""
    logged = len(shared_client.log)
    shared_client.heard.clear()
    yield shared_client
    if shared_client.settings:
        shared_client.configure({})
    assert "ERROR" not in shared_client.log[logged:]
