"""Estimates from 100,000 simulated paths how likely a random walk is to recover from every dip."""

import ltlpath
import numpy as np

PATHS, STEPS = 100_000, 50

walks = np.random.default_rng(1).choice([-1, 1], (PATHS, STEPS)).cumsum(axis=1)
table = ltlpath.check_many("G[0,29] (x <= -5 -> F[0,20] x >= -2)", {"x": walks})
estimate = table.holds.mean()
margin = 1.96 * np.sqrt(estimate * (1 - estimate) / PATHS)
print(f"{estimate:.3f} ± {margin:.3f}, with 95% confidence")
