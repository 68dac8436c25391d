import pytest

from generator.catalogue.finding import catalogue, load_template, template_paths
from generator.catalogue.topics import TOPICS
from generator.check.run import check_file

PATHS = template_paths()


@pytest.mark.parametrize("name", PATHS)
def test_template_is_sound(name):
    report = check_file(PATHS[name], 4)
    assert (report.faults, report.advice) == ([], [])
    assert report.variants == 4


def test_listing_says_what_the_templates_say():
    summaries = catalogue()
    assert {summary.topic for summary in summaries} == set(TOPICS)
    for summary in summaries:
        assert summary.title("de") != summary.title("en")
        assert summary.path.parent.name == summary.topic
        loaded = load_template(summary.path).summary
        assert (summary.title, summary.levels, summary.minutes) == (loaded.title, loaded.levels, loaded.minutes)
