"""The choices of a time history, and the checks on its ground motion."""

import math
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from clt_xl.engine.keys import shown
from clt_xl.engine.laws import LIMIT_STATES
from clt_xl.errors import CltError, choose, require_positive, require_within

SPRINGS = ("pinching4", "saws")
INTEGRATORS = ("newmark", "hht")
USUAL_STEP_S = 0.005
STEPS_PER_PERIOD = 10
"""The fewest steps in T1: the default step keeps to it, and a longer one brings a warning."""

MOST_STEPS = 20_000_000
_USUAL_ALPHA = 0.1
_MOST_M_S2 = 200.0


def real(name: str, value: object) -> float:
    """An argument that must be a number."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise CltError(f"{name} must be a number, not {shown(value)}.")
    return float(value)


def _word(name: str, value: object, words: tuple[str, ...]) -> str:
    return choose(name, value if isinstance(value, str) else shown(value), words)


@dataclass(frozen=True)
class Options:
    """How a model is shaken. Words may be in any case.

    Attributes:
        springs: The cyclic law of the connectors, "pinching4" or "saws".
        integrator: "newmark" (average acceleration) or "hht" (Hilber, Hughes and Taylor, 1977).
        alpha: Of "hht", from 0 to 1/3; 0.1 if not given. OpenSees calls 1 - alpha by this name.
        damping: Viscous damping in the first mode, as a fraction of critical.
        rayleigh: Give the second mode that damping too. Otherwise damping is proportional to mass.
        max_step: The longest step [s]; if not given, 0.005 s or a tenth of T1, whichever is less.
    """

    springs: str = "pinching4"
    integrator: str = "newmark"
    alpha: float | None = None
    damping: float = 0.05
    rayleigh: bool = False
    max_step: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "springs", _word("springs", self.springs, SPRINGS))
        object.__setattr__(self, "integrator", _word("integrator", self.integrator, INTEGRATORS))
        if self.alpha is not None:
            hint = "OpenSees's 0.9 is 0.1 here, and so is Hilber's -0.1."
            require_within(0, 1 / 3, hint, alpha=real("alpha", self.alpha))
            if self.alpha and self.integrator != "hht":
                raise CltError("alpha belongs to the integrator 'hht'. Choose that, or leave alpha out.")
        require_within(0, 0.5, "It is a fraction: 0.05 for 5 %.", damping=real("damping", self.damping))
        if not isinstance(self.rayleigh, bool | np.bool_):
            raise CltError(f"rayleigh must be true or false, not {shown(self.rayleigh)}.")
        if self.max_step is not None:
            require_positive(max_step=real("max_step", self.max_step))

    @property
    def hht_alpha(self) -> float:
        """The alpha in force; 0 is Newmark's rule."""
        if self.integrator != "hht":
            return 0.0
        return _USUAL_ALPHA if self.alpha is None else float(self.alpha)

    def substeps(self, dt: float, T1: float, samples: int) -> int:
        """Into how many equal steps each interval of a record is divided."""
        longest = self.max_step or min(USUAL_STEP_S, T1 / STEPS_PER_PERIOD)
        if not samples * (dt / longest) <= MOST_STEPS:
            raise CltError(
                f"{samples} samples at {dt:g} s need more than {MOST_STEPS:,} steps of {longest:.3g} s. "
                "Shorten the record or raise max_step."
            )
        return max(math.ceil(dt / longest - 1e-6), 1)


def stop_level(stop_at: object) -> int:
    """The number of a limit state from 0, or one past the last for None."""
    if stop_at is None:
        return len(LIMIT_STATES)
    return LIMIT_STATES.index(_word("stop_at", stop_at, LIMIT_STATES))


def ground_motion(
    acc: ArrayLike, dt: float, scale: float = 1.0, spatial: bool = False
) -> NDArray[np.float64]:
    """The scaled accelerations [m/s2] of a sound record, as a new array. A `spatial` one may be a pair."""
    require_within(1e-5, 0.5, "It is in seconds.", dt=real("dt", dt))
    try:
        given: Any = np.asarray(acc)
    except ValueError:
        given = np.empty(0)
    paired = given.ndim == 2 and given.shape[1] == 2
    if not (given.ndim == 1 or (paired and spatial)) or given.dtype.kind not in "fiu" or len(given) < 2:
        pair = ", or two columns of them, x and y" if spatial else ""
        hint = " Two columns need a spatial model." if paired and not spatial else ""
        raise CltError(
            f"acc must be one series of at least two numbers{pair}, with no text and no gap.{hint}"
        )
    sound = np.isfinite(given) & ~np.ma.getmaskarray(np.ma.asarray(acc))
    if not sound.all():
        raise CltError(f"acc has no finite number at sample {np.argmin(sound) // given.ndim + 1}.")
    if not math.isfinite(real("scale", scale)):
        raise CltError(f"scale must be a finite number, not {scale}.")
    scaled = np.multiply(given, float(scale), dtype=np.float64)
    if (peak := np.abs(scaled).max()) > _MOST_M_S2:
        raise CltError(f"acc reaches {peak:.4g} m/s2, which is over 20 g. It must be in m/s2, not in cm/s2.")
    return np.asarray(scaled)
