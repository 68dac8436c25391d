"""The keys of a model file. Values stay as they were written; `values.Values` reads them."""

import math
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from grader.base.errors import InputError
from grader.base.tomlfile import FileModel
from grader.reading.expression import unit_as_written


def _value(written: Any) -> int | float | str:
    if type(written) in (int, str) or (type(written) is float and math.isfinite(written)):
        return written
    raise ValueError('this is not a value. Write a number, a quantity such as "2 m", or a formula such as "L/2".')


def _two(what: str) -> BeforeValidator:
    def check(written: Any) -> Any:
        if not isinstance(written, list | tuple) or len(written) != 2:
            raise ValueError(f"two entries are needed here. Write {what}.")
        return written

    return BeforeValidator(check)


def _spelt(written: Any) -> Any:
    with suppress(InputError):
        return unit_as_written(written) if isinstance(written, str) else written
    return written


Written = Annotated[int | float | str, PlainValidator(_value)]
Name = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name), Field(min_length=1)]
Pair = tuple[Written, Written]
Ends = Annotated[Pair, _two("[start, end]"), BeforeValidator(lambda x: x if isinstance(x, list | tuple) else (x, x))]
SectionPoint = Annotated[Pair, _two("[y, z]")]


class Units(FileModel):
    length: Annotated[Literal["m", "cm", "mm", "in", "ft"], BeforeValidator(_spelt)] = "m"
    force: Annotated[Literal["N", "kN", "MN", "lbf", "kip"], BeforeValidator(_spelt)] = "N"


class Common(FileModel):
    format: Literal[1] = 1
    title: str = ""
    units: Units = Units()
    typical: dict[str, float] = Field(default_factory=dict)


class BarTable(FileModel):
    name: Name = ""
    nodes: Annotated[tuple[Name, Name], _two('the names of both ends: ["A", "B"]')]
    E: Written | None = None
    A: Written | None = None
    alpha: Written | None = None
    rigid: bool = False

    @model_validator(mode="after")
    def _has_stiffness(self) -> "BarTable":
        if self.rigid:
            if given := [key for key in ("A", "I") if getattr(self, key, None) is not None]:
                raise ValueError(f"a rigid member has no {given[0]}. Remove {given[0]}, or rigid = true.")
            return self
        for key in ("E", "I" if isinstance(self, BeamTable) else "A"):
            if getattr(self, key) is None:
                raise ValueError(f"'{key}' is missing. Add {key} = …, or rigid = true.")
        return self


class BeamTable(BarTable):
    I: Written | None = None
    depth: Written | None = None
    hinges: tuple[Name, ...] = ()


class Labelled(FileModel):
    label: str | None = None


class RigidSupportTable(Labelled):
    kind: Literal["pin", "clamp", "roller", "guide"]
    at: Name
    angle: Written = 90
    settlement: Annotated[Pair, _two("[dx, dy]")] = (0, 0)


class SpringTable(Labelled):
    kind: Literal["spring", "rotational-spring"]
    at: Name
    angle: Written = 90
    stiffness: Written


class ForceTable(Labelled):
    kind: Literal["force"]
    at: Name
    x: Written = 0
    y: Written = 0


class MomentTable(Labelled):
    kind: Literal["moment"]
    at: Name
    value: Written


class LineTable(Labelled):
    kind: Literal["line"]
    on: Name
    x: Ends = (0, 0)
    y: Ends = (0, 0)


class TemperatureTable(Labelled):
    kind: Literal["temperature"]
    on: Name
    change: Written = 0
    top_minus_bottom: Written = 0


class MisfitTable(Labelled):
    kind: Literal["misfit"]
    on: Name
    length: Written


SupportTable = RigidSupportTable | SpringTable
LoadTable = ForceTable | MomentTable | LineTable | TemperatureTable | MisfitTable


class StructureFile(Common):
    nodes: dict[str, Annotated[Pair, _two("[x, y]")]]
    beams: tuple[BeamTable, ...] = ()
    bars: tuple[BarTable, ...] = ()
    supports: tuple[Annotated[SupportTable, Field(discriminator="kind")], ...] = ()
    loads: tuple[Annotated[LoadTable, Field(discriminator="kind")], ...] = ()


class ShapeTable(FileModel):
    hole: bool = False


class PolygonTable(ShapeTable):
    kind: Literal["polygon"]
    points: tuple[SectionPoint, ...]


class RectangleTable(ShapeTable):
    kind: Literal["rectangle"]
    centre: SectionPoint = (0, 0)
    width: Written
    height: Written


class CircleTable(ShapeTable):
    kind: Literal["circle"]
    centre: SectionPoint = (0, 0)
    radius: Written


class SectorTable(ShapeTable):
    kind: Literal["sector"]
    centre: SectionPoint = (0, 0)
    radius: Written
    inner_radius: Written = 0
    start: Written = Field(0, alias="from")
    end: Written = Field(360, alias="to")


class ProfileTable(ShapeTable):
    kind: Literal["profile"]
    name: str
    centre: SectionPoint = (0, 0)
    angle: Written = 0
    mirrored: bool = False


AnyShapeTable = PolygonTable | RectangleTable | CircleTable | SectorTable | ProfileTable


class SectionFile(Common):
    shapes: tuple[Annotated[AnyShapeTable, Field(discriminator="kind")], ...]
    N: Written = 0
    M_y: Written = 0
    M_z: Written = 0
