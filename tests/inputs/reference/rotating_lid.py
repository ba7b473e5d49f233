"""The least axial speed on the axis in inputs/9-flows/rotating-lid.yaml, computed without lathe.

With s = r^2, the stream function s f and the angular speed w, the velocity is (-r f_z, r w, 2 f + 2 s f_s).
With L = 4 s d_ss + 8 d_s + d_zz, the azimuthal vorticity is -r L f, and the steady equations are

    u . grad(L f) + 2 w w_z = L L f / Re,
    u . grad(w) - 2 f_z w = L w / Re.

They hold no pressure and are regular on the axis. Both fields are series of Jacobi polynomials, times factors that
meet the wall conditions. Galerkin's equations, with the weight s, are solved by Newton's method.
"""
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import NDArray
from scipy.linalg import lu_factor, lu_solve
from scipy.optimize import minimize_scalar
from scipy.special import eval_jacobi, roots_sh_legendre

Array: TypeAlias = NDArray[np.float64]

REYNOLDS = 1492
GAP = 0.005
HEIGHT = 2
S = Chebyshev.identity(domain=[0, 1])
Z = Chebyshev.identity(domain=[0, HEIGHT])


def radial_operator(p: Chebyshev) -> Chebyshev:
    return 4 * S * p.deriv(2) + 8 * p.deriv()


def functions(factor: Chebyshev, alpha: int, beta: int, count: int) -> list[Chebyshev]:
    jacobi = (Chebyshev.interpolate(lambda x: eval_jacobi(k, alpha, beta, x), k) for k in range(count))
    return [factor * Chebyshev(p.coef, domain=factor.domain) for p in jacobi]


def table(series: list[Chebyshev], points: Array, derivative: int = 0) -> Array:
    return np.array([p.deriv(derivative)(points) for p in series]).T


class Term:
    """A linear function of a field's coefficients at the grid points, as a sum of products along s and z."""

    def __init__(self, *products: tuple[Array, Array]) -> None:
        self.products = products

    def __call__(self, coefficients: Array) -> Array:
        return np.sum([along_s @ coefficients @ along_z.T for along_s, along_z in self.products], axis=0)

    def tested(self, weight: Array | float, test: tuple[Array, Array]) -> Array:
        """Returns the matrix of weight * term, with the indices (test in s, trial in s, test in z, trial in z)."""
        weights = np.broadcast_to(weight, (len(test[0]), len(test[1])))
        in_s = [np.einsum("ij,ia,ic->jac", weights, test[0], along_s, optimize=True) for along_s, _ in self.products]
        in_z = [test[1][:, :, None] * along_z[:, None, :] for _, along_z in self.products]
        return np.tensordot(np.concatenate(in_s), np.concatenate(in_z), axes=(0, 0))


