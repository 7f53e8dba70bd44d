"""The cyclic laws of a building's connectors, and the model that a time history shakes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

from clt_xl.building.analysis import analyse
from clt_xl.building.engine_model import IN_PAIRS
from clt_xl.building.model import Building
from clt_xl.building.spatial_model import Push, building_model, is_plane
from clt_xl.connections.catalogue import ASSUMED, SAWS, SHEAR, Connector
from clt_xl.connections.laws import Pinching4, Saws
from clt_xl.connections.measured.rinaldi import ENTRIES
from clt_xl.errors import CltError, InputFaults, fold

FITTED = "fitted"
BASES = (FITTED, ASSUMED)

_PEAKS_APART, _SLIPS_APART = 0.15, 2.0


class SawsLoops(NamedTuple):
    """What makes a connector's SAWS backbone a cyclic law, under the keys of a model file."""

    FI_kN: float
    r3: float
    r4: float
    alpha: float
    beta: float


@dataclass(frozen=True)
class CyclicLaw:
    """The cyclic law of one connector under one action.

    Attributes:
        basis: Whether it was fitted to cyclic tests or is assumed.
    """

    name: str
    action: str
    law: Pinching4 | SawsLoops
    basis: str
    source: str | None = None

    def __post_init__(self) -> None:
        law = self.law
        if isinstance(law, Pinching4) and (law.positive.d, law.positive.F) != (
            law.negative.d,
            law.negative.F,
        ):
            raise CltError(f"The envelope of {self.name} must be the same in both senses.")

    def as_keys(self) -> dict[str, Any]:
        """The law as `pinching4` of a model file, or as what it adds to `saws`."""
        if isinstance(law := self.law, SawsLoops):
            return law._asdict()
        keys: dict[str, Any] = {"d_mm": list(law.positive.d), "f_kN": list(law.positive.F), "gE": law.gE}
        for sense, side in (("P", law.positive), ("N", law.negative)):
            ratios = {"rDisp": side.r_disp, "rForce": side.r_force, "uForce": side.u_force}
            keys |= {name + sense: ratio for name, ratio in ratios.items()}
        for name, index in (("gK", law.unloading), ("gD", law.reloading), ("gF", law.strength)):
            keys |= {name: [index.g1, index.g2, index.g3, index.g4], f"{name}Lim": index.limit}
        return keys


RINALDI_LAWS = tuple(
    CyclicLaw(entry.name, entry.action, entry.pinching4, ASSUMED, "Not printed in Rinaldi (2021)")
    if entry.pinching4_basis == ASSUMED
    else CyclicLaw(entry.name, entry.action, entry.pinching4, FITTED, "Rinaldi (2021), Table 3.9")
    for entry in ENTRIES
    if entry.pinching4
)
"""Those of the connectors that ship with the package."""


def _saws_fault(connector: Connector, loops: SawsLoops) -> str:
    named = f"The connector '{connector.name}' in {connector.action}"
    if connector.backbone != SAWS:
        return f"{named} needs the {SAWS} backbone on the Connectors sheet, to have {SAWS} loops."
    try:
        Saws(*[*(getattr(connector, key) for key in ("F0", "K0", "d_peak", "r1", "r2")), *loops])
    except CltError as error:
        return f"{named} has no sound {SAWS} law. {error}"
    return ""


def _paired(
    building: Building, directions: Sequence[str], laws: Iterable[CyclicLaw]
) -> dict[Connector, CyclicLaw]:
    known = list(laws)
    pairs, faults = {}, []
    for connector in building.connectors_in_use(directions):
        key = fold(connector.name), connector.action
        found = [law for law in known if (fold(law.name), law.action) == key]
        if len(found) == 1:
            pairs[connector] = found[0]
            if isinstance(loops := found[0].law, SawsLoops) and (fault := _saws_fault(connector, loops)):
                faults.append(fault)
        else:
            faults.append(
                f"The connector '{connector.name}' has {len(found) or 'no'} cyclic laws in {connector.action}"
                "; a time history needs one."
            )
    if faults:
        raise InputFaults(faults)
    return pairs


