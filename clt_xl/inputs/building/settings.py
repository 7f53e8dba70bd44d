"""The named inputs of a building workbook, as the parts of a `Building`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from clt_xl.building.checks.masroor import ByMasroor
from clt_xl.building.checks.procedures import ByEdition, Procedure
from clt_xl.building.model import DIRECTIONS, Design, Method, Modelling, Storey, Wind
from clt_xl.codes.design_code import DesignCode, Rules
from clt_xl.codes.editions import CODES, class_named, code_named, edition_named, rules_for
from clt_xl.codes.ntc2018.edition import Ntc2018
from clt_xl.codes.pren1998_2020 import DRIFT_LIMITS
from clt_xl.codes.spectra import Ground, Spectrum, Spectrum2004, recommended_ground
from clt_xl.codes.spectra_gen2 import SpectrumGen2, default_site_factors
from clt_xl.connections.limit_states import limit_slips
from clt_xl.errors import CltError
from clt_xl.inputs.building import fields, ntc, wind_fields
from clt_xl.inputs.building.anchor_fields import REAL_LEVER
from clt_xl.inputs.cells import Cell, as_text, is_blank
from clt_xl.inputs.tables import Locate
from clt_xl.walls.capacity import Factors


class Settings:
    """The values of the defined names, and their faults. The parts may be asked for once there are none.

    Attributes:
        rules: Those of the edition and class; None if either has a fault.
        directions: Those to be analysed; none if that input has a fault.
    """

    def __init__(self, cells: Mapping[str, Cell], locate: Locate) -> None:
        self._locate = locate
        self.faults: list[str] = []
        self.values: dict[str, Any] = {}
        for name, field in fields.SETTINGS.items():
            cell = cells.get(name)
            try:
                if name == "Code_edition" and not is_blank(cell):
                    cell = edition_named(as_text(field.label, cell))
                if name == "Code_class" and isinstance(cell, str):
                    cell = class_named(cell)
                self.values[name] = field.read_typed(cell)
            except CltError as error:
                self.fault(name, error)
        self.rules: Rules | None = None
        if {"Code_class", "Code_edition"} <= self.values.keys():
            named, code = self.values["Code_class"], code_named(self.values["Code_edition"])
            try:
                self.rules = rules_for(code.stand_ins.get(named, named), code.name)
            except CltError as error:
                self.fault("Code_class", error)
        chosen = self.values.get("Analysis_directions", "")
        self.directions = DIRECTIONS if chosen == fields.BOTH_DIRECTIONS else tuple(chosen)
        if not self.faults:
            self._compare()

    def fault(self, name: str, cause: object) -> None:
        """Record a fault in one named cell."""
        self.faults.append(f"{self._locate(name, 0, 0)}: {cause}")

    @property
    def site_sheet(self) -> str:
        """The sheet that holds the edition's site."""
        return code_named(self.values["Code_edition"]).site_sheet

    @property
    def tabulated(self) -> bool:
        """Whether the Site sheet chooses the user's own table."""
        return bool(self.values["Site_spectrum"] == fields.OWN_TABLE)

    def _blank_site(self) -> list[str]:
        return [name for name in fields.SPECTRA[self.values["Site_spectrum"]] if self.values[name] is None]

    def _compare(self) -> None:
        values = self.values
        for name in self._blank_site() if self.site_sheet == DesignCode.site_sheet else ():
            self.fault(name, f"{fields.SETTINGS[name].label} is blank, but the chosen spectrum needs it.")
        if self.rules and (design := self.design(self.rules)):
            for factor, cause in design.code.forbidden(design.rules):
                self.fault(f"Code_{factor}", cause)
        if self.rules and not self.rules.dissipative and (values["Code_q"] or 0) > self.rules.q:
            self.fault("Code_q", f"This class has no capacity design, so its q is at most {self.rules.q:g}.")
        if self.rules and (refusal := self._procedure().refusal_of(self.rules)):
            self.fault("Code_procedure", refusal)
        for name, cause in wind_fields.setting_faults(values):
            self.fault(name, cause)
        if len(self.directions) == 1 and values["Analysis_torsion"] is None:
            self.fault("Analysis_torsion", "One direction alone is a plane model: enter a torsion factor.")
        if values["Analysis_method"] == "modal":
            if values["Analysis_sharing"] == "length":
                self.fault("Analysis_sharing", "A modal analysis shares the load by stiffness.")
            for name in (f"Analysis_T1_{axis}" for axis in DIRECTIONS):
                if values[name] is not None:
                    self.fault(name, "A modal analysis finds its own periods: clear this cell.")
        try:
            limit_slips(1, 2, values["Model_gamma_SD"], values["Model_gamma_NC"])
        except CltError as error:
            self.fault("Model_gamma_NC", error)

    def sites(self, table: Spectrum | None) -> dict[str, Spectrum]:
        """The spectrum of each sheet that holds a sound one. Only the edition's own can have a fault."""

        def faults_of(sheet: str) -> ntc.Fault:
            return self.fault if sheet == self.site_sheet else lambda name, cause: None

        usual, italian = DesignCode.site_sheet, Ntc2018.site_sheet
        found = {
            usual: table if self.tabulated or self._blank_site() else self._code_spectrum(faults_of(usual)),
            italian: ntc.read_site(self.values, faults_of(italian)),
        }
        return {sheet: spectrum for sheet, spectrum in found.items() if spectrum}

    def winds(self, storeys: Sequence[Storey]) -> dict[str, Wind | None]:
        """The wind that goes with each sheet's site."""
        own = {Ntc2018.site_sheet: ntc.wind(self.values)}
        return {
            code.site_sheet: wind_fields.read_wind(self.values, storeys, code, own.get(code.site_sheet))
            for code in CODES
        }

    def _code_spectrum(self, fault: ntc.Fault) -> Spectrum | None:
        """The 2004 or the second-generation spectrum; None, with a fault, if its values conflict."""
        values, beta = self.values, self.values["Site_beta"]
        try:
            if values["Site_spectrum"] == fields.SECOND_GENERATION:
                rock = values["Site_S_alpha"], values["Site_S_beta"]
                own = values["Site_F_alpha"], values["Site_F_beta"]
                usual = own if all(own) else default_site_factors(values["Site_category"], *rock)
                factors = own[0] or usual[0], own[1] or usual[1]
                return SpectrumGen2.at_site(*rock, factors, F_T=values["Site_F_T"] or 1.0, beta=beta)
            ground = recommended_ground(values["Site_ground"], values["Site_spectrum_type"])
            given = {key: values[f"Site_{key.replace('_', '')}"] for key in ("S", "T_B", "T_C", "T_D")}
            national = Ground(**{key: value or getattr(ground, key) for key, value in given.items()})
            return Spectrum2004(values["Site_ag"], national, beta)
        except CltError as error:
            fault("Site_S_beta" if values["Site_spectrum"] == fields.SECOND_GENERATION else "Site_TC", error)
            return None

    def _procedure(self) -> Procedure:
        if self.values["Code_procedure"] == ByMasroor.name:
            return ByMasroor(Factors(*(self.values[f"Masroor_{name}"] for name in Factors._fields)))
        return ByEdition()

    def design(self, rules: Rules) -> Design:
        values, code = self.values, code_named(rules.edition)
        own = {key: values[f"Code_{key}"] for key in ("gamma_M", "k_deg", "gamma_Rd")}
        own["Sa_limit"] = rules.Sa_limit and values["Code_Sa_limit"]
        rules = replace(rules, **{key: value for key, value in own.items() if value is not None})
        if values["Code_SD_drift"] == "Rinaldi" and rules.ductility_class in DRIFT_LIMITS:
            rules = replace(rules, SD_drift=DRIFT_LIMITS[rules.ductility_class][1])
        if self.site_sheet == Ntc2018.site_sheet:
            rules = ntc.rules_as_read(rules, values)
        return Design(
            code=code,
            rules=code.with_q(rules, values["Code_q"]) if values["Code_q"] else rules,
            procedure=self._procedure(),
            k_mod=values["Code_k_mod"],
            protect_brackets=values["Code_brackets"] == "protected",
            top_storey_in_spread=values["Code_top_storey"] == "counted",
            drift_limit=values["Code_drift_limit"] / 100,
            nu=values["Code_nu"],
        )

    def overruled(self) -> tuple[str, ...]:
        """A sentence for each input that another takes the place of."""
        found, named = [], self.values["Code_class"]
        if self.rules and self.rules.ductility_class != named:
            found.append(
                f"{self.rules.edition} has no class {named}, so {self.rules.ductility_class} is used."
            )
        if (
            self.values["Code_SD_drift"] == "Rinaldi"
            and self.rules
            and not self.design(self.rules).rules.SD_drift
        ):
            found.append("The drift at SD is not checked: its limit is for DC2 and DC3 alone.")
        if self.site_sheet == DesignCode.site_sheet:
            return (*found, *self._own_ground())
        if self.tabulated:
            found.append(
                f"Your own spectrum is not used: this edition takes the site under {self.site_sheet}."
            )
        return (*found, *ntc.notices(self.values))

    def _own_ground(self) -> tuple[str, ...]:
        """Of a site's own values that overrule those of its ground, which then changes nothing."""
        values, usual = self.values, dict[str, float]()
        if values["Site_spectrum"] == fields.SECOND_GENERATION:
            ground = f"site category {values['Site_category']}"
            with suppress(CltError):  # Shaking beyond the category's range needs the user's own factors.
                factors = default_site_factors(
                    *(values[f"Site_{k}"] for k in ("category", "S_alpha", "S_beta"))
                )
                usual = dict(zip(("F_alpha", "F_beta"), factors, strict=True))
        elif values["Site_spectrum"] != fields.OWN_TABLE:
            ground = f"ground type {values['Site_ground']}"
            usual = asdict(recommended_ground(values["Site_ground"], values["Site_spectrum_type"]))
        typed = {key: values[f"Site_{key.replace('T_', 'T')}"] for key in usual}
        differing = [
            f"{key} = {typed[key]:g} (not {value:.3g})"
            for key, value in usual.items()
            if typed[key] is not None and abs(typed[key] - value) > 0.005 * value
        ]
        return (f"Your own values overrule {ground}: {', '.join(differing)}.",) if differing else ()

    def method(self) -> Method:
        values = self.values
        periods = {axis: values[f"Analysis_T1_{axis}"] for axis in DIRECTIONS}
        return Method(
            modal=values["Analysis_method"] == "modal",
            by_stiffness=values["Analysis_sharing"] == "stiffness",
            period=values["Analysis_period"],
            periods={axis: period for axis, period in periods.items() if period is not None},
            torsion_factor=values["Analysis_torsion"],
            eccentricity=values["Analysis_eccentricity"],
            combination=values["Analysis_combination"],
            regular={"assess": None, "regular": True, "irregular": False}[values["Analysis_regularity"]],
        )

    def modelling(self) -> Modelling:
        values = self.values
        return Modelling(
            panels=values["Model_panels"],
            level_floors=values["Model_floors"] == "level",
            p_delta=values["Model_p_delta"] == "yes",
            E=values["Model_E"],
            G=values["Model_G"],
            friction_base=values["Model_friction_base"],
            friction_floor=values["Model_friction_floor"],
            k_normal=values["Model_k_contact"],
            k_shear=values["Model_k_stick"],
            gamma_SD=values["Model_gamma_SD"],
            gamma_NC=values["Model_gamma_NC"],
            k_normal_floor=values["Model_k_contact_floor"],
            target_method=values["Target_method"],
            real_lever=values["Model_lever"] == REAL_LEVER,
            edge=values["Model_edge"],
            f_c90=values["Model_f_c90"] or Modelling.f_c90,
        )
