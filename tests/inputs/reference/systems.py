"""The reference values of the decks in inputs/10-systems, computed without lathe."""
import numpy as np
from numpy.typing import NDArray
from scipy.fft import fftfreq, irfft2, rfft2, rfftfreq
from scipy.integrate import solve_bvp
from scipy.linalg import eigvals
from scipy.special import h1vp, h2vp, hankel1, hankel2, jv

from integrating_factor import advance


def spiral_frequency(tolerance: float, c: float = 1, radius: float = 30) -> float:
    """With u = r g(r) exp(i (phi - omega t)), a spiral is a boundary value problem for g and omega."""

    def slopes(r: NDArray, state: NDArray, omega: NDArray) -> NDArray:
        g = state[0] + 1j * state[1]
        bend = ((1 + 1j * c) * abs(r * g)**2 - 1 - 1j * omega[0]) * g
        return np.array([state[2], state[3], bend.real, bend.imag])

    def conditions(axis: NDArray, wall: NDArray, _: NDArray) -> NDArray:
        return np.array([axis[1], axis[2], axis[3], wall[0] + radius * wall[2], wall[1] + radius * wall[3]])

    r = np.linspace(0, radius, 400)
    guess = np.exp(-0.3j * (np.sqrt(4 + r**2) - 2)) / np.sqrt(2 + r**2)
    slope = np.gradient(guess, r)
    found = solve_bvp(slopes, conditions, r, np.array([guess.real, guess.imag, slope.real, slope.imag]), p=[0.9],
                      S=np.diag([0, 0, -3, -3]), tol=tolerance, max_nodes=100000)
    assert found.success
    return found.p[0]


def mixture_energy(n: int, step: float, width: float = 0.1, end: float = 0.5) -> float:
    """Space is Fourier collocation. Time is the classical Runge-Kutta method, with an integrating factor."""
    x, y = np.meshgrid(2 * np.pi * np.arange(n) / n, 2 * np.pi * np.arange(n) / n, indexing="ij")
    ripples = (np.cos(5 * x + 2 * y) + np.sin(3 * x - 6 * y) + np.cos(x + 7 * y + 1) + np.sin(6 * x - y + 2)
               + np.cos(4 * x + 4 * y))
    spectrum = rfft2(0.1 + 0.05 * ripples)
    laplacian = -n**2 * (fftfreq(n)[:, None]**2 + rfftfreq(n)**2)
    half_decay = np.exp(-step / 2 * (laplacian + width**2 * laplacian**2))

    def cubic(spectrum: NDArray) -> NDArray:
        c = irfft2(spectrum)
        return laplacian * rfft2(c * c * c)

    for _ in range(round(end / step)):
        spectrum = advance(spectrum, half_decay, cubic, step)
    c = irfft2(spectrum)
    return float(4 * np.pi**2 * np.mean((c**2 - 1)**2 / 4 - width**2 * c * irfft2(laplacian * spectrum) / 2))


def scattering(radius: float | None, k: float = 5) -> tuple[float, float, float]:
    """The probes front, shadow and cross-section by the Bessel series. Without a radius, the plane is unbounded."""
    m = np.arange(-30, 31)
    echo = np.zeros(m.size)
    if radius:
        ratio = 1j * k - 1 / (2 * radius) + (0.25 - m**2) / (2 * radius**2 * (1 / radius - 1j * k))
        echo = -((k * h1vp(m, k * radius) - ratio * hankel1(m, k * radius))
                 / (k * h2vp(m, k * radius) - ratio * hankel2(m, k * radius)))
    weights = -1j**m * jv(m, k) / (hankel1(m, k) + echo * hankel2(m, k))
    modes = weights * (hankel1(m, 2 * k) + echo * hankel2(m, 2 * k))
    return (abs(np.sum(modes * (-1.0)**m) + np.exp(-2j * k)), abs(np.sum(modes) + np.exp(2j * k)),
            4 / k * np.sum(abs(weights)**2 * (1 - abs(echo)**2)))


def pipe_rates(n: int, reynolds: float = 1e4, k: float = 1) -> NDArray:
    """A Galerkin method for the azimuthal mode 1. Its functions are free of divergence, so the pressure drops out."""
    nodes, weights = np.polynomial.legendre.leggauss(2 * n + 10)
    points = (nodes + 1) / 2
    weights = weights * points
    r = np.polynomial.Legendre.identity(domain=[0, 1])
    wall = 1 - r**2
    flows = []
    for degree in range(n):
        shape = np.polynomial.Legendre.basis(degree)(2 * r**2 - 1)
        flows.append((wall**2 * shape, 1j * (r * wall**2 * shape).deriv(), 0 * r))
        flows.append((0 * r, k * r**2 * wall * shape, -r * wall * shape))
    u = np.array([[part(points) for part in flow] for flow in flows])
    slope = np.array([[part.deriv()(points) for part in flow] for flow in flows])
    turning = np.stack([1j * u[:, 0] - u[:, 1], 1j * u[:, 1] + u[:, 0], 1j * u[:, 2]], axis=1) / points

    def inner(tests: NDArray, trials: NDArray) -> NDArray:
        return np.einsum("acq,bcq->ab", tests.conj() * weights, trials)

    mass = inner(u, u)
    advection = 1j * k * inner(u, wall(points) * u) + inner(u[:, 2:], -2 * points * u[:, :1])
    friction = (inner(slope, slope) + inner(turning, turning) + k**2 * mass) / reynolds
    rates = eigvals(-advection - friction, mass)
    return rates[np.argsort(-rates.real)][:2]


def main() -> None:
    for tolerance in (1e-6, 1e-9):
        print(f"spiral, tolerance {tolerance}: frequency {spiral_frequency(tolerance):.10f}")
    for radius in (6, None):
        print(f"scattering, radius {radius}: front, shadow, cross-section {scattering(radius)}")
    for n in (40, 50):
        print(f"pipe, {2 * n} functions:", *(f"{rate:.11f}" for rate in pipe_rates(n)))
    for n, step in ((128, 2e-4), (128, 1e-4), (192, 1e-4)):
        print(f"mixture, {n} x {n} points, step {step}: energy {mixture_energy(n, step):.8f}", flush=True)


if __name__ == "__main__":
    main()
