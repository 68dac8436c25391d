import pytest

from generator.catalogue.finding import find_template
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup


@pytest.fixture
def answers():
    """A template's answers by name, in the units it asks for: ``answers("wire-tension", F="10 kN")``."""

    def answers(template, /, **settings):
        setup = Setup({name: [str(value)] for name, value in settings.items()})
        variant = Sampler(find_template(template), setup).draw(1, lenient=True)
        return {ask.name: variant.answer(ask) for ask in variant.asks}

    return answers
