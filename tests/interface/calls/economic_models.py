import numpy as np

import varteach as vt


def solved(w):
    states, shocks = ["p", "q"], ["a", "b", "c"]
    model = vt.ABCD(
        w.matrix([[0.5, 0.1], [0, 0.3]], states, states),
        w.matrix([[1, 0, 2], [0, 1, 0]], shocks, states),
        w.matrix(np.array([[3, 0], [1, 1], [0, -1]]) * w.rows, states),
        w.matrix(np.array([[1, 0.2, 0], [0.5, 1, 0], [0, 0.3, 1]]) * w.rows, shocks),
        w.names,
        shocks,
    )
    return model.to_var(2).coefs / w.ratios, model.irf(2).values / w.rows, model.recoverable


CALLS = {"ABCD": solved}
