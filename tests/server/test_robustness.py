import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from grammar_server.watchdog import is_alive
from tests.support.lsp import PATIENCE, Client, RefusedError

SLOW = "%regex R = (a|b)*a(a|b){16}\n%regex Q = (a|b)*a(b|a){16}\n%assert R == Q\n"
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def workers(client):
    tasks = Path(f"/proc/{client.process.pid}/task").glob("*/children")
    return [int(child) for task in tasks for child in task.read_text().split()]


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.mark.parametrize("feature", ["hover", "definition", "completion", "documentSymbol"])
def test_a_document_that_is_not_open_has_no_answer(client, feature):
    file = client.open("S -> a\n")
    file.close()
    file.replace(0, 0, "#")
    assert file.ask(feature) is None


def test_an_untitled_document_works(client):
    assert client.open("S -> S a | b", uri="untitled:Untitled-1").codes() == ["left-recursion"]


def test_a_position_past_the_text_means_its_end(client):
    file = client.open("S -> a T\nT -> b")
    assert file.under(file.ask("hover", position={"line": 0, "character": 99})["range"]) == "T"
    assert file.under(file.ask("hover", position={"line": 99, "character": 0})["range"]) == "b"


def test_a_lone_surrogate_is_text_like_any_other(client):
    assert client.open("S -> S '\ud83d' | b\n").codes() == ["left-recursion"]


def test_bad_messages_get_error_replies(client):
    with pytest.raises(RefusedError) as refused:
        client.request("textDocument/hover", {"textDocument": 7})
    assert refused.value.code == -32602
    with pytest.raises(RefusedError) as refused:
        client.request("no/such/method", {})
    assert refused.value.code == -32601
    client.send(b"{ not JSON")
    with pytest.raises(RefusedError) as refused:
        client.reply(None)
    assert refused.value.code == -32700


def test_an_action_for_an_older_text_is_not_resolved(client):
    file = client.open("‸E -> E + a | a\n")
    fix = file.actions()["Remove left recursion"]
    file.replace(0, 0, "\n")
    with pytest.raises(RefusedError, match="The file has changed"):
        file.perform(fix)


def test_a_request_can_be_cancelled(client):
    file = client.open(SLOW)
    number = client.begin("textDocument/codeLens", {"textDocument": {"uri": file.uri}})
    client.notify("$/cancelRequest", {"id": number})
    with pytest.raises(RefusedError) as refused:
        client.reply(number)
    assert refused.value.code == -32800
    file.close()


@pytest.mark.parametrize(("is_polite", "status"), [(True, 0), (False, 1)])
def test_the_exit_status_says_whether_shutdown_came_first(is_polite, status):
    with Client() as client:
        if is_polite:
            client.request("shutdown")
        client.notify("exit", None)
        assert client.process.wait(PATIENCE) == status


@needs_proc
def test_a_worker_killed_in_mid_analysis_is_replaced():
    with Client() as client:
        file = client.open("%regex R = (a|b)*a(a|b){12}\n%reject " + "a" * 13)
        [first] = eventually(lambda: workers(client))
        os.kill(first, signal.SIGKILL)
        assert file.codes() == ["failed-test"]
        assert eventually(lambda: first not in workers(client))


@needs_proc
def test_nothing_waits_for_a_deep_check_that_hangs():
    with Client() as client:
        file = client.open("‸S -> S a | b\n%reject b\n")
        assert file.codes() == ["left-recursion", "failed-test"]
        [analyst] = workers(client)
        os.kill(analyst, signal.SIGSTOP)
        try:
            file.replace(len(file.text), len(file.text), "T -> t\n")
            quick = client.wait_for("textDocument/publishDiagnostics")["diagnostics"]
            assert {"unreachable-symbol", "failed-test"} <= {found["code"] for found in quick}
            assert "FIRST" in file.ask("hover")["contents"]["value"]

            begun = client.wait_for("$/progress", lambda p: p["value"]["kind"] == "begin")
            file.replace(0, len(file.text), "S -> a\n%accept b\n")
            ended = client.wait_for("$/progress", lambda p: p["token"] == begun["token"])
            assert ended["value"]["kind"] == "end"
            assert {publication["version"] for publication in file.publications()} == {3}
            assert file.codes() == ["failed-test"]
        finally:
            if analyst in workers(client):
                os.kill(analyst, signal.SIGKILL)


@needs_proc
@pytest.mark.parametrize("how", ["closed input", "dead client", "killed server"])
def test_nothing_outlives_the_client(how):
    editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    with editor, Client(processId=editor.pid) as client:
        client.open(SLOW)
        processes = [client.process.pid, *eventually(lambda: workers(client))]
        {
            "closed input": client.process.stdin.close,
            "dead client": editor.kill,
            "killed server": client.process.kill,
        }[how]()
        assert eventually(lambda: not any(map(is_alive, processes)))
        editor.kill()


def test_edits_leave_no_objects_behind():
    counting = """
import gc
from grammar_server import main
from grammar_server.features import commands
async def count(server, given):
    gc.collect()
    return len(gc.get_objects())
commands._COMMANDS["grammar-lang.count"] = count
main.main()
"""

    def objects_after(edits):
        for number in range(edits):
            file.replace(len(rules), len(file.text), f"F -> id{number % 10}\n")
            file.ask("hover")
            if number % 20 == 19:
                file.diagnostics()
        return client.command("count")

    rules = "E -> E + T | T\nT -> T * F | F\n"
    with Client(command=[sys.executable, "-c", counting]) as client:
        file = client.open(rules)
        warm = objects_after(100)
        assert objects_after(600) - warm < 300


def test_a_fault_in_a_quick_check_is_shown_and_passes():
    faulty = """
from grammar_server import main, publisher
sound = publisher.quick_diagnostics
publisher.quick_diagnostics = lambda document: sound(document) if "b" in document.text else 1 / 0
main.main()
"""
    with Client(command=[sys.executable, "-c", faulty]) as client:
        file = client.open("S -> S a")
        [found] = client.wait_for("textDocument/publishDiagnostics")["diagnostics"]
        assert found["code"] == "internal-error"
        assert "ZeroDivisionError" in found["message"]
        file.replace(8, 8, " | b")
        assert file.codes() == ["left-recursion"]
