"""Finds the temperature rise caused by heat in each body, with quadratic triangular elements."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from calcreport.engine.arrays import Array, Flags, Indices
from calcreport.engine.errors import CalculationError, ConvergenceError
from calcreport.solvers.elements.mesh import OUT_OF_PROPORTION, Mesh, mesh_of
from calcreport.solvers.elements.section import CrossSection

_SIDES = [[1, 2], [2, 0], [0, 1]]  # each is opposite the corner of its number
_MOST_DRYINGS = 30


@dataclass(frozen=True)
class Response:
    """For one set of dry nodes, the rises are `each @ heats + offset`. The bodies come first."""

    each: Array
    offset: Array
    is_dry: Flags

    def rises(self, heats: Array) -> Array:
        return np.asarray(self.each @ heats + self.offset)

    @property
    def of_bodies(self) -> tuple[Array, Array]:
        count = self.each.shape[1]
        return self.each[:count], self.offset[:count]


class Conduction:
    """The model. A body is isothermal, and the surface and far boundaries stay at ambient."""

    def __init__(self, section: CrossSection, fineness: float = 1.0) -> None:
        self.section, self.mesh = section, mesh_of(section, fineness)
        self.nodes, self.elements, on_body = _with_midsides(self.mesh)
        self._unknown_of, self.size = self._number(on_body)
        materials = [*(material for _, material in section.regions), section.soil]
        resistivities, ratios = np.array([(m.resistivity, m.dry_ratio) for m in materials]).T
        matrices = _stiffnesses(self.mesh) / resistivities[self.mesh.regions, None, None]
        self._moist = self._assembled(matrices)
        lost = 1 - 1 / ratios[self.mesh.regions]  # the share of conductance lost on drying
        self._lost = self._assembled(matrices * lost[:, None, None]) if lost.any() else None
        self.moist = self._solve(np.zeros(self.size, dtype=bool))

    def dried(self, heats: Array, start: Response) -> Response:
        """The response with the soil dry wherever these heats take it past the critical rise.

        By Kirchhoff's transform, heat flows down a potential that is piecewise linear in the rise.
        This converges in a few solutions, whereas switching the elements' resistivities does not.
        """
        if self._lost is None:
            return start
        response, can_dry = start, self._lost.diagonal()[: self.size] > 0
        for _ in range(_MOST_DRYINGS):
            excess = response.rises(heats) - self.section.critical_rise
            is_wrong = can_dry & ((excess > 0) != response.is_dry) & (np.abs(excess) > 1e-6)
            if not is_wrong.any():
                return response
            response = self._solve(response.is_dry ^ is_wrong)
        raise ConvergenceError("The dry zone of the finite elements did not settle")

    def area_of(self, unknowns: Flags) -> float:
        """The area of the flagged unknowns. Each node stands for a sixth of each of its triangles."""
        first, second, third = self.mesh.points[self.mesh.triangles].transpose(1, 0, 2)
        a, b = second - first, third - first
        areas = np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
        return float(areas @ self.at_nodes(unknowns.astype(float))[self.elements].mean(axis=1))

    def at_nodes(self, rises: Array) -> Array:
        return np.append(rises, (0.0, 0.0))[self._unknown_of]

    def heat_out(self, rises: Array) -> tuple[float, float]:
        """The heat that leaves through the surface, and through the far boundaries."""
        every = np.append(rises, (0.0, 0.0))
        flows = self._moist @ every
        if self._lost is not None:
            flows -= self._lost @ np.maximum(every - self.section.critical_rise, 0)
        return float(-flows[-2]), float(-flows[-1])

    def _number(self, on_body: Indices) -> tuple[Indices, int]:
        """Number the unknown of each node. The last two numbers are the surface and far boundaries."""
        (x, y), bounds, count = self.nodes.T, self.mesh.bounds, len(self.section.bodies)
        is_far = np.min([x - bounds.left, bounds.right - x, bounds.bottom - y], axis=0) < 1e-6
        is_used = np.bincount(self.elements.ravel(), minlength=len(x)) > 0
        is_free = (on_body < 0) & (y > 1e-9) & ~is_far & is_used
        size = count + int(is_free.sum())
        numbers = np.where(on_body >= 0, on_body, size + is_far)
        numbers[is_free] = np.arange(count, size)
        return numbers, size

    def _assembled(self, matrices: Array) -> sparse.csc_matrix:
        unknowns = self._unknown_of[self.elements]
        places = np.repeat(unknowns, 6, axis=1).ravel(), np.tile(unknowns, 6).ravel()
        return sparse.csc_matrix((matrices.ravel(), places), shape=(self.size + 2,) * 2)

    def _solve(self, is_dry: Flags) -> Response:
        size, count = self.size, len(self.section.bodies)
        matrix, sides = self._moist[:size, :size], np.eye(size, count + 1)
        sides[:, count] = 0
        if self._lost is not None and is_dry.any():
            lost = self._lost[:size, :size] @ sparse.diags(is_dry.astype(float))
            matrix = (matrix - lost).tocsc()
            sides[:, count] = -(lost @ np.full(size, self.section.critical_rise))
        options = {"SymmetricMode": True}
        try:
            factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
        except RuntimeError:  # the matrix is singular
            raise CalculationError(OUT_OF_PROPORTION) from None
        found = factors.solve(sides)
        return Response(found[:, :count], found[:, count], is_dry)


conduction_in = lru_cache(maxsize=4)(Conduction)  # a study often repeats the same ground


def _with_midsides(mesh: Mesh) -> tuple[Array, Indices, Indices]:
    """Add midside nodes. Return all nodes, the six of each triangle, and each node's body."""
    count, ends = len(mesh.points), np.sort(mesh.triangles[:, _SIDES], axis=2)
    codes, sides = np.unique((ends[..., 0] * count + ends[..., 1]).ravel(), return_inverse=True)
    first, second = np.divmod(codes, count)
    nodes = np.vstack((mesh.points, (mesh.points[first] + mesh.points[second]) / 2))
    between = np.where(mesh.on_body[first] == mesh.on_body[second], mesh.on_body[first], -1)
    elements = np.hstack((mesh.triangles, count + sides.reshape(-1, 3)))
    return nodes, elements, np.concatenate((mesh.on_body, between))


def _stiffnesses(mesh: Mesh) -> Array:
    """The stiffness matrix of each triangle, for a thermal resistivity of 1."""
    ends = mesh.points[mesh.triangles[:, _SIDES]]
    sides = ends[:, :, 1] - ends[:, :, 0]
    doubled = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0])
    products = np.einsum("tax,tbx->tab", sides, sides) / (2 * doubled[:, None, None])
    return np.asarray((products.reshape(-1, 9) @ _shape_integrals()).reshape(-1, 6, 6))


@cache
def _shape_integrals() -> Array:
    """The mean over a triangle of ∂N_i/∂λ_a · ∂N_j/∂λ_b, which its midsides give exactly."""
    slopes = np.zeros((3, 6, 3))
    for point, share in enumerate((1 - np.eye(3)) / 2):
        slopes[point, :3] = np.diag(4 * share - 1)
        for side, (a, b) in enumerate(_SIDES):
            slopes[point, 3 + side, [a, b]] = 4 * share[[b, a]]
    return np.asarray(np.einsum("pia,pjb->abij", slopes, slopes).reshape(9, 36) / 3)
