"""Prepared models, early stops, failures, refusals and random buildings."""

import pickle
import random
import subprocess
import sys

import numpy as np
import pytest

import clt_xl
from clt_xl.engine import time_history
from clt_xl.engine.dynamics.results import Collapse, NoConvergence
from clt_xl.engine.modal import periods
from clt_xl.engine.model import parse_model
from clt_xl.engine.results import Mechanism
from clt_xl.engine.time_history import PreparedModel
from tests.engine.dynamics.shaking import DT, elastic, record, shear_building, with_saws
from tests.engine.walls import golden, random_building, storey, wall

ACC = record(1.0)


def test_a_prepared_model_starts_every_run_afresh():
    prepared = PreparedModel(parse_model(golden("W07")))
    prepared.run(ACC, DT, scale=1.3)
    again = prepared.run(ACC, DT, scale=0.5, histories=False)
    assert again == clt_xl.time_history(golden("W07"), 0.5 * ACC, DT)._replace(histories=None)


def test_a_run_stops_in_the_step_that_reaches_the_limit_state_and_says_so():
    whole, part = (clt_xl.time_history(golden("W06"), 0.6 * ACC, DT, stop_at=state) for state in (None, "sd"))
    assert (whole.stopped_at, whole.duration_s, len(whole.histories.time_s)) == (None, 8.0, 1601)
    assert (part.stopped_at, part.duration_s) == ("SD", whole.limit_states["SD"].reached_s)
    assert part.histories.time_s[-1] == pytest.approx(part.duration_s)
    assert np.array_equal(part.histories.roof_mm, whole.histories.roof_mm[: len(part.histories.time_s)])
    assert "not those of the whole record" in part.warnings[0]
    assert clt_xl.time_history(golden("W06"), 0.1 * ACC, DT, stop_at="Y").stopped_at is None


def test_a_coarse_record_is_followed_in_short_steps():
    coarse = ACC[::4] / 2
    between = np.interp(np.arange(1601) / 4, np.arange(401), coarse)
    first, second = (clt_xl.time_history(golden("W06"), *one) for one in ((coarse, 4 * DT), (between, DT)))
    assert first.step_s == DT
    assert first.histories.roof_mm == pytest.approx(second.histories.roof_mm[::4], abs=1e-3)
    assert "over a tenth of T1" in clt_xl.time_history(golden("W01"), coarse, 0.02, max_step=1).warnings[0]


def test_equal_walls_move_as_one_does():
    one, two = (clt_xl.time_history({"walls": [golden("W07")] * n}, 0.5 * ACC, DT) for n in (1, 2))
    assert two.peak_drift_pct == pytest.approx(one.peak_drift_pct, rel=1e-4)
    assert two.peak_base_shear_kN == pytest.approx(2 * one.peak_base_shear_kN, rel=1e-4)


def test_still_ground_moves_nothing():
    result = clt_xl.time_history(golden("W09"), np.zeros(100), DT)
    assert result.peak_roof_mm < 1e-6
    assert result.warnings == ()


def test_passing_near_collapse_brings_a_warning():
    assert "passes NC" in clt_xl.time_history(golden("W02"), 0.8 * ACC, DT).warnings[0]


def test_a_failure_of_the_solver_is_not_a_collapse(monkeypatch):
    """No real model is known to fail at will, so a sample that is no number is slipped past the checks."""
    analyse = time_history.analyse

    def spoilt(*arguments):
        *before, motion, flexibility = arguments
        ground = np.vstack([motion.ground, [np.nan] * 3])
        return analyse(*before, motion._replace(ground=ground), flexibility)

    prepared = PreparedModel(parse_model(golden("W06")))
    monkeypatch.setattr(time_history, "analyse", spoilt)
    with pytest.raises(NoConvergence, match=r"at 4\.000 s: no equil.*Storey \d .*\(.*, wall W06,") as caught:
        prepared.run(ACC[:801], DT, scale=0.47)
    error = pickle.loads(pickle.dumps(caught.value))
    assert not isinstance(error, Collapse)
    assert (error.time_s, list(error.reached_s)) == (4.0, ["Y"])


@pytest.mark.parametrize(
    ("upper", "phrase"),
    [
        (storey(brackets=0, friction=0.0), "storey 2 is a mechanism"),
        (storey(brackets=0, hold_downs=0, contacts_x_mm=[[0.0, 100.0]]), "storey 2 finds no equilibrium"),
    ],
)
def test_a_model_that_does_not_stand_is_refused(upper, phrase):
    with pytest.raises(Mechanism, match=phrase):
        clt_xl.time_history(wall([storey(), upper]), ACC, DT)


