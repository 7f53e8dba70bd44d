"""The cyclic law of each connector, from the keys that a pushover passes over."""

from collections.abc import Mapping
from typing import Any

from clt_xl.connections import laws as cyclic
from clt_xl.engine.keys import MISSING, Fault, number, option, series
from clt_xl.engine.laws import SAWS_CYCLIC_KEYS, Law, Saws
from clt_xl.engine.model import Model
from clt_xl.errors import CltError

_LEAST, _MOST = 1e-6, 1e9


def _damage(given: Mapping[str, Any], key: str) -> cyclic.Damage:
    limit = f"{key}Lim"
    if key not in given and limit not in given:
        return cyclic.Damage()
    g1, g2, g3, g4 = series(given.get(key, MISSING), key, 4, 4, 0.0, 1e3)
    return cyclic.Damage(g1, g2, g3, g4, number(given, limit, 0.0, 1e3))


def _pinching4(given: Mapping[str, Any]) -> cyclic.Pinching4:
    d, F = (series(given.get(key, MISSING), key, 4, 4, _LEAST, _MOST) for key in ("d_mm", "f_kN"))
    positive, negative = (
        cyclic.Side(d, F, *(number(given, key + sense, -1.0, 1.0) for key in ("rDisp", "rForce", "uForce")))
        for sense in "PN"
    )
    option(given, "damage", {"energy": "energy"}, "energy")
    gK, gD, gF = (_damage(given, key) for key in ("gK", "gD", "gF"))
    return cyclic.Pinching4(positive, negative, gK, gD, gF, number(given, "gE", _LEAST, _MOST, 1.0))


def _cyclic_law(law: Law, springs: str) -> cyclic.Law:
    try:
        if springs == "pinching4" and law.pinching4 is not None:
            return _pinching4(law.pinching4)
        if springs == "saws" and isinstance(law.backbone, Saws) and law.saws_cyclic is not None:
            return cyclic.Saws(*law.backbone, *law.saws_cyclic)
    except Fault as fault:
        raise fault.under(springs) from None
    except CltError as error:
        raise Fault(f"is not a sound cyclic law: {error}", springs) from None
    if springs == "saws":
        raise Fault(f"needs {', '.join(SAWS_CYCLIC_KEYS)} for a time history with SAWS springs.", springs)
    hint = " Or choose the springs 'saws'." if law.saws_cyclic else ""
    raise Fault(f"is missing, and a time history with Pinching4 springs needs it.{hint}", springs)


def cyclic_laws(model: Model, which: int, springs: str) -> dict[int, cyclic.Law]:
    """The laws that one of the walls uses, by their places among its `laws`.

    Raises:
        CltError: One has no cyclic parameters of this kind, or unsound ones.
    """
    wall, found = model.walls[which], {}
    for place in sorted(model.laws_used(which)):
        try:
            found[place] = _cyclic_law(wall.laws[place], springs)
        except Fault as fault:
            named = fault.under("connectors", wall.laws[place].name)
            raise CltError(f"In wall {wall.name}, {named.error()}") from None
    return found
