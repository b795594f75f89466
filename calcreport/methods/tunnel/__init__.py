"""Cables in a ventilated tunnel, by IEC 60287-2-3."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.tunnel.keys import TunnelCase
from calcreport.methods.tunnel.procedure import calculate

METHOD = cable_method("Rating of cables in a ventilated tunnel", TunnelCase, calculate)
