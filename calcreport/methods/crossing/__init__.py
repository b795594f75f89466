"""Cables crossed by heat sources or by each other, by IEC 60287-3-3."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.crossing import mutual, procedure
from calcreport.methods.crossing.keys import CrossingCase, MutualCase

METHOD = cable_method(
    "Rating of a cable crossed by heat sources", CrossingCase, procedure.calculate
)
MUTUAL = cable_method(
    "Rating of two circuits that cross",
    MutualCase,
    mutual.calculate,
    ratings=("rating_1", "rating_2"),
)
