"""The topics of the course, in the order in which they are taught."""

from grader.base.text import Text

TOPICS = {
    "bars": Text("Bars and trusses", "Stäbe und Stabwerke"),
    "stress": Text("Stress and strain", "Spannung und Verzerrung"),
    "sections": Text("Cross-sections", "Flächenträgheitsmomente"),
    "bending": Text("Bending stress", "Biegespannung"),
    "deflection": Text("Deflection of beams", "Biegelinie"),
    "shear": Text("Transverse shear", "Querkraftschub"),
    "torsion": Text("Torsion", "Torsion"),
    "combined": Text("Combined loading", "Zusammengesetzte Beanspruchung"),
    "energy": Text("Energy methods", "Energiemethoden"),
    "buckling": Text("Buckling", "Knickung"),
    "drills": Text("Endless drills", "Endlose Übungen"),
    "understanding": Text("Understanding", "Verständnisfragen"),
}


def topic_title(topic: str) -> Text:
    """An author's own topic is its own title."""
    return TOPICS.get(topic, Text(topic))