def test_p_delta_that_outweighs_the_stiffness_is_refused():
    with pytest.raises(Mechanism, match="P-delta outweighs"):
        clt_xl.time_history(shear_building(0.1, [5.0], p_delta=True), ACC, DT)


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        (dict(acc=[0.0]), "at least two numbers"),
        (dict(acc=[0.0, None, 1.0]), "no text and no gap"),
        (dict(acc=["0", "1"]), "no text and no gap"),
        (dict(acc=[[0.0, 1.0], [0.01, 2.0]]), "one series"),
        (dict(acc=[[0.0, 1.0], 2.0]), "one series"),
        (dict(acc=[0.0, 1.0, np.nan]), "sample 3"),
        (dict(acc=np.ma.masked_equal([0.0, 9.0, 1.0], 9.0)), "sample 2"),
        (dict(acc=100 * ACC), "not in cm/s2"),
        (dict(dt=0), "dt must be from"),
        (dict(dt=5), "in seconds"),
        (dict(dt="0.01"), "dt must be a number"),
        (dict(springs="pinching"), "Did you mean 'pinching4'"),
        (dict(springs="saws"), "In wall W01, connectors.HD.saws needs FI_kN"),
        (dict(integrator="hht", alpha=0.9), "OpenSees's 0.9 is 0.1"),
        (dict(alpha=0.1), "belongs to the integrator"),
        (dict(damping=5), "0.05 for 5 %"),
        (dict(rayleigh="no"), "true or false"),
        (dict(max_step=0), "above zero"),
        (dict(max_step=1e-12), "raise max_step"),
        (dict(stop_at="DL"), "Y, SD, NC"),
        (dict(dampng=0.02), "Did you mean 'damping'"),
    ],
)
def test_a_wrong_argument_is_named(changes, phrase):
    with pytest.raises(clt_xl.CltError, match=phrase):
        clt_xl.time_history(golden("W01"), **{"acc": ACC, "dt": DT, **changes})


@pytest.mark.parametrize(
    ("spoil", "phrase"),
    [
        (lambda law: law.pop("pinching4"), "HD.pinching4 is missing.*'saws'"),
        (lambda law: law["pinching4"].pop("rDispN"), "HD.pinching4.rDispN is missing"),
        (lambda law: law["pinching4"].pop("gDLim"), "gDLim is missing"),
        (lambda law: law["pinching4"].update(d_mm=[1, 3, 2, 4]), "HD.pinching4 .* must rise"),
        (lambda law: law["pinching4"].update(damage="cycle"), "damage must be one of energy"),
        (lambda law: law["saws"].pop("r4"), "HD.saws.r4 is missing"),
    ],
)
def test_a_wrong_cyclic_law_is_named(spoil, phrase):
    model = with_saws(golden("W01"))
    spoil(model["connectors"]["HD"])
    with pytest.raises(clt_xl.CltError, match=phrase):
        clt_xl.time_history(model, ACC, DT)


def test_a_pushover_ignores_the_cyclic_saws_keys():
    assert clt_xl.pushover(with_saws(golden("W04"))) == clt_xl.pushover(golden("W04"))


@pytest.mark.parametrize("seed", range(16))
def test_a_random_building_keeps_its_balance_of_forces_and_of_energy(seed):
    model, rng = random_building(seed), random.Random(seed)
    for one in model["walls"]:
        one["connectors"] = with_saws(golden("W01"))["connectors"]
    model["p_delta"] = False
    parsed = parse_model(model)
    springs, integrator = rng.choice(["saws", "pinching4"]), rng.choice(["newmark", "hht"])
    result = clt_xl.time_history(
        model, ACC[500:800] / 2, DT, springs=springs, integrator=integrator, damping=0
    )
    inertia = np.cumsum((result.histories.floor_acc_m_s2 * parsed.masses)[:, ::-1], axis=1)[:, ::-1]
    assert np.abs(result.histories.storey_shear_kN + inertia).max() < 1e-4 * result.peak_base_shear_kN
    assert abs(result.energy_kNmm.error) < 1e-3


@pytest.mark.parametrize("seed", range(30))
def test_the_periods_are_those_of_the_pushover_kernel(seed):
    """The two share no equation. The connectors are linear, as gravity can take a real one past a kink."""
    model = random_building(seed)
    for one in model["walls"]:
        one["connectors"] = {name: elastic(1.0 + at) for at, name in enumerate(one["connectors"])}
    parsed = parse_model(model)
    assert PreparedModel(parsed).periods_s == pytest.approx(periods(parsed, cyclic=True).periods_s, rel=1e-4)


def test_results_options_and_the_export_load_no_compiler():
    code = (
        "import sys, clt_xl.engine.dynamics.results, clt_xl.files.opensees_dynamic\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
