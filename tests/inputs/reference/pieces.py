"""Computes the values that the decks of inputs/12-pieces must give, from closed forms and roots."""
from math import exp, log, pi, sqrt, tan

from scipy.optimize import brentq


def lagged_pipe():
    outside = 1 / (10 * 0.105)
    resistance = 1 / (500 * 0.05) + log(0.055 / 0.05) / 45 + log(0.105 / 0.055) / 0.045 + outside
    return {"loss": 2 * pi * 160 / resistance, "surface": 20 + 160 * outside / resistance}


def quantum_well():
    def mismatch(energy):
        inside = sqrt(0.067 * energy / 0.0380998)
        return inside / 0.067 * tan(5 * inside) - sqrt(0.092 * (0.3 - energy) / 0.0380998) / 0.092

    return {"lowest": brentq(mismatch, 1e-6, 0.05, xtol=1e-16)}


def fuel_rod():
    cladding = 600 + 2e4 * log(4.7 / 4.1) / (2 * pi * 16)
    flux = 2e4 / (2 * pi * 4.1e-3)
    surface = brentq(lambda t: 5000 * (t - cladding) + 0.7 * 5.67e-8 * (t**4 - cladding**4) - flux, 600, 2000)
    # The integral of the conductivity from the surface to the centre is the power over 4 pi.
    centre = ((0.04 + 2.2e-4 * surface) * exp(2.2e-4 * 2e4 / (4 * pi)) - 0.04) / 2.2e-4
    return {"centre": centre, "gap": surface - cladding}


if __name__ == "__main__":
    print(lagged_pipe(), quantum_well(), fuel_rod(), sep="\n")
