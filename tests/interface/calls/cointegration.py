import varteach as vt


def vecm(w):
    free = vt.fit_vecm(w.levels, 2, 2)
    known = vt.fit_vecm(w.levels, 2, 1, beta=w.vector([1, -1, 0.5] / w.scale))
    return free.to_var().coefs / w.ratios, free.beta * w.rows / w.scale[:2], known.alpha / w.rows


def in_full(w, rank=1):
    return vt.fit_vecm(w.levels, 2, rank, "rt", seasonal=4, exog=w.exog)


def summary(w):
    model = in_full(w)
    tables = model.summary("robust"), model.to_var().summary("robust"), model.to_var().summary()
    return [each.table["t"] for each in tables]


def beta_test(w):
    vector, tie = [1, -1, 0.5] / w.scale, dict(zip(w.names[:2], w.scale[:2], strict=True))
    tests = [
        vt.beta_test(in_full(w), w.vector(vector), weakly_exogenous=w.names[0]),
        vt.beta_test(in_full(w, 2), w.vector(vector).to_dict()),
        vt.beta_test(in_full(w), zero=[tie, "trend"]),
        vt.beta_test(in_full(w, 2), zero=w.names[1]),
    ]
    return [each.statistic for each in tests]


def permanent_transitory(w):
    svar = vt.identify(vt.fit_vecm(w.levels, 2, 1), vt.PermanentTransitory(w.names[::-1]))
    return svar.long_run / w.rows, svar.irf(3, vt.Bootstrap(5, 0)).upper / w.rows


CALLS = {
    "VECM.summary": summary,
    "beta_test": beta_test,
    "weak_exogeneity": lambda w: vt.weak_exogeneity(in_full(w), w.names[1:]).statistic,
    "PermanentTransitory": permanent_transitory,
    "kpss": lambda w: vt.kpss(w.series, 3, "ct").statistic,
    "unit_root_table": lambda w: vt.unit_root_table(w.levels, differences=True).table.iloc[:, :5],
    "adf": lambda w: vt.adf(w.series).statistic,
    "adf_f": lambda w: vt.adf_f(w.series, draws=20).statistic,
    "engle_granger": lambda w: vt.engle_granger(w.levels).statistic,
    "johansen": lambda w: vt.johansen(w.levels, 2, "rc", seasonal=4, exog=w.exog).trace,
    "fit_vecm": vecm,
}
