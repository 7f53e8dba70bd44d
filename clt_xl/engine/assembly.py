"""The layout of a model, and the way from the compiled code's findings back to the model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from clt_xl.engine import tables
from clt_xl.engine.kernel.entry import rigid_layout
from clt_xl.engine.kernel.layout import END, Layout
from clt_xl.engine.loading import load_without_compiler
from clt_xl.engine.model import Model
from clt_xl.engine.results import Connector, Mechanism

load_without_compiler(rigid_layout)

KINDS = {tables.JOINT: "SC", tables.SLAB: "WS", tables.CORNER: "CJ"}


def with_links(L: Layout, links: Sequence[Sequence[tuple[int, float, float]]]) -> Layout:
    """The layout with more links, each a list of ends."""
    stops = L.links[-1] + np.cumsum([len(ends) for ends in links])
    ends = np.array([end for ends in links for end in ends], END)
    return L._replace(links=np.append(L.links, stops), ends=np.append(L.ends, ends))


def layout_of(model: Model, given: tables.Tables) -> Layout:
    """The layout of a model with these tables."""
    L = Layout(*rigid_layout(*given))
    if not (model.plan and model.plan.slabs):
        return L
    from clt_xl.engine.slabs import with_slabs

    L, links = with_slabs(model, model.plan, L, given[2])
    return with_links(L, links)


def connector_of(model: Model, mark: Sequence[Any]) -> Connector:
    """The connector of a `MARK` that has one."""
    segment, panel, index, x, uplift, slip = mark[:6]
    for wall in model.walls:
        if segment < len(wall.storeys):
            break
        segment -= len(wall.storeys)
    storey = wall.storeys[segment]
    if index >= 0:
        kind, x = storey.anchor_type(index), storey.anchors[index].x
    else:
        kind, x = KINDS[index], x + storey.panel_length / 2
    return tuple.__new__(Connector, (kind, wall.name, segment + 1, panel, x, uplift, slip))


def require_standing(model: Model, status: int, storey: int) -> None:
    """Refuse a model that the kernel found unstable under gravity, in this storey counted from 0."""
    if status == tables.SINKS:
        raise Mechanism(
            f"At step 0, under gravity alone, storey {storey + 1} finds no equilibrium: it tips over or "
            "sinks. Check that its contacts lie on both sides of the wall's centre and are stiff enough."
        )
    if status == tables.LOOSE:
        p_delta = ", or P-delta outweighs it" if any(model.p_delta_loads) else ""
        in_plan = (
            ", and that its walls, placed in mm, hold it along x, along y and in twist" if model.plan else ""
        )
        raise Mechanism(
            f"At step 0, under gravity alone, storey {storey + 1} is a mechanism: it has no lateral "
            f"stiffness{p_delta}. Check its brackets, friction and contacts{in_plan}."
        )
