"""The peak current of a daily load cycle, with drying of the soil, by IEC 60853-3."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.cyclic.keys import CyclicCase
from calcreport.methods.cyclic.procedure import calculate

METHOD = cable_method("Cyclic rating of buried cables", CyclicCase, calculate)
