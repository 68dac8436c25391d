"""The keys of each subject's table. Values stay as they were written."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from generator.modelfile.schema import Written
from grader.base.tomlfile import FileModel

Optional = Written | None
_MOST_SEGMENTS = 6


def _one_of(table: FileModel, *keys: str) -> None:
    if sum(getattr(table, key) is not None for key in keys) != 1:
        raise ValueError(f"give exactly one of: {', '.join(keys)}.")


def _needs(table: FileModel, key: str, *others: str) -> None:
    for other in others:
        if getattr(table, key) is not None and getattr(table, other) is None:
            raise ValueError(f"{key} needs {other}. Add it.")


def _inherited(written: Any, *keys: str) -> Any:
    """Each segment takes these keys from the whole, unless it has its own."""
    if not isinstance(written, dict) or not isinstance(written.get("segments"), list):
        return written
    shared = {key: written[key] for key in keys if key in written}
    return written | {"segments": [shared | each if isinstance(each, dict) else each for each in written["segments"]]}


class BarSegment(FileModel):
    length: Written
    E: Written
    A: Optional = None
    diameter: Optional = None
    inner_diameter: Optional = None
    alpha: Optional = None
    heating: Optional = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _one_of(self, "A", "diameter")
        _needs(self, "inner_diameter", "diameter")
        _needs(self, "heating", "alpha")
        return self


class BarTable(FileModel):
    segments: tuple[BarSegment, ...] = Field(min_length=1, max_length=_MOST_SEGMENTS)
    forces: dict[str, Written] = Field(default_factory=dict)
    clamped: Literal["left", "both"] = "left"
    gap: Optional = None
    parallel: bool = False
    length: Optional = None
    E: Optional = None
    A: Optional = None
    alpha: Optional = None
    heating: Optional = None

    @model_validator(mode="before")
    @classmethod
    def _shares(cls, written: Any) -> Any:
        return _inherited(written, "length", "E", "A", "alpha", "heating")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.gap is not None and self.clamped != "both":
            raise ValueError('a gap needs a wall at the right end. Add clamped = "both".')
        if self.parallel and (self.clamped == "both" or len(self.segments) < 2):
            raise ValueError("parallel parts are two or more, between one wall and a plate that is free to move.")
        return self


class ShaftSegment(FileModel):
    length: Written
    G: Written
    diameter: Written
    inner_diameter: Optional = None


class ShaftTable(FileModel):
    segments: tuple[ShaftSegment, ...] = Field(min_length=1, max_length=_MOST_SEGMENTS)
    torques: dict[str, Written] = Field(min_length=1)
    clamped: Literal["left", "both", "none"] = "left"
    length: Optional = None
    G: Optional = None
    diameter: Optional = None

    @model_validator(mode="before")
    @classmethod
    def _shares(cls, written: Any) -> Any:
        return _inherited(written, "length", "G", "diameter")


class InThePlane(FileModel):
    angle: Optional = None
    E: Optional = None
    nu: Optional = None

    @model_validator(mode="after")
    def _has_both_constants(self) -> Self:
        _needs(self, "E", "nu")
        _needs(self, "nu", "E")
        return self


class StressTable(InThePlane):
    sigma_x: Optional = None
    sigma_y: Optional = None
    tau_xy: Optional = None
    epsilon_x: Optional = None
    epsilon_y: Optional = None
    gamma_xy: Optional = None
    epsilon_45: Optional = None

    @model_validator(mode="after")
    def _is_one_state(self) -> Self:
        has_stresses = self.model_fields_set & {"sigma_x", "sigma_y", "tau_xy"}
        has_strains = self.model_fields_set & {"epsilon_x", "epsilon_y", "gamma_xy", "epsilon_45"}
        if bool(has_stresses) == bool(has_strains):
            raise ValueError("give either stresses (sigma_x, sigma_y, tau_xy) or strains (epsilon_x, epsilon_y …).")
        for key in sorted(has_strains):
            _needs(self, key, "epsilon_x", "epsilon_y", "E")
        if self.epsilon_45 is not None:
            _one_of(self, "gamma_xy", "epsilon_45")
        return self


class VesselTable(InThePlane):
    shape: Literal["cylinder", "sphere"] = "cylinder"
    pressure: Written
    thickness: Written
    radius: Optional = None
    diameter: Optional = None
    closed: bool = True
    force: Optional = None
    torque: Optional = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _one_of(self, "radius", "diameter")
        if self.shape == "sphere" and (odd := self.model_fields_set & {"closed", "force", "torque", "angle"}):
            raise ValueError(f"a sphere takes no {min(odd)}. Remove it.")
        return self


class ColumnTable(FileModel):
    length: Written
    E: Written
    ends: Literal["clamped-free", "pinned-pinned", "clamped-pinned", "clamped-clamped"]
    I: Optional = None
    A: Optional = None
    diameter: Optional = None
    inner_diameter: Optional = None
    width: Optional = None
    height: Optional = None
    load: Optional = None
    safety: Optional = None
    proportional_limit: Optional = None
    yield_stress: Optional = None
    tetmajer_a: Optional = None
    tetmajer_b: Optional = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _one_of(self, "I", "diameter", "width")
        for key, other in ("A", "I"), ("inner_diameter", "diameter"), ("width", "height"), ("height", "width"):
            _needs(self, key, other)
        _needs(self, "tetmajer_a", "tetmajer_b", "proportional_limit", "yield_stress")
        _needs(self, "tetmajer_b", "tetmajer_a")
        for key in ("proportional_limit", "yield_stress") if self.I is not None else ():
            _needs(self, key, "A")
        return self


class ThinWalledTable(FileModel):
    shape: Literal["box", "round", "I", "U", "T", "L"]
    thickness: Written
    web_thickness: Optional = None
    width: Optional = None
    height: Optional = None
    radius: Optional = None
    slit: bool = False
    torque: Optional = None
    allowable_stress: Optional = None
    length: Optional = None
    G: Optional = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        is_round = self.shape == "round"
        _needs(self, "shape", *(["radius"] if is_round else ["width", "height"]))
        foreign = {"width", "height", "web_thickness"} if is_round else {"radius"}
        if odd := self.model_fields_set & (foreign | (set() if self.shape in ("box", "round") else {"slit"})):
            raise ValueError(f"the shape '{self.shape}' takes no {min(odd)}. Remove it.")
        _needs(self, "length", "G")
        _needs(self, "G", "length")
        return self


class Subjects(FileModel):
    bar: BarTable | None = None
    shaft: ShaftTable | None = None
    stress: StressTable | None = None
    column: ColumnTable | None = None
    vessel: VesselTable | None = None
    thin_walled: ThinWalledTable | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        _one_of(self, *SUBJECTS)
        return self


SUBJECTS = tuple(Subjects.model_fields)
