(** The hypotheses and the conclusion of Theorem 8 in docs/theorems.md: bounds that hold for every N >= N0.

    The landscape r is one sequence, cut off at N. Its greatest value is r a, and the mean fitness is
    r a - mu + kappa / N^(1/m). The theorem bounds kappa, and the frequencies relative to that of class a. *)

From CrowKimura Require Export Spec.

Record setting := Setting { landscape_of : Z -> R; mu_of : R; peak_of : Z; root_of : nat }.

(** N^(1/m), for m = 1 or 2 *)
Definition root (m : nat) (N : Z) : R := if (m =? 2)%nat then sqrt (IZR N) else IZR N.

(** The rates of Spec.v. The forward rate is 0 from class N on. *)
Definition forward_rate (mu : R) (N j : Z) : R := mu * Rmax 0 (1 - IZR j / IZR N).
Definition backward_rate (mu : R) (N j : Z) : R := mu * IZR j / IZR N.

(** p_j / p_a, and 0 outside 0..N *)
Definition relative (N : Z) (p : Z -> R) (a j : Z) : R := if ((0 <=? j) && (j <=? N))%Z%bool then p j / p a else 0.

(** g 0 + ... + g (cut - 1), for cut >= 1 *)
Definition sum_below (cut : Z) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat (cut - 1)).

(** The numbers that the hypotheses ask for: kappa-, kappa+, n0, n, eta, y_min, the y_j and the pivots e_j. *)
Record witness := Witness {
  low : R; high : R; start : Z; window : Z; margin : R; least_pivot : R; tail_pivot : Z -> R; right_pivot : Z -> R
}.

