"""A pier as the user describes it. Validation fills in every default that depends on the rest."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    Field,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from reliability.schema import Count, Flag, Model, Number, refuse
from structures.description.bars import CATALOGUES, SIZES, SizeName, diameter_of
from structures.description.defaults import JAPANESE, PierDefaults, defaults_of
from structures.description.shapes import Section
from structures.quantities import (
    DIRECTIONS,
    TO_KILONEWTONS,
    TO_MEGAPASCALS,
    TO_METRES,
    TO_MILLIMETRES,
    ByDirection,
    Range,
    one_for_both,
)

CONCRETE_N_PER_MM3 = 24.5e-6
MOST_BARS = 4000
MOST_LEGS = 100
LARGEST_STEEL_RATIO = 0.12
_KNOWN_SHAPES = "must be rectangular, circular, oval or hollow_rectangular"

Height = Annotated[Number, Range(0.5, 150, "m", TO_METRES, usual=(2, 100))]
Weight = Annotated[Number, Range(1, 1e6, "kN", TO_KILONEWTONS)]
Load = Annotated[Number, Range(0, 1e6, "kN", TO_KILONEWTONS)]
LegCount = Annotated[Count, Range(2, MOST_LEGS)]
Spring = Annotated[Number, Range(1e3, 1e13)]
BarArea = Annotated[Number, Range(1, 1e6, "mm2", {"m2": 1e6})]
Spacing = Annotated[Number, Range(20, 2000, "mm", TO_MILLIMETRES, usual=(50, 300))]
YieldStrength = Annotated[Number, Range(150, 1500, "MPa", TO_MEGAPASCALS, usual=(200, 700))]


class Heights(ByDirection[Height]):
    pass


class Weights(ByDirection[Weight]):
    pass


class Legs(ByDirection[LegCount]):
    pass


class Springs(ByDirection[Spring]):
    pass


class Concrete(Model):
    fck_mpa: Annotated[Number, Range(10, 120, "MPa", TO_MEGAPASCALS, usual=(15, 80))] = Field(
        default_factory=float,
        description="Specified compressive strength. Default: the code's, 24 under JRA.",
    )
    ec_mpa: Annotated[Number, Range(1e4, 6e4, "MPa", {"GPa": 1e3, **TO_MEGAPASCALS})] = Field(
        default_factory=float, description="Modulus of elasticity. Default: from fck."
    )

    @model_validator(mode="after")
    def _settle(self, info: ValidationInfo) -> Self:
        defaults = defaults_of(info)
        self.__dict__["fck_mpa"] = self.fck_mpa or defaults.fck_mpa
        self.__dict__["ec_mpa"] = self.ec_mpa or defaults.concrete_modulus(self.fck_mpa)
        return self


class Steel(Model):
    fy_mpa: YieldStrength = Field(
        default_factory=float, description="Specified yield strength. Default: the code's, 345 under JRA."
    )
    hoop_fy_mpa: YieldStrength | None = Field(default=None, description="Default: the same as fy_mpa.")
    es_mpa: Annotated[Number, Range(1.7e5, 2.3e5, "MPa", {"GPa": 1e3, **TO_MEGAPASCALS})] = Field(
        default_factory=float,
        description="Modulus of elasticity, for the code check. Default: 200000 under JRA.",
    )

    @model_validator(mode="after")
    def _settle(self, info: ValidationInfo) -> Self:
        self.__dict__["fy_mpa"] = self.fy_mpa or defaults_of(info).fy_mpa
        self.__dict__["es_mpa"] = self.es_mpa or defaults_of(info).es_mpa
        return self


def _absent(value: object) -> bool:
    return value is None


class Bar(Model):
    size: SizeName | None = Field(
        default=None, exclude_if=_absent, description="JIS (D22), ASTM (#7) or metric (20mm)."
    )
    area_mm2: BarArea | None = Field(
        default=None, exclude_if=_absent, description="Area of one bar, in place of `size`."
    )

    @model_validator(mode="after")
    def _size_or_area(self) -> Self:
        if self.size and self.area_mm2:
            refuse("area_mm2", "give either size or area_mm2, not both", self.area_mm2)
        return self

    @property
    def area(self) -> float:
        """Area of one bar in mm2, however it was given."""
        return SIZES[self.size].area_mm2 if self.size else self.area_mm2 or 0.0

    @property
    def diameter(self) -> float:
        """Nominal diameter in mm."""
        return SIZES[self.size].diameter_mm if self.size else diameter_of(self.area)


class SideBars(Bar):
    """The bars of the two faces that run along the bridge, corners aside. Default size: that of the rest."""

    count: Annotated[Count, Range(0, MOST_BARS)] = Field(description="On one face, in each layer.")


class LongitudinalBars(Bar):
    count: Annotated[Count, Range(4, MOST_BARS)] = Field(
        default_factory=int, description="All bars of all layers. Default: one about every 150 mm."
    )
    layers: Annotated[Count, Range(1, 3)] = Field(
        default_factory=int,
        description="Default: 1. A hollow section has 2 or 3, from face to face of its wall.",
    )
    layer_spacing_mm: Spacing = Field(
        default=100.0, description="Between layers of a solid section, on centres."
    )
    sides: SideBars | None = Field(
        default=None,
        exclude_if=_absent,
        description="For a rectangle or a box whose faces differ. Default: all bars evenly spaced.",
    )

    @property
    def side_bars(self) -> int:
        """How many of all the bars are those of `sides`."""
        return 2 * self.layers * self.sides.count if self.sides else 0

    @property
    def total_area(self) -> float:
        side_area = self.sides.area if self.sides else 0.0
        return (self.count - self.side_bars) * self.area + self.side_bars * side_area


Offsets = Annotated[tuple[Annotated[Number, Range(-15000, 15000, "mm")], ...], Field(max_length=MOST_LEGS)]


class TieOffsets(ByDirection[Offsets]):
    pass


class OuterHoops(Bar):
    """The sets outside the hinge zone. They have the hinge zone's legs, and by default its size."""

    spacing_mm: Spacing
    hinge_zone_m: Annotated[Number, Range(0.1, 150, "m", TO_METRES, usual=(0.5, 20))] | None = Field(
        default=None, description="Where they begin, from each hinge. Default: the code's zone length."
    )