def _scaled(keys: dict[str, Any], slips: float, forces: float = 1.0) -> dict[str, Any]:
    return keys | {"d_mm": [slips * d for d in keys["d_mm"]], "f_kN": [forces * F for F in keys["f_kN"]]}


def _worse_sides(building: Building) -> tuple[int, int]:
    """Along x and y, the sides that take the masses further from the ground storey's centre of stiffness."""
    stiffness, masses = analyse(building).plan[0], building.masses()
    x, y = (
        fmean([getattr(storey, axis) for storey in building.storeys], masses)
        - getattr(stiffness, f"{axis}_s")
        for axis in "xy"
    )
    return (1 if round(x, 6) >= 0 else -1), (1 if round(y, 6) >= 0 else -1)


def cyclic_model(building: Building, direction: str, laws: Iterable[CyclicLaw]) -> dict[str, Any]:
    """`building_model` with a cyclic law for every connector, which then also acts in compression.

    Where the floors twist, their masses are moved along both axes by the accidental eccentricity.

    Raises:
        CltError: A connector in use has no cyclic law, or several.
    """
    pairs = _paired(building, [direction] if is_plane(building) else building.directions, laws)
    by_key = {f"{one.name} in {one.action}": law.as_keys() for one, law in pairs.items()}
    model = building_model(building, Push(direction), _worse_sides(building) if building.twists else None)
    for one in building.connectors:
        if not one.resists and "d_mm" in (in_shear := by_key.get(f"{one.name} in {SHEAR}", {})):
            # The trace that stands for no strength in tension takes the shape of the law in shear.
            slips, forces = one.d_u / max(in_shear["d_mm"]), one.F_Rk / max(in_shear["f_kN"])
            by_key[f"{one.name} in {one.action}"] = _scaled(in_shear, slips, forces)
    for wall in model["walls"]:
        wall["uplift_springs"] = "symmetric"
        for key, law in wall["connectors"].items():
            if "d_mm" in (keys := by_key[key.removesuffix(IN_PAIRS)]):
                law["pinching4"] = _scaled(keys, 2 if key.endswith(IN_PAIRS) else 1)
            else:
                law["saws"] |= keys
            law.pop("k_cyclic_kN_mm", None)
    return model


def cyclic_warnings(building: Building, laws: Iterable[CyclicLaw]) -> list[str]:
    """What must be shown beside any time history of this building.

    Raises:
        CltError: A connector in use has no cyclic law, or several.
    """
    found = [assumed] if (assumed := building.assumed_curves()) else []
    for connector, cyclic in _paired(building, building.directions, laws).items():
        named = f"The cyclic law of {connector.name} in {connector.action}"
        if cyclic.basis == ASSUMED:
            found.append(f"{named} is assumed, not fitted to tests. The results rest on it.")
        if isinstance(cyclic.law, SawsLoops):  # Its envelope is the connector's own.
            continue
        peak, tested = max(cyclic.law.positive.F), connector.F_max or connector.saws_peak
        if abs(peak / tested - 1) > _PEAKS_APART:
            found.append(
                f"{named} peaks at {peak:.3g} kN, but the connector itself at {tested:.3g} kN. "
                "Are they of the same connector?"
            )
        slip = cyclic.law.positive.d[cyclic.law.positive.F.index(peak)]
        if not connector.d_y <= slip <= _SLIPS_APART * connector.d_u:
            found.append(
                f"{named} peaks at {slip:.3g} mm, but the connector yields at {connector.d_y:.3g} mm and "
                f"fails at {connector.d_u:.3g} mm. Are its slips in mm?"
            )
    if not building.twists:
        found.append(
            "Each direction is a plane model, without torsion or a torsion factor. Walls at the edge of the "
            "plan reach their limits sooner."
        )
    if building.cores:
        found.append("The cores stay elastic, however hard they are shaken. Only connectors reach a limit.")
    if any(wall.panels > 1 for wall in building.walls if wall.direction in building.directions):
        found.append(
            "For walls of several panels, as in DC3, the model does not reproduce Rinaldi (2021). Do not use "
            "its q0 to raise the design q."
        )
    return found
