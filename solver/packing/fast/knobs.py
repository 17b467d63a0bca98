import json
import os

K = dict(
    agents=1,
    steps=14,
    tol=2e-3,
    theta=0.02,
    n_test=60,
    patience=3,
    alpha=0.0,
    p_lo=0.003,
    p_hi=0.03,
    resume=0.3,
    crystal=0.6,
    learn=1,
    kinds=None,
    novel=0.45,
    width=0.9,
    share=0.25,
    ftheta=0.15,
    m=5,
    rate=0.02,
    tabu=0.7,
    per=150,
    uniform=0,
)
K.update(json.loads(os.environ.get("KNOBS", "{}")))
