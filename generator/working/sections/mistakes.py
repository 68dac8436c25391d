"""Named mistakes with cross-sections."""

from generator.exercise.authoring.parts import Mistake
from grader.base.text import Text

HOLE_ADDED = Mistake(
    "hole-added",
    Text(
        "A cut-out has been added. Its area and its second moments count as negative.",
        "Eine Aussparung wurde addiert. Ihre Fläche und ihre Flächenträgheitsmomente zählen negativ.",
    ),
)
NO_HOLE = Mistake(
    "hole-left-out",
    Text("What is cut away has not been subtracted.", "Die Aussparungen wurden nicht abgezogen."),
    shortcut=True,
)
UNWEIGHTED_CENTROID = Mistake(
    "centroid-not-weighted",
    Text(
        "This is the plain mean of the parts' centroids. Weight each with its area.",
        "Das ist der einfache Mittelwert der Teilschwerpunkte. Gewichten Sie jeden mit seiner Fläche.",
    ),
)
ABOUT_REFERENCE_AXES = Mistake(
    "about-the-reference-axes",
    Text(
        "This value is about the reference axes. Measure the distances from the centroid of the whole section.",
        "Dieser Wert gilt für die Bezugsachsen. Messen Sie die Abstände vom Gesamtschwerpunkt aus.",
    ),
)
NO_OWN_MOMENTS = Mistake(
    "own-moments-left-out",
    Text(
        "Only the parallel-axis terms have been summed. Each part also has second moments about its own centroid.",
        "Hier sind nur die Steiner-Anteile summiert. Jede Teilfläche hat auch Eigenträgheitsmomente.",
    ),
    shortcut=True,
)
NO_OWN_PRODUCT = Mistake(
    "own-product-left-out",
    Text(
        "A part with no axis of symmetry along $y$ or $z$ has a product of inertia of its own, which is missing.",
        "Eine Teilfläche ohne Symmetrieachse in $y$- oder $z$-Richtung hat ein Eigendeviationsmoment; es fehlt hier.",
    ),
    shortcut=True,
)
ZERO_PRODUCT = Mistake(
    "product-of-inertia-taken-as-zero",
    Text(
        "The product of inertia has been taken as zero. But neither $y$ nor $z$ is an axis of symmetry of the whole "
        "section, and they are not its principal axes.",
        "Das Deviationsmoment wurde zu null gesetzt. Weder $y$ noch $z$ ist aber eine Symmetrieachse des ganzen "
        "Querschnitts, und sie sind nicht seine Hauptachsen.",
    ),
    shortcut=True,
)
PRODUCT_SIGN = Mistake(
    "sign-of-the-product",
    Text(
        "The product of inertia is defined with a minus, so each parallel-axis term is $-y_i z_i A_i$.",
        "Das Deviationsmoment ist mit Minuszeichen definiert; jeder Steiner-Anteil lautet daher $-y_i z_i A_i$.",
    ),
)
OWN_PRODUCT_SIGN = Mistake(
    "sign-of-own-product",
    Text(
        "A part's own product of inertia has the wrong sign. Check in which quadrants most of its area lies.",
        "Das Eigendeviationsmoment einer Teilfläche hat das falsche Vorzeichen. Prüfen Sie, in welchen Quadranten der "
        "größere Teil ihrer Fläche liegt.",
    ),
)
OTHER_PRINCIPAL_AXIS = Mistake(
    "other-principal-axis",
    Text(
        "This is the other principal axis, 90° from the one asked for.",
        "Das ist die andere Hauptachse; die gesuchte steht senkrecht darauf.",
    ),
)
TURNED_THE_WRONG_WAY = Mistake(
    "turned-the-wrong-way",
    Text("The axes have been turned in the wrong sense.", "Die Achsen wurden im falschen Sinn gedreht."),
)
SINGLE_ANGLE = Mistake(
    "single-for-double-angle",
    Text(
        "The transformation formulas take twice the angle.",
        "In den Transformationsformeln steht der doppelte Winkel.",
    ),
)
HALF_DEPTH = Mistake(
    "half-depth-for-edge-distance",
    Text(
        "The centroid does not lie at half the depth. Measure from it to the edge fibre.",
        "Der Schwerpunkt liegt nicht auf halber Höhe. Messen Sie von ihm bis zur Randfaser.",
    ),
    shortcut=True,
)
NO_NORMAL_FORCE = Mistake(
    "normal-force-left-out",
    Text("The stress from the normal force is missing.", "Die Spannung aus der Normalkraft fehlt."),
    shortcut=True,
)
NO_PRODUCT = Mistake(
    "product-of-inertia-left-out",
    Text(
        "The axes $y$ and $z$ are not principal axes here, so the product of inertia must not be left out.",
        "Die Achsen $y$ und $z$ sind hier keine Hauptachsen; das Deviationsmoment darf nicht entfallen.",
    ),
    shortcut=True,
)
NO_M_Z = Mistake(
    "moment-about-z-left-out",
    Text("The stress from the moment $M_z$ is missing.", "Die Spannung aus dem Moment $M_z$ fehlt."),
    shortcut=True,
)
M_Z_SIGN = Mistake(
    "sign-of-the-moment-about-z",
    Text(
        "A positive $M_z$ causes compression on the side of positive $y$.",
        "Ein positives $M_z$ erzeugt auf der Seite positiver $y$ Druck.",
    ),
)
