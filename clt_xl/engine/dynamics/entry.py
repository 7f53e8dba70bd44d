"""The routine that Python calls."""

from collections.abc import Callable
from typing import Any

from clt_xl.engine.dynamics.keeping import keep_demands, keep_work, potential
from clt_xl.engine.dynamics.run import Motion, Run
from clt_xl.engine.dynamics.stepping import shake
from clt_xl.engine.kernel.jit import entry_point, source_digest
from clt_xl.engine.kernel.layout import Array, Layout
from clt_xl.engine.kernel.newton import settle
from clt_xl.engine.kernel.structure import build
from clt_xl.engine.tables import FINISHED, YIELDED


def _analyse(digest: str) -> Callable[..., Any]:
    def analyse(
        floors: Array,
        laws: Array,
        cyclic: Array,
        segments: Array,
        L: Layout,
        R: Run,
        M: Motion,
        flexibility: Array,
    ) -> tuple[int, int]:
        """Apply gravity and fill the floors' flexibility matrix; then shake, if there is a motion.

        Returns:
            How the run ends, and the storey at fault if that is under gravity.
        """
        _ = digest  # ties the cached code to its sources: see entry_point
        S, state, tally = build(floors, laws, cyclic, segments, L, len(M.dashpots)), R.states[0], R.tally[0]
        status, storey = settle(S, state, R.states[1], R.states[2], flexibility)
        if status != FINISHED:
            return status, storey
        keep_work(S, R, state)
        keep_demands(S, R)
        if R.demands[0].reached >= 0.0:
            return YIELDED, storey
        tally.connectors, tally.friction, at_rest = 0.0, 0.0, potential(S, state)
        if len(M.ground):
            status = shake(S, R, M)
        tally.potential = potential(S, state) - at_rest
        return status, storey

    return entry_point(analyse)


analyse = _analyse(source_digest("dynamics"))
