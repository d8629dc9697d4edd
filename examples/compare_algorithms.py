"""Counts the depth of three algorithms on generated formulas, as formula and trace grow."""

import ltlpath

BACKENDS = ["scan", "prefix-words", "contraction"]

print("size", *BACKENDS, sep="\t")
for size in [64, 256, 1024, 2048]:
    formula = ltlpath.generate_formula(
        family="live", shape="right-comb", logic="past", leaves=size, atoms=64
    )
    trace = ltlpath.generate_trace(size, atoms=64)
    results = [ltlpath.check(formula, trace, backend=name, count=True) for name in BACKENDS]
    assert all((result.verdicts == results[0].verdicts).all() for result in results)
    print(size, *(result.depth for result in results), sep="\t")
