"""Collects the warnings and interpretations of one formula, and builds its errors."""

from dataclasses import dataclass, field

from calcreport.engine.errors import DimensionError
from calcreport.engine.formula.parser import marked
from calcreport.engine.formula.tree import Node


@dataclass
class Remarks:
    source: str
    doubts: list[str] = field(default_factory=list)  # warnings; the formula is used as written
    interpretations: list[str] = field(default_factory=list)  # how a value or a function was taken

    def text(self, node: Node) -> str:
        return " ".join(self.source[slice(*node.span)].split())

    def refusal(self, node: Node, message: str) -> DimensionError:
        return DimensionError(message + marked(self.source, node.span))

    def doubt(self, sentence: str) -> None:
        if sentence not in self.doubts:
            self.doubts.append(sentence)

    def interpretation(self, sentence: str) -> None:
        if sentence not in self.interpretations:
            self.interpretations.append(sentence)
