import pint
import pytest

from grader.base.errors import InputError
from grader.base.units import UNITS, conversion, unit

# pint counts a turn as 2π, knows °F as a temperature rather than a difference, and spells a few units otherwise.
IN_PINT = {"rpm": "1/min", "degF": "delta_degF", "kp": "kgf", "‰": "0.001", "Msi": "1e6 psi", "psf": "lbf/ft^2"}
IN_PINT |= {"ksf": "kip/ft^2", "plf": "lbf/ft", "klf": "kip/ft"}


def test_every_unit_has_the_size_and_dimension_that_pint_gives_it():
    registry = pint.UnitRegistry()
    for name, ours in UNITS.items():
        si = registry.Unit("N^{} * m^{} * s^{} * K^{}".format(*ours.dimension))
        assert registry.Quantity(IN_PINT.get(name, name)).to(si).magnitude == pytest.approx(ours.factor, 1e-12, 0), name


def test_units_of_different_dimensions_do_not_convert():
    assert conversion(unit("kN*m"), unit("N*mm")) == 1e6
    assert conversion(unit("kN*m"), unit("kN")) is None
    assert conversion(unit("kN*deg"), unit("kN")) is None
    assert conversion(unit("%"), unit("deg")) == pytest.approx(0.5729578)


def test_a_key_unit_must_be_spelled_out():
    with pytest.raises(InputError, match="not a known unit"):
        unit("kNm")
