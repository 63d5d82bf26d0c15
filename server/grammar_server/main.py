"""The entry point of `grammar-lang-server`."""

import gc
import logging
from argparse import ArgumentParser

from grammar_lang import __version__
from grammar_server.streams import claim_standard_streams


def main() -> None:
    parser = ArgumentParser(
        prog="grammar-lang-server",
        description="The grammar-lang language server. It speaks LSP on standard input and output.",
    )
    parser.add_argument("--stdio", action="store_true", help="the default, and the only transport")
    parser.add_argument("--clientProcessId", help="ignored: the id in `initialize` is watched")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.parse_args()
    incoming, outgoing = claim_standard_streams()
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    # pygls logs a traceback for every refusal; `report_server_error` logs the real faults.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)

    # pygls takes half a second to import, which --help and --version need not wait for.
    from grammar_server.features import create_server
    from grammar_server.transport import serve

    server = create_server()
    # A keystroke allocates some 100,000 objects in a large file. With the default thresholds the
    # collector would rescan them, and lsprotocol's classes, many times over.
    gc.freeze()
    gc.set_threshold(100_000, 5, 5)
    serve(server, incoming, outgoing)
