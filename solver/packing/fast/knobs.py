import json
import os

K = dict(
    agents=1, tries=12, tvar=0, tp=0.5, final=1e-6, eps=1e-4, mob=0.01, pow=2, floor=0.04,
    steps=14,
    tol=2e-3,
    theta=0.05,
    n_test=20,
    patience=3,
    alpha=0.0,
    p_lo=0.01,
    p_hi=0.1,
    resume=0.3,
    crystal=0.6,
    learn=1,
    kinds=None,
    novel=0.45,
    width=0.9,
    share=0.25,
    ftheta=0.15,
    m=5,
    rate=0.003,
    tabu=0.7,
    per=150,
    uniform=0,
)
K.update(json.loads(os.environ.get("KNOBS", "{}")))
