"""The classical Runge-Kutta method with an integrating factor, for the reference solutions."""
from collections.abc import Callable

from numpy.typing import NDArray


def advance(spectrum: NDArray, half_decay: NDArray, nonlinear: Callable[[NDArray], NDArray], step: float) -> NDArray:
    """Takes one step. The linear terms alone would multiply the spectrum by half_decay in half a step."""
    midway = half_decay * spectrum
    first = half_decay * nonlinear(spectrum)
    second = nonlinear(midway + step / 2 * first)
    third = nonlinear(midway + step / 2 * second)
    fourth = nonlinear(half_decay * (midway + step * third))
    return half_decay * (midway + step / 6 * (first + 2 * (second + third))) + step / 6 * fourth
