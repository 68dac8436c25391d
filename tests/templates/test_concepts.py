import pytest

from generator.catalogue.finding import find_template
from generator.catalogue.topics import TOPICS
from generator.check.soundness import derivation_faults
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup


@pytest.mark.parametrize("subject", [topic for topic in TOPICS if topic not in ("drills", "understanding")])
def test_each_topic_has_five_questions_with_every_option_explained(subject):
    sampler = Sampler(find_template("concepts"), Setup({"subject": [subject]}))
    variants = [sampler.draw(seed) for seed in range(12)]
    asks = {ask.name: ask for variant in variants for ask in variant.asks}
    assert len(asks) >= 5
    assert all(len(option.explanation("de")) > 15 for ask in asks.values() for option in ask.options)
    for variant in variants:
        assert list(derivation_faults(variant.derivation)) == []
        assert len(Composer(variant, "de").steps()) == len(variant.asks)


def test_the_right_letter_is_any_of_the_three_equally_often():
    sampler = Sampler(find_template("concepts"))
    places = [variant.answer(ask) for variant in map(sampler.draw, range(150)) for ask in variant.asks]
    assert all(160 < places.count(place) < 240 for place in range(3))
