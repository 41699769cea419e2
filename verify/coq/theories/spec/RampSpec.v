(** Example 3.7: fitness that falls from 1 to 0 in K equal steps, and the Poisson law. *)

From CrowKimura Require Export ThresholdSpec.

Definition ramp (K : nat) (i : Z) : R := Rmax (1 - IZR i / INR K) 0.

Definition poisson (mean : R) (a : nat) : R := mean ^ a / INR (fact a) / exp mean.

(** For each K >= 1, [q K] is the limit of the frequencies as N grows. *)
Definition ramp_limits (mu : R) (q : nat -> nat -> R) : Prop :=
  forall K a, (1 <= K)%nat -> frequency_tends (ramp K) mu (Z.of_nat a) (q K a).

(** The total variation distance between two distributions is 1 less their overlap. Here [p] lives on 0..N. *)
Definition distance_from_poisson (N : nat) (p : Z -> R) (mean : R) : R :=
  1 - sum_f_R0 (fun a => Rmin (p (Z.of_nat a)) (poisson mean a)) N.