Section Setting.
  Variable s : setting.
  Local Notation r := (landscape_of s).
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).

  Definition models_of (N : Z) : model := crow_kimura N r mu mu.
  Definition gap (j : Z) : R := r a - r j.

  (** By how much the mean fitness exceeds the value of the paper's Lemma 3.10. *)
  Definition surplus (lambda : R) : R := lambda - (r a - mu).

  (** [iota j] is 1 if class j is fittest, and [ties j] counts the fittest among j and j + 1. *)
  Definition fittest (j : Z) : bool := if Req_EM_T (r j) (r a) then true else false.
  Definition iota (j : Z) : nat := if fittest j then 1 else 0.
  Definition ties (j : Z) : nat := iota j + iota (j + 1).

  (** Class a is the last of the fittest, and m = 2 if two of them are neighbours. *)
  Definition peaked : Prop :=
    0 < mu /\ (0 <= a)%Z /\ (m = 1 \/ m = 2)%nat /\
    forall j, (0 <= j)%Z -> 0 <= gap j /\ ((a < j)%Z -> 0 < gap j) /\ (ties j <= m)%nat.

  (** From class n0 on, the y_j are lower bounds on the pivots for the coupling tau, with eta to spare. *)
  Definition closes (tau : R) (n0 : Z) (eta y_min : R) (y : Z -> R) : Prop :=
    0 < eta /\ 0 < y_min /\ forall j, (n0 <= j)%Z -> y_min <= y j <= gap j - eta - tau ^ 2 / y (j + 1)%Z.

  Variable N0 : Z.
  Local Notation t0 := (/ root m N0).

  Definition tau : R := mu * (1 + / IZR N0) / 2.

  (** The scaled matrix, with each entry at its extremes over N >= N0: D-, D+, c- and c+. *)
  Definition least_diagonal (kappa : R) (j : Z) : R := if fittest j then kappa else gap j.
  Definition most_diagonal (kappa : R) (j : Z) : R := if fittest j then kappa else gap j + kappa * t0.
  Definition least_coupling (j : Z) : R := if (ties j =? m)%nat then mu * IZR (j + 1) * forward_rate mu N0 j else 0.
  Definition most_coupling (j : Z) : R :=
    let c := mu ^ 2 * t0 ^ (m - ties j) * IZR (j + 1) in if (ties j =? 0)%nat then Rmin c (tau ^ 2) else c.

  (** The tests from above and from below. A pivot may be rounded to the safe side at each step. *)
  Definition passes_above (kappa : R) (n : Z) (e : Z -> R) : Prop :=
    forall j, (0 <= j < n)%Z -> 0 < e j <= least_diagonal kappa j - most_coupling j / e (j + 1)%Z.
  Definition passes_below (kappa : R) : Prop :=
    exists u : Z -> R,
      most_diagonal kappa 0 <= u 0%Z /\
      (forall j, (0 <= j <= a)%Z -> 0 < u j -> most_diagonal kappa (j + 1) - least_coupling j / u j <= u (j + 1)%Z) /\
      exists k, (0 <= k <= a + 1)%Z /\ u k <= 0.

  (** d 0, ..., d k are positive, and at most the left pivots. *)
  Definition left_pivots (kappa : R) (k : Z) (d : Z -> R) : Prop :=
    0 < d 0%Z <= least_diagonal kappa 0 /\
    forall j, (0 <= j < k)%Z -> 0 < d (j + 1)%Z <= least_diagonal kappa (j + 1) - most_coupling j / d j.

  Variable w : witness.

  Record band_hypotheses : Prop := {
    has_peak : peaked;
    in_order : (a < N0)%Z /\ (a < start w <= window w)%Z;
    closure_holds : closes tau (start w) (margin w) (least_pivot w) (tail_pivot w);
    pivots_meet : right_pivot w (window w) = tail_pivot w (window w);
    above_holds : passes_above (high w) (window w) (right_pivot w);
    below_holds : 0 < low w /\ passes_below (low w)
  }.

  Definition most_surplus : R := Rmin mu (high w * t0).
  Definition spill : R := let K := mu ^ 2 / (4 * margin w * least_pivot w) in 2 * sqrt K * (1 + K).

  Variables (N : Z) (lambda : R) (p : Z -> R).
  Local Notation delta := (surplus lambda).
  Local Notation W := (relative N p a).
  Local Notation Y := (/ p a).

  Record band_bounds : Prop := {
    rate_bounds : low w <= root m N * delta <= high w;
    surplus_bounds : 0 < delta <= most_surplus;

    (** Parts 1 and 2: the ratios of neighbouring frequencies. *)
    ratio_at_least : forall j, (0 <= j)%Z -> forward_rate mu N0 j * W j <= (gap (j + 1) + most_surplus) * W (j + 1)%Z;
    ratio_after_peak : forall j, (a <= j < window w)%Z -> right_pivot w (j + 1) * W (j + 1)%Z <= mu * W j;
    ratio_before_peak : forall j d,
      (0 <= j)%Z -> left_pivots (low w) j d -> d j * W j <= mu * IZR (j + 1) * t0 ^ (m - iota j) * W (j + 1)%Z;

    (** Parts 3, 4 and 5: the total mass. *)
    mass_by_decay : forall cut, (start w <= cut)%Z -> sum_below cut W <= Y <= sum_below cut W + spill * W (cut - 1)%Z;
    mass_by_mean : forall cut least most,
      (1 <= cut)%Z -> (forall j, (cut <= j)%Z -> least <= gap j <= most) ->
      (least - mu + delta) * Y <= sum_below cut (fun j => (most - gap j) * W j) <= (most - mu + delta) * Y;
    mass_by_parity : forall cut,
      (1 <= cut)%Z -> (forall j, (cut <= j)%Z -> gap (j + 2) = gap j) ->
      let G := gap cut + delta in
      let G' := gap (cut + 1) + delta in
      (G * G' - mu ^ 2) * (Y - sum_below cut W) =
      (G' + mu) * (forward_rate mu N (cut - 1) * W (cut - 1)%Z) - (G + mu) * (backward_rate mu N cut * W cut)
  }.
End Setting.