class Cylinder:
    def __init__(self, radial: int, axial: int) -> None:
        # These rules are exact for the quadratic terms.
        (s, s_weights), (z, z_weights) = (roots_sh_legendre(3 * n // 2 + 6) for n in (radial, axial))
        z = HEIGHT * z
        self.f_radial = functions((1 - S)**2, 2, 1, radial)
        self.f_axial = functions((Z * (HEIGHT - Z))**2, 2, 2, axial)
        w_radial, w_axial = functions(1 - S, 1, 1, radial), functions(Z * (HEIGHT - Z), 1, 1, axial)
        self.tests = [((s * s_weights)[:, None] * table(in_s, s), z_weights[:, None] * table(in_z, z))
                      for in_s, in_z in ((self.f_radial, self.f_axial), (w_radial, w_axial))]

        once = [radial_operator(p) for p in self.f_radial]
        a, a_s = (table(self.f_radial, s, k) for k in range(2))
        la, la_s = (table(once, s, k) for k in range(2))
        b = [table(self.f_axial, z, k) for k in range(5)]
        self.f_z = Term((a, b[1]))
        # These are the rates at which a particle changes its s and its z.
        self.u_s = Term((-2 * s[:, None] * a, b[1]))
        self.u_z = Term((2 * a + 2 * s[:, None] * a_s, b[0]))
        self.lf_s = Term((la_s, b[0]), (a_s, b[2]))
        self.lf_z = Term((la, b[1]), (a, b[3]))
        self.llf = Term((table([radial_operator(p) for p in once], s), b[0]), (2 * la, b[2]), (a, b[4]))

        profile = Chebyshev.interpolate(lambda x: -np.expm1((x - 1) / (2 * GAP)) / (1 - x), radial - 1, domain=[0, 1])
        self.swirl = self.swirl_terms(w_radial, w_axial, s, z)
        self.lid = [term(np.ones((1, 1))) for term in self.swirl_terms([(1 - S) * profile], [Z / HEIGHT], s, z)]

    @staticmethod
    def swirl_terms(radial: list[Chebyshev], axial: list[Chebyshev], s: Array, z: Array) -> list[Term]:
        """Returns w, w_s, w_z and L w."""
        a, a_s, la = table(radial, s), table(radial, s, 1), table([radial_operator(p) for p in radial], s)
        b, b_z, b_zz = (table(axial, z, k) for k in range(3))
        return [Term((a, b)), Term((a_s, b)), Term((a, b_z)), Term((la, b), (a, b_zz))]

    def solve(self, reynolds: float, guess: Array) -> Array:
        """The guess and the result hold the coefficients of f, and those of w less the lid's share."""
        state = guess.copy()
        factors, last = None, np.inf
        for _ in range(40):
            f = state[0]
            f_z, u_s, u_z, lf_s, lf_z = (term(f) for term in (self.f_z, self.u_s, self.u_z, self.lf_s, self.lf_z))
            w, w_s, w_z, lw = (term(state[1]) + lid for term, lid in zip(self.swirl, self.lid))
            pointwise = (u_s * lf_s + u_z * lf_z + 2 * w * w_z - self.llf(f) / reynolds,
                         u_s * w_s + u_z * w_z - 2 * f_z * w - lw / reynolds)
            residual = np.array([in_s.T @ values @ in_z for values, (in_s, in_z) in zip(pointwise, self.tests)])
            if factors is None:
                jacobian = np.zeros(2 * state.shape)
                derivatives: dict[tuple[int, int], list[tuple[Term, Array | float]]] = {
                    (0, 0): [(self.u_s, lf_s), (self.u_z, lf_z), (self.lf_s, u_s), (self.lf_z, u_z),
                             (self.llf, -1 / reynolds)],
                    (0, 1): [(self.swirl[0], 2 * w_z), (self.swirl[2], 2 * w)],
                    (1, 0): [(self.u_s, w_s), (self.u_z, w_z), (self.f_z, -2 * w)],
                    (1, 1): list(zip(self.swirl, (-2 * f_z, u_s, u_z, -1 / reynolds)))}
                for (equation, field), terms in derivatives.items():
                    for term, weight in terms:
                        jacobian[equation, :, :, field] += term.tested(weight, self.tests[equation]).swapaxes(1, 2)
                factors = lu_factor(jacobian.reshape(state.size, state.size).T, overwrite_a=True)
            change = lu_solve(factors, residual.ravel(), trans=1).reshape(state.shape)
            state -= change
            size = np.abs(change).max()
            if size < 1e-10:
                return state
            # A factorization is dear, so it is kept while it converges fast.
            if size > 0.3 * last or size > 0.05:
                factors = None
            last = size
        raise RuntimeError(f"Newton's method does not converge at Re = {reynolds}")

    def backflow(self, state: Array) -> tuple[float, float]:
        """Returns the least u_z on the axis, and its height."""
        along_z = 2 * table(self.f_radial, np.zeros(1))[0] @ state[0]
        speed = sum(p * c for p, c in zip(self.f_axial, along_z))
        heights = np.linspace(0, HEIGHT, 401)
        start = heights[np.argmin(speed(heights))]
        least = minimize_scalar(speed, bounds=(start - 0.005, start + 0.005), method="bounded", options={"xatol": 1e-9})
        return least.fun, least.x


def main() -> None:
    state = np.zeros((2, 24, 36))
    cylinder = Cylinder(*state.shape[1:])
    for reynolds in np.geomspace(10, REYNOLDS, 25):
        state = cylinder.solve(reynolds, state)
    for radial, axial in ((32, 48), (40, 60), (48, 72)):
        cylinder = Cylinder(radial, axial)
        guess = np.pad(state, ((0, 0), (0, radial - state.shape[1]), (0, axial - state.shape[2])))
        state = cylinder.solve(REYNOLDS, guess)
        speed, height = cylinder.backflow(state)
        print(f"{radial} x {axial} terms: backflow {speed:.9f} at z = {height:.5f}", flush=True)


if __name__ == "__main__":
    main()
