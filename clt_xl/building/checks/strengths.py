"""The design strengths of the protected parts that walls and floors share: panels, and floor joints."""

from dataclasses import replace
from functools import lru_cache

from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.rule import Comparison, rounded_up
from clt_xl.building.model import Building, Wall
from clt_xl.connections.catalogue import SHEAR
from clt_xl.units import MM_PER_M
from clt_xl.walls import timber
from clt_xl.working import UNRECORDED, Working


def gamma_M(building: Building, *, persistent: bool = False) -> float:
    """Of the panels. An edition's accidental factor holds in the earthquake alone."""
    return building.timber.gamma_M or max(building.design.rules.gamma_M, timber.GAMMA_M * persistent)


@lru_cache(maxsize=256)
def _least(layup: str, material: timber.Timber) -> float:
    return min(timber.shear_strengths(layup, material).values())


def panel_shear(building: Building, layup: str, work: Working) -> float:
    """The design shear flow that a panel takes in its plane [kN/m]."""
    factors = {"k_mod": building.design.k_mod, "gamma_M": gamma_M(building)}
    v_Rd = factors["k_mod"] * _least(layup, building.timber) / factors["gamma_M"]
    if work.recording:
        each = timber.shear_strengths(layup, building.timber, work)
        text = f"v_Rd = k_mod * min({', '.join(each)}) / gamma_M"
        work.worked(("Shear strength of the lay-up {}", layup), text, v_Rd, "kN/m", **factors, **each)
    return v_Rd


def stronger_layup(part: object, found: Comparison) -> str:
    """The remedy of a wall's or a floor's panel in shear."""
    return (
        f"a lay-up that takes {rounded_up(found.demand or 0.0)} kN/m in shear: more layers, or thicker ones"
    )


def fastener(building: Building, name: str | None, work: Working = UNRECORDED) -> float:
    """The design strength [kN] of one screw or bracket of a floor joint, which never yields."""
    carrier = FittedWall(building, replace(building.walls[0], screw=name), 0.0, work)
    F_Rd = carrier.strength("screw", SHEAR, "F_Rd_f", dissipates=False)
    if steel := carrier.connector("screw", SHEAR).F_Rk_steel:
        text = "F_Rd_f = min(F_Rd_f, F_Rk / gamma_M2)"
        return work.derive("With its steel", text, "kN", F_Rd_f=F_Rd, F_Rk=steel, gamma_M2=1.25)
    return F_Rd


def protected_lacks(building: Building, wall: Wall) -> str:
    """Why the strength of a wall's panel and floor joint is not known; empty if it is."""
    if wall.protected_strength is not None or (wall.layup and building.floor_joints.wall_spacing):
        return ""
    return "no floor joint under Panels" if wall.layup else "no Protected F_Rd"


def protected_strength(building: Building, wall: Wall, work: Working) -> float:
    """The least shear strength of a wall's panel and of its joint to the floor above [kN]."""
    if wall.protected_strength is not None:
        what = "Least strength of the panel and its floor joint"
        return work.given(what, "F_Rd_p", wall.protected_strength, "kN", "Input")
    joints, L = building.floor_joints, wall.length
    assert wall.layup and joints.wall_spacing
    n_f = joints.along(wall)
    work.given(f"Fasteners to the floor above, {MM_PER_M * joints.wall_spacing:g} mm apart", "n_f", n_f)
    F_Rd_f, v_Rd = fastener(building, joints.to_wall, work), panel_shear(building, wall.layup, work)
    what, text = "The weaker of the floor joint and the panel", "F_Rd_p = min(n_f * F_Rd_f, v_Rd * L)"
    return work.worked(what, text, min(n_f * F_Rd_f, v_Rd * L), "kN", n_f=n_f, F_Rd_f=F_Rd_f, v_Rd=v_Rd, L=L)
