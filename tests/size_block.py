"""Sizes the block example afresh: `python -m tests.size_block`. Then rebuild its template."""

from pathlib import Path

import clt_xl
from clt_xl.workbooks.building import block
from tests.buildings import the_block

if __name__ == "__main__":
    sizing = clt_xl.size(the_block().building(), block.OFFERS, target=True)
    print(sizing.message)
    rows = (
        f"{w.name},{w.storey},{w.hold_downs},{w.brackets},{w.screws}" for w in sizing.proposal.building.walls
    )
    text = "\n".join(["name,storey,hold_downs,brackets,screws", *rows, ""])
    Path(block.__file__).with_name("block_connectors.csv").write_text(text, encoding="utf-8", newline="\n")
