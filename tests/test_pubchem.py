import contextlib
import itertools
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import rdkit_bib2aug as bib
from rdkit_bib2aug.seeds import pubchem
from rdkit_bib2aug.seeds.pubchem import PubChem

CID = 999_999
STALL, TRICKLE = "stall", "trickle"


def row(**fields):
    return 200, json.dumps({"PropertyTable": {"Properties": [{"CID": CID, **fields}]}})


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.paths.append(self.path)
        reply = server.replies[min(len(server.paths), len(server.replies)) - 1]
        if reply == STALL:
            server.closing.wait()
            return
        self.send_response(200 if reply == TRICKLE else reply[0])
        self.end_headers()
        with contextlib.suppress(OSError):
            while reply == TRICKLE and not server.closing.wait(0.05):
                self.wfile.write(b" ")
            self.wfile.write(reply[1].encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.paths, server.closing = [], threading.Event()
        monkeypatch.setenv("BIB2AUG_PUBCHEM_URL", f"http://127.0.0.1:{server.server_port}/pug")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


def test_a_cid_is_fetched_once(server):
    server.replies = [row(SMILES="CCO")]
    assert bib.to_graph(CID) == bib.to_graph(str(CID)) == bib.to_graph("CCO")
    assert server.paths == [f"/pug/compound/cid/{CID}/property/SMILES/JSON"]


def test_a_damaged_cache_entry_is_fetched_again(server, tmp_path):
    server.replies = [row(ConnectivitySMILES="CCO")]
    client = PubChem(cache_dir=tmp_path)
    client.smiles(CID)
    next(tmp_path.rglob("*.json")).write_text("{")
    assert client.smiles(CID) == "CCO"
    assert len(server.paths) == 2


def test_a_busy_server_is_tried_again(server):
    server.replies = [(503, "<html>busy</html>"), row(SMILES="CCO")]
    assert PubChem().smiles(CID) == "CCO"


@pytest.mark.parametrize(
    ("reply", "cause", "requests"),
    [
        ((404, '{"Fault": {"Code": "PUGREST.NotFound"}}'), "no compound with CID", 1),
        ((503, "<html>busy</html>"), "HTTP 503", 3),
        ((200, "<html>log in</html>"), "not readable", 1),
        (row(), "no SMILES", 1),
        (STALL, "no answer within", 2),
        (TRICKLE, "no answer within", 1),
    ],
)
def test_failures_name_their_cause_and_are_not_cached(server, tmp_path, reply, cause, requests):
    server.replies = [reply]
    with pytest.raises(bib.Bib2AugError, match=cause):
        PubChem(cache_dir=tmp_path, timeout=0.5, retries=2).smiles(CID)
    assert len(server.paths) == requests
    assert not list(tmp_path.rglob("*.json"))


def test_without_a_network_only_the_table_answers():
    assert PubChem().smiles(702) == "CCO"
    with pytest.raises(bib.Bib2AugError, match=r"no connection.*SMILES"):
        PubChem().smiles(CID)


def test_throttle_spaces_requests(monkeypatch):
    class Clock:
        now = 1e9

        def monotonic(self):
            return self.now

        def sleep(self, seconds):
            self.now += seconds

    clock = Clock()
    monkeypatch.setattr(pubchem, "time", clock)
    monkeypatch.setattr(pubchem, "_last_request", 0.0)
    times = [pubchem._throttle() or clock.now for _ in range(6)]
    assert all(later - earlier >= 0.2 for earlier, later in itertools.pairwise(times))
