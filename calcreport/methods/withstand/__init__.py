"""The fault current that a cable's conductor and metal layers withstand, by IEC 60949."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.cautions.worst_order import sheath_temperature
from calcreport.methods.withstand.keys import WithstandCase
from calcreport.methods.withstand.procedure import calculate

METHOD = cable_method("Short-circuit withstand", WithstandCase, calculate, sheath_temperature)
