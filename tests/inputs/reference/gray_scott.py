"""The final amount of v in inputs/8-nonlinear/gray-scott.yaml, computed without lathe.

Space is Fourier collocation. Time is the classical Runge-Kutta method, with an integrating factor for diffusion.
"""
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.fft import fftfreq, irfft2, rfft2, rfftfreq

from integrating_factor import advance

Spectra: TypeAlias = NDArray[np.complex128]

FEED = 0.03
KILL = 0.062
DIFFUSIVITIES = np.array([2e-5, 1e-5])
END = 2500


def reaction(spectra: Spectra) -> Spectra:
    u, v = irfft2(spectra)
    eaten = rfft2(u * v * v)
    rates = np.array([-eaten - FEED * spectra[0], eaten - (FEED + KILL) * spectra[1]])
    rates[0, 0, 0] += FEED * u.size
    return rates


def amount(n: int, step: float) -> float:
    x, y = np.meshgrid(np.arange(n) / n - 0.5, np.arange(n) / n - 0.5, indexing="ij")
    seeds = np.exp(-((x + 0.1)**2 + 2 * (y + 0.05)**2) / 0.003) + np.exp(-(2 * (x - 0.12)**2 + (y - 0.1)**2) / 0.003)
    spectra = rfft2(np.array([1 - seeds / 2, seeds / 2]))
    laplacian = -(2 * np.pi * n)**2 * (fftfreq(n)[:, None]**2 + rfftfreq(n)**2)
    half_decay = np.exp(step / 2 * DIFFUSIVITIES[:, None, None] * laplacian)
    for _ in range(round(END / step)):
        spectra = advance(spectra, half_decay, reaction, step)
    # The square has the area 1, so the integral is the mean.
    return spectra[1, 0, 0].real / n**2


def main() -> None:
    for n, step in ((192, 1), (128, 1), (128, 0.5), (128, 0.25)):
        print(f"{n} x {n} points, step {step}: amount {amount(n, step):.10f}", flush=True)


if __name__ == "__main__":
    main()
