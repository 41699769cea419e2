(** The constant in Corollary 9 of docs/theorems.md: the top of a symmetric matrix Gamma on the fittest classes. *)

From CrowKimura Require Export Bands ThresholdSpec.

Section Gamma.
  Variable s : setting.
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).

  (** m = 2 only if two fittest classes are neighbours. [peaked] says the converse. *)
  Definition least_root : Prop := m = 2%nat -> exists j, (0 <= j)%Z /\ ties s j = 2%nat.

  (** The entries (j, j) and (j, j + reach). They count only where both classes are fittest, and there no gap that they
      divide by is 0. For j = 0 the second term on the diagonal is 0. *)
  Definition reach : Z := if (m =? 1)%nat then 2 else 1.
  Definition gamma_diagonal (j : Z) : R :=
    if (m =? 1)%nat then mu ^ 2 * (IZR (j + 1) / gap s (j + 1) + IZR j / gap s (j - 1)) else 0.
  Definition gamma_off (j : Z) : R :=
    if (m =? 1)%nat then mu ^ 2 * sqrt (IZR (j + 1)) * sqrt (IZR (j + 2)) / gap s (j + 1) else mu * sqrt (IZR (j + 1)).

  Definition on_fittest (v : Z -> R) : Prop := forall j, fittest s j = false -> v j = 0.
  Definition gamma_form (v : Z -> R) : R :=
    sum_below (a + 1) (fun j => gamma_diagonal j * v j ^ 2 + 2 * gamma_off j * v j * v (j + reach)%Z).
  Definition gamma_at_most (x : R) : Prop :=
    forall v, on_fittest v -> gamma_form v <= x * sum_below (a + 1) (fun j => v j ^ 2).

  (** The largest eigenvalue, as the least bound on the Rayleigh quotient. *)
  Definition gamma_top (kappa : R) : Prop := gamma_at_most kappa /\ forall x, gamma_at_most x -> kappa <= x.

  (** N^(1/m) (lambda - (r a - mu)) tends to kappa. *)
  Definition rate_tends (kappa : R) : Prop :=
    tends every_length (models_of s) (fun N lambda _ => root m N * surplus s lambda) kappa.

  (** For all large N0, the hypotheses of Theorem 8 hold with any given bracket around kappa. *)
  Definition bands_close_on (kappa : R) : Prop :=
    forall lower upper, 0 < lower < kappa -> kappa < upper ->
    exists N1, forall N0, (N1 <= N0)%Z -> exists w, low w = lower /\ high w = upper /\ band_hypotheses s N0 w.
End Gamma.