class Hoops(Bar):
    spacing_mm: Spacing = Field(
        default_factory=float, description="Vertical spacing of the sets. Default: the code's, 150 under JRA."
    )
    legs: Annotated[Legs, one_for_both(LegCount | Legs)] = Field(
        default_factory=lambda: Legs.model_construct(along=0, across=0),
        description="Legs of one set that run in each direction, cross-ties included. "
        "Default: the fewest that the code allows, at most 1 m apart under JRA.",
    )
    tie_offsets_mm: TieOffsets | None = Field(
        default=None,
        exclude_if=_absent,
        description="Of each cross-tie that runs in this direction, from the centre line, in rising order. "
        "A tie holds the bars nearest to it. Default: evenly spaced, wherever the bars are.",
    )
    spiral: Flag = Field(default=False, description="In a circle: one spiral, whose pitch is spacing_mm.")
    outer: OuterHoops | None = Field(
        default=None, exclude_if=_absent, description="Default: the same sets over the whole height."
    )


Steelwork = TypeVar("Steelwork", bound=Bar)


class Foundation(Model):
    """Springs at the base of the pier. They lengthen the computed period."""

    horizontal_kn_per_m: Annotated[Springs, one_for_both(Spring | Springs)]
    rotational_knm_per_rad: Annotated[Springs, one_for_both(Spring | Springs)]


class Bearings(Model):
    """Elastic bearings between the pier and its superstructure, all together."""

    horizontal_kn_per_m: Annotated[Springs, one_for_both(Spring | Springs)]


