"""An engineer's own equations, as a case file. A formula is data, and never becomes code."""

from calcreport.case.registry import Method
from calcreport.methods.custom.case import CustomCase, calculate

METHOD = Method("Own equations", CustomCase, calculate)
