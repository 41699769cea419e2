"""The written proofs and the Coq theorems that claims cite."""

from verify.auditing.results import CoqTheorem, Theorem

MOTION = Theorem("audit-proofs.md", "Lemma 1")
PERRON = Theorem("audit-proofs.md", "Lemma 2")
SITES = Theorem("audit-proofs.md", "Lemma 3")
MAXIMUM_PRINCIPLE = Theorem("audit-proofs.md", "Lemma 4")
BACKWARD_TERM = Theorem("audit-proofs.md", "Lemma 5")
SINGLE_PEAK = Theorem("audit-proofs.md", "Lemma 6")
EULER_PRODUCT = Theorem("audit-proofs.md", "Lemma 7")
RAMP = Theorem("audit-proofs.md", "Lemma 8")
RADIUS = Theorem("audit-proofs.md", "Lemma 9")
RESOLVENT = Theorem("audit-proofs.md", "Lemma 10")
WALK = Theorem("audit-proofs.md", "Lemma 11")
MOMENTS = Theorem("audit-proofs.md", "Lemma 12")
SERIES = Theorem("audit-proofs.md", "Lemma 13")
AT_THE_RADIUS = Theorem("audit-proofs.md", "Lemma 14")

TRUE_LIMIT = Theorem("theorems.md", "Theorem 4")
THRESHOLDS = Theorem("theorems.md", "Proposition 5")
CENTRAL_PEAK = Theorem("theorems.md", "Theorem 11")
EARLY_CLASSES = Theorem("conjectures.md", "Corollary B")

COQ_EXISTENCE = (
    CoqTheorem("Existence.equilibrium_exists", "an equilibrium exists"),
    CoqTheorem("Comparison.equilibrium_unique", "it is unique"),
)
COQ_EARLY_CLASSES = (CoqTheorem("Remark34.remark_3_4", "the frequency of each class before the maximum tends to 0"),)
COQ_CENTRAL_PEAK = (CoqTheorem("CentralPeak.central_peak_limit", "the mean fitness tends to √(1 + μ²) − μ"),)
COQ_COUNTEREXAMPLE = (
    CoqTheorem("Counterexample.counterexample_no_convergence", "here the mean fitness does not tend to r₀ − μ = 0.57"),
)