class Pier(Model):
    height_m: Height = Field(
        description="From the base to the top of the pier, where the inertia force acts."
    )
    section: Section = Field(discriminator="shape")
    superstructure_weight_kn: Annotated[Weights, one_for_both(Weight | Weights)] = Field(
        description="Weight of the superstructure whose inertia this pier carries."
    )
    dead_reaction_kn: Load = Field(
        default_factory=float,
        description="Vertical load from the superstructure. Default: the smaller superstructure weight.",
    )
    concrete: Concrete = Field(default_factory=Concrete)
    steel: Steel = Field(default_factory=Steel)
    longitudinal_bars: LongitudinalBars = Field(
        default_factory=LongitudinalBars, description="Default size: nearest to 0.8% of steel under JRA."
    )
    hoops: Hoops = Field(default_factory=Hoops, description="Default: D16 at 150 mm under JRA.")
    support: Literal["cantilever", "rigid_frame"] = Field(
        default="cantilever",
        description="A rigid frame is fixed at its top along the bridge, and free across.",
    )
    inertia_height_m: Annotated[Heights, one_for_both(Height | Heights)] | None = Field(
        default=None, description="From the base to the inertia force, if that is above height_m."
    )
    cap_beam_weight_kn: Load = 0.0
    foundation: Foundation | None = None
    bearings: Bearings | None = Field(default=None, description="Default: fixed bearings.")

    @field_validator("section", mode="wrap")
    @classmethod
    def _name_fields_as_sent(cls, value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
        """pydantic puts the shape into an error's path, where the request has no such level."""
        shape = value.get("shape") if isinstance(value, dict) else None
        # It would also write an unknown shape into its message, even a list of millions.
        if isinstance(shape, list | dict):
            refuse("shape", _KNOWN_SHAPES)
        try:
            return handler(value)
        except ValidationError as error:
            first = error.errors()[0]
            if first["type"].startswith("union_tag"):
                refuse("shape", _KNOWN_SHAPES, shape)
            refuse(".".join(map(str, first["loc"][1:])), first["msg"], first["input"])

    @model_validator(mode="after")
    def _settle_defaults(self, info: ValidationInfo) -> Self:
        if "dead_reaction_kn" not in self.model_fields_set:
            self.__dict__["dead_reaction_kn"] = min(self.superstructure_weight_kn.both())
        self.__dict__["longitudinal_bars"] = _complete_bars(
            self.longitudinal_bars, self.section, defaults_of(info)
        )
        self.__dict__["hoops"] = _complete_hoops(self.hoops, self.section, defaults_of(info))
        for direction, height in zip(DIRECTIONS, self.inertia_heights_mm, strict=True):
            if height < 1e3 * self.height_m:
                refuse(f"inertia_height_m.{direction}", "must be at least height_m", height / 1e3)
        return self

    def _parts(self) -> dict[str, Model]:
        """Those with defaults that depend on the code or on the section."""
        return {
            name: getattr(self, name)
            for name in ("section", "concrete", "steel", "longitudinal_bars", "hoops")
        }

    def spelled_out(self) -> "Pier":
        """As if each default had been given, so that none is derived again when a design changes the rest."""
        parts = {name: part.model_copy(update=vars(part)) for name, part in self._parts().items()}
        return self.model_copy(update=vars(self) | parts)

    def with_defaults(self, defaults: PierDefaults) -> "Pier":
        """The pier as it was described, with these defaults for the rest."""
        if defaults is JAPANESE or all(map(_is_spelled_out, (self, *self._parts().values()))):
            return self
        parts: dict[str, Any] = {"concrete": {}, "steel": {}}
        return Pier.model_validate(parts | self.model_dump(exclude_unset=True), context=defaults)

    @property
    def named_ties(self) -> TieOffsets | None:
        """None also if they no longer suit the legs or the section, as when a design is edited and sent
        back.
        """
        offsets, section, cover = self.hoops.tie_offsets_mm, self.section, self.section.cover_to_bar_centre_mm
        if offsets is None or _legs_of_ties(offsets, section).both() != self.hoops.legs.both():
            return None
        reaches = (size / 2 - max(section.wall_mm - cover, cover) for size in reversed(section.size_mm))
        within = all(
            abs(tie) < reach for ties, reach in zip(offsets.both(), reaches, strict=True) for tie in ties
        )
        return offsets if within else None

    @property
    def inertia_heights_mm(self) -> tuple[float, float]:
        along, across = self.inertia_height_m.both() if self.inertia_height_m else (self.height_m,) * 2
        return 1e3 * along, 1e3 * across

    @property
    def column_weight_n(self) -> float:
        return CONCRETE_N_PER_MM3 * self.section.area_mm2 * 1e3 * self.height_m

    @property
    def axial_force_n(self) -> float:
        """At the base."""
        return 1e3 * (self.dead_reaction_kn + self.cap_beam_weight_kn) + self.column_weight_n


def _is_spelled_out(part: Model) -> bool:
    return len(part.model_fields_set) == len(vars(part))


def layer_depths(section: Section, layers: int, layer_spacing_mm: float) -> list[float]:
    """Distance in mm from the outer face to each layer of bars."""
    cover = section.cover_to_bar_centre_mm
    step = (section.wall_mm - 2 * cover) / (layers - 1) if section.wall_mm else layer_spacing_mm
    return [cover + layer * step for layer in range(layers)]


def ring_length(section: Section, inset_mm: float) -> float:
    """Length in mm of the line that runs round the section at this distance from its outer face."""
    short, long = sorted(size - 2 * inset_mm for size in section.size_mm)
    if section.shape in ("circular", "oval"):
        return math.pi * short + 2 * (long - short)
    return 2 * (short + long)


def _fewest_legs(section: Section, direction: int, defaults: PierDefaults) -> int:
    """In this direction: 0 along, 1 across."""
    depth, width = section.size_mm[direction], section.size_mm[1 - direction]
    cover, tie_spacing_mm = section.cover_to_bar_centre_mm, defaults.tie_spacing_mm
    if section.shape == "circular":
        return 2  # A curved face is held by the hoop itself.
    if section.shape == "oval" and width <= depth:
        tie_spacing_mm = defaults.oval_tie_spacing_mm
    if section.wall_mm:
        return math.ceil((width - 2 * (section.wall_mm - cover)) / tie_spacing_mm - 1e-9) + 3
    return max(math.ceil((width - 2 * cover) / tie_spacing_mm - 1e-9) + 1, 2)


def _filled(part: Steelwork, defaults: dict[str, object]) -> Steelwork:
    """A copy with these defaults, which still knows that the user did not set them."""
    copy = part.model_copy()
    copy.__dict__.update(defaults)
    return copy


def _complete_bars(bars: LongitudinalBars, section: Section, defaults: PierDefaults) -> LongitudinalBars:
    layers = bars.layers or (2 if section.wall_mm else 1)
    if section.wall_mm and layers < 2:
        refuse("longitudinal_bars.layers", "a hollow section needs 2 or 3 layers, one at each face", layers)
    depths = layer_depths(section, layers, bars.layer_spacing_mm)
    if 2 * depths[-1] >= min(section.size_mm):
        refuse("longitudinal_bars.layers", f"{layers} layers do not fit within the section", layers)
    count = bars.count or 4 * layers * max(round(ring_length(section, depths[0]) / 600), 2)
    if count % 2 and section.shape != "circular":
        refuse("longitudinal_bars.count", "must be even, so that opposite faces have the same bars", count)
    if count < 4 * layers:
        refuse("longitudinal_bars.count", f"must be at least 4 for each of the {layers} layers", count)
    update: dict[str, object] = {"layers": layers, "count": count}
    if not bars.area:
        usual = defaults.longitudinal_ratio * section.area_mm2 / count
        update["size"] = min(
            CATALOGUES[defaults.standard][1:], key=lambda size: abs(size.area_mm2 - usual)
        ).name
    bars = _filled(bars, update)
    if bars.sides:
        bars = _filled(bars, {"sides": _complete_sides(bars.sides, bars, section)})
    ratio = bars.total_area / section.area_mm2
    if ratio > LARGEST_STEEL_RATIO:
        cause = f"make up {ratio:.0%} of the section, above the limit of {LARGEST_STEEL_RATIO:.0%}"
        refuse("longitudinal_bars", f"{cause}. area_mm2 is the area of one bar", bars.size or bars.area)
    return bars


def _sized_like(part: Steelwork, other: Bar) -> Steelwork:
    return part if part.area else _filled(part, {"size": other.size, "area_mm2": other.area_mm2})


def _complete_sides(sides: SideBars, bars: LongitudinalBars, section: Section) -> SideBars:
    if section.shape in ("circular", "oval"):
        refuse("longitudinal_bars.sides", f"is for flat faces, and this section is {section.shape}")
    if bars.count - bars.side_bars < 4 * bars.layers:
        cause = f"takes {bars.side_bars} of the {bars.count} bars, and leaves too few for the corners"
        refuse("longitudinal_bars.sides.count", cause, sides.count)
    return _sized_like(sides, bars)


def _legs_of_ties(offsets: TieOffsets, section: Section) -> Legs:
    """The legs that the named ties make with the hoops."""
    of_hoops = 4 if section.wall_mm else 2
    return Legs.model_construct(along=of_hoops + len(offsets.along), across=of_hoops + len(offsets.across))


def _complete_hoops(hoops: Hoops, section: Section, defaults: PierDefaults) -> Hoops:
    update: dict[str, object] = {} if hoops.area else {"size": defaults.hoop_size}
    update["spacing_mm"] = hoops.spacing_mm or defaults.hoop_spacing_mm
    if hoops.spiral and section.shape != "circular":
        refuse("hoops.spiral", f"is for a circular section, and this one is {section.shape}", True)
    if section.wall_mm and 0 < min(hoops.legs.both()) < 4:
        refuse("hoops.legs", "a hollow section has at least 4 legs, two in each wall", min(hoops.legs.both()))
    for direction, ties in hoops.tie_offsets_mm or ():
        if any(later <= earlier for earlier, later in pairwise(ties)):
            refuse(f"hoops.tie_offsets_mm.{direction}", "must rise from tie to tie")
    if hoops.tie_offsets_mm and not hoops.legs.along:
        update["legs"] = _legs_of_ties(hoops.tie_offsets_mm, section)
    elif not hoops.legs.along:
        along, across = (min(_fewest_legs(section, way, defaults), MOST_LEGS) for way in (0, 1))
        update["legs"] = Legs(along=along, across=across)
    hoops = _filled(hoops, update)
    return _filled(hoops, {"outer": _sized_like(hoops.outer, hoops)}) if hoops.outer else hoops
