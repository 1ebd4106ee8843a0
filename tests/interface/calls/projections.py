import varteach as vt


def experiment(w):
    process = vt.VARProcess(w.model.coefs, w.model.sigma, names=w.names)
    options = {"samples": 3, "variable": w.names[2], "shock": w.names[1], "seed": 0}
    found = vt.projection_experiment(process, 1, 50, 2, **options)
    return [each * w.scale[1] / w.scale[2] for each in (found.estimates, found.standard_errors)]


CALLS = {"projection_experiment": experiment}
