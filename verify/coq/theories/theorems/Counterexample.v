(** A counterexample to the paper's closing open problem.

    The landscape 1, 0, 0, 9/10, 0, 0, 9/10, ... has a unique maximum, at class 0. At mu = 0.43 the formulas of
    Lemma 3.10 give a probability distribution and the mean fitness r_0 - mu = 0.57. Yet lambda_N >= 0.58 for every N,
    and every fixed class empties. The lemma itself, which is about solutions of the limit equation, is not in doubt:
    the equilibria do not converge to that solution. *)

From Coq Require Import List QArith Qreals.
From Coq Require Lqa.
From CrowKimura Require Import Threshold PeriodicLaw.
Open Scope R_scope.

Definition period_three (i : Z) : R := if (i =? 0)%Z then 1 else if (i mod 3 =? 0)%Z then 9 / 10 else 0.

Lemma period_three_le i : period_three i <= 1.
Proof. unfold period_three. destruct (i =? 0)%Z, (i mod 3 =? 0)%Z; lra. Qed.

(** * The mean fitness

    Suppose that lambda < 0.58. Run the continued fraction for [below] with lower bounds, in exact fractions, over a
    window of classes near N / 2. It overflows: [below i] would exceed lambda + mu - r_i. *)

Fixpoint overflows (gap coupling : Z -> Q) (k : Z) (steps : nat) (y : Q) : bool :=
  if Qlt_le_dec y (gap k) then
    match steps with O => false | S n => overflows gap coupling (k + 1) n (coupling k / (gap k - y)) end
  else true.

Section Window.
  Context {N : Z} {r : Z -> R} {mu lambda : R} {p : Z -> R}.
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (crow_kimura N r mu mu) lambda p).

  (** The window is first..first + width, and [gap] and [coupling] count classes from its start. *)
  Lemma no_overflow first width gap coupling :
    (0 <= first)%Z -> (0 <= width <= N - first)%Z ->
    (forall k, (0 <= k <= width)%Z -> lambda + mu - r (first + k)%Z < Q2R (gap k)) ->
    (forall k, (0 <= k < width)%Z -> Q2R (coupling k) <= beta N mu (first + k)) ->
    overflows gap coupling 0 (Z.to_nat width) 0 = false.
  Proof.
    intros Hfirst Hwidth Hgap Hcoupling.
    enough (sweep : forall steps k y, (0 <= k)%Z -> (k + Z.of_nat steps = width)%Z ->
      Q2R y <= below N r mu p (first + k) -> overflows gap coupling k steps y = false).
    { apply sweep; try lia. rewrite RMicromega.Q2R_0. apply (below_nonneg HN Hmu He). lia. }
    induction steps as [|n IH]; intros k y Hk Hsteps Hy; specialize (Hgap k ltac:(lia)) as gap_k; simpl.
    all: destruct (Qlt_le_dec y (gap k)) as [room | full%Qle_Rle];
      [| generalize (below_le_gap HN Hmu He (first + k) ltac:(lia)); lra].
    - reflexivity.
    - destruct (below_next_ge HN Hmu He (first + k) (Q2R y) (Q2R (gap k))) as [pivot next]; [lia | easy | lra |].
      apply IH; try lia. rewrite Q2R_div, Q2R_minus, Z.add_assoc by Lqa.lra.
      apply Rmult_le_reg_r with (1 := pivot). unfold Rdiv. rewrite Rmult_assoc, Rinv_l by lra.
      generalize (Hcoupling k ltac:(lia)). lra.
  Qed.
End Window.

(** 0.58 + 0.43 - r_i *)
Definition trial_gap (i : Z) : Q := if (i =? 0)%Z then 1 # 100 else if (i mod 3 =? 0)%Z then 11 # 100 else 101 # 100.

Lemma trial_gap_spec i : Q2R (trial_gap i) = 58 / 100 + 43 / 100 - period_three i.
Proof. unfold trial_gap, period_three, Q2R. destruct (i =? 0)%Z, (i mod 3 =? 0)%Z; simpl; lra. Qed.

(** Each N < 72 is computed on its own, with the exact [beta], on at most 13 classes. *)
Definition short_overflows (N : Z) : bool :=
  let first := Z.max 0 (N / 2 - 6) in
  let coupling i := ((43 # 100) / inject_Z N * ((43 # 100) / inject_Z N) * inject_Z ((N - i) * (i + 1)))%Q in
  overflows (fun k => trial_gap (first + k)) (fun k => coupling (first + k)%Z) 0 (Z.to_nat (Z.min N 12)) 0.

Lemma short_lengths N : (1 <= N < 72)%Z -> short_overflows N = true.
Proof.
  intros HN. rewrite <- (Z2Nat.id N) by lia.
  assert (all : forallb (fun n => short_overflows (Z.of_nat n)) (seq 1 71) = true) by (vm_compute; reflexivity).
  rewrite forallb_forall in all. apply all, in_seq. lia.
Qed.

(** From N = 72 on, one window of 11 classes serves for all N, because near N / 2 every [beta] is at least mu^2 / 4. *)
Lemma long_lengths : overflows (fun k => trial_gap (2 + k)) (fun _ => 1849 # 40000) 0 (Z.to_nat 10) 0 = true.
Proof. vm_compute. reflexivity. Qed.

Lemma mean_fitness_bound {N lambda p} :
  (1 <= N)%Z -> equilibrium (crow_kimura N period_three (43 / 100) (43 / 100)) lambda p -> 58 / 100 <= lambda.
Proof.
  intros HN He. apply Rnot_lt_le. intros small. assert (Hmu : 0 < 43 / 100) by lra.
  destruct (Z_lt_le_dec N 72).
  - apply (Bool.eq_true_false_abs _ (short_lengths N ltac:(lia))).
    apply (no_overflow HN Hmu He (Z.max 0 (N / 2 - 6))); [lia | Z.div_mod_to_equations; lia | |]; intros k Hk.
    + rewrite trial_gap_spec. lra.
    + rewrite !Q2R_mult, Q2R_div by (unfold Qeq; simpl; lia). right. unfold beta, Q2R. simpl.
      field. apply not_0_IZR. lia.
  - set (first := (3 * ((N - 12) / 6) + 2)%Z).
    assert (centred : (-12 <= 2 * first + 1 - N <= -7)%Z) by (unfold first; Z.div_mod_to_equations; lia).
    apply (Bool.eq_true_false_abs _ long_lengths).
    apply (no_overflow HN Hmu He first); [lia | lia | |]; intros k Hk.
    + rewrite trial_gap_spec. replace (period_three (first + k)) with (period_three (2 + k)); [lra|].
      unfold period_three. replace ((first + k) mod 3)%Z with ((2 + k) mod 3)%Z by (Z.div_mod_to_equations; lia).
      now compare_classes.
    + apply Rle_trans with ((43 / 100) ^ 2 / 4); [unfold Q2R; simpl; lra | apply beta_centre; nia].
Qed.

(** lambda_N >= 0.58 for every N, where Lemma 3.10 has r_0 - mu = 0.57. *)
Theorem counterexample_mean_fitness (N : Z) :
  (1 <= N)%Z -> at_equilibrium (crow_kimura N period_three (43 / 100) (43 / 100)) (fun lambda _ => 58 / 100 <= lambda).
Proof. intros HN. apply at_crow_kimura; [easy | lra |]. intros lambda p. now apply mean_fitness_bound. Qed.

(** So lambda_N does not tend to r_0 - mu. *)
Theorem counterexample_no_convergence :
  ~ (forall eps, 0 < eps -> exists N0, forall N, (N0 <= N)%Z ->
     at_equilibrium (crow_kimura N period_three (43 / 100) (43 / 100)) (fun lambda _ =>
       Rabs (lambda - (period_three 0 - 43 / 100)) < eps)).
Proof.
  intros limit. destruct (limit (1 / 100)) as [N0 near]; [lra|].
  destruct (near (Z.max 1 N0)) as [(lambda & p & He) close]; [lia|].
  generalize (Rabs_def2 _ _ (close lambda p He)) (mean_fitness_bound (Z.le_max_l 1 N0) He).
  change (period_three 0) with 1. lra.
Qed.

(** * The frequencies *)

(** p_i tends to 0 for every i, where Lemma 3.10 has p_i > 0. *)
Theorem counterexample_frequencies (i : Z) :
  (0 <= i)%Z ->
  forall eps, 0 < eps -> exists N0, forall N, (N0 <= N)%Z ->
  at_equilibrium (crow_kimura N period_three (43 / 100) (43 / 100)) (fun _ p => 0 < p i < eps).
Proof.
  intros Hi. assert (Hmu : 0 < 43 / 100) by lra. apply class_empties, vanishing_flow; auto. intros eps Heps.
  destruct (sigma_small (43 / 100) (i + 1) (Rmin eps (1 / 200))) as [N0 small]; [easy | lia | apply Rmin_pos; lra |].
  exists (Z.max (i + 1) N0). intros N large lambda p He. assert (HN : (1 <= N)%Z) by lia.
  destruct (Rmin_Rgt_l _ _ _ (small N ltac:(lia))) as [below_eps below_gap].
  pose proof (sigma_nonneg N _ (i + 1) Hmu) as Hsigma.
  assert (below N period_three (43 / 100) p (i + 1) <= LargeN.sigma N (43 / 100) (i + 1)).
  { apply (below_le HN Hmu He (i + 1)); try easy; try lia. intros j Hj.
    generalize (beta_le_sigma N (43 / 100) (i + 1) j Hj ltac:(lia)).
    generalize (mean_fitness_bound HN He) (period_three_le j). nra. }
  generalize (below_flow He (i + 1) ltac:(lia)). rewrite Z.add_simpl_r. intros ->.
  generalize (frequency_pos He (i + 1) ltac:(simpl; lia)) (frequency_le_1 He (i + 1) ltac:(simpl; lia)). nra.
Qed.

(** * The paper's formulas do apply *)

(** mu^n / ((r_0 - r_1) ... (r_0 - r_n)), which is p_n / p_0 in Lemma 3.10. *)
Fixpoint lemma_3_10_term (r : Z -> R) (mu : R) (n : nat) : R :=
  match n with O => 1 | S k => lemma_3_10_term r mu k * mu / (r 0%Z - r (Z.of_nat n)) end.

Local Notation term := (lemma_3_10_term period_three (43 / 100)).

Lemma unique_maximum i : (0 < i)%Z -> period_three i < period_three 0.
Proof. intros Hi. unfold period_three. simpl. destruct (i mod 3 =? 0)%Z; compare_classes; lra. Qed.

Lemma term_pos n : 0 < term n.
Proof.
  induction n; [simpl; lra|]. generalize (unique_maximum (Z.of_nat (S n)) ltac:(lia)). intros.
  apply Rdiv_lt_0_compat; fold (term n); lra.
Qed.

(** The terms shrink by mu^3 / (1/10) < 0.8 over each period. So what follows term n is at most a multiple [rest] of
    it, which depends only on the place of n in the period. *)
Lemma partial_sums n : sum_f_R0 term n <= 8.
Proof.
  set (rest i := if (i mod 3 =? 0)%Z then 7 else if (i mod 3 =? 1)%Z then 1525 / 100 else 344 / 10).
  enough (sum_f_R0 term n + rest (Z.of_nat n) * term n <= 8) as H.
  { pose proof (term_pos n). revert H. unfold rest. compare_classes; lra. }
  induction n as [|n IH]; [unfold rest; simpl; lra|]. apply Rle_trans with (2 := IH). pose proof (term_pos n).
  cbn [sum_f_R0 lemma_3_10_term]. change (period_three 0) with 1. set (t := term) in *. unfold rest, period_three.
  compare_classes; try (exfalso; Z.div_mod_to_equations; lia); rewrite ?Rminus_0_r; lra.
Qed.

(** The maximum is unique, and the series that normalises the formulas of Lemma 3.10 has positive terms and bounded
    partial sums. So it converges, and the formulas give a distribution with p_0 >= 1/8. *)
Theorem counterexample_hypotheses :
  (forall i, (0 < i)%Z -> period_three i < period_three 0) /\
  (forall n, 0 < lemma_3_10_term period_three (43 / 100) n) /\
  (forall n, sum_f_R0 (lemma_3_10_term period_three (43 / 100)) n <= 8).
Proof. auto using unique_maximum, term_pos, partial_sums. Qed.

(** * The exact threshold and the true limit *)

Definition cycle_of_three (x y : R) (j : Z) : R := if (j mod 3 =? 0)%Z then x else y.

Lemma cycle_of_three_period x y : has_period (cycle_of_three x y) 3.
Proof. split; [easy|]. intros j. unfold cycle_of_three. now rewrite <- (Z.mod_add j 1 3). Qed.

Lemma period_three_periodic : periodic_from period_three 1 3.
Proof. split; [easy|]. intros j Hj. unfold period_three. rewrite <- (Z.mod_add j 1 3) by easy. now compare_classes. Qed.

Lemma period_three_peak : peak period_three 0.
Proof. split; [easy|]. split; [lia | apply unique_maximum]. Qed.

(** E is the larger root of (E - 9/10) (E - mu/2) = mu^2 / 2. *)
Lemma period_three_top mu E :
  0 < mu -> 9 / 10 < E -> (E - 9 / 10) * (E - mu / 2) = mu ^ 2 / 2 -> tail_top period_three mu E.
Proof.
  intros Hmu HE root.
  apply (periodic_tail_top _ (cycle_of_three (9 / 10) 0) (cycle_of_three mu (E - 9 / 10)) 3);
    auto using cycle_of_three_period, Rlt_le.
  - apply (approaches_exactly _ _ 1). intros j Hj. unfold period_three. now destruct (Z.eqb_spec j 0); [lia|].
  - intros j. unfold cycle_of_three. destruct Z.eqb; lra.
  - intros j. unfold cycle_of_three. compare_classes; try (exfalso; Z.div_mod_to_equations; lia); lra.
Qed.

(** The true threshold is 2/5, and the paper's is the cube root of 1/10, which is 0.464... *)
Theorem counterexample_thresholds :
  threshold period_three (2 / 5) /\ exists mu_star, paper_threshold period_three mu_star /\ mu_star ^ 3 = 1 / 10.
Proof.
  split.
  - split; [lra|]. exists 1. split; [apply (peak_supremum period_three_peak) | apply period_three_top; lra].
  - destruct (periodic_paper_threshold _ 0 1 3 period_three_peak eq_refl period_three_periodic) as (x & H & root & _).
    exists x. split; [easy|]. apply (eq_trans root). change (1 * (1 - 0) * (1 - 0) * (1 - 9 / 10) = 1 / 10). lra.
Qed.

(** The limit for every rate above the threshold. *)
Theorem counterexample_limit mu :
  2 / 5 < mu ->
  mean_fitness_tends period_three mu ((9 / 10 + mu / 2 + sqrt ((9 / 10 - mu / 2) ^ 2 + 2 * mu ^ 2)) / 2 - mu) /\
  every_class_empties period_three mu /\ ~ formulas_hold period_three mu.
Proof.
  intros Hmu. pose proof (eventually_periodic _ _ _ period_three_periodic) as Hr.
  destruct (above_threshold _ mu _ Hr (proj1 counterexample_thresholds) Hmu) as (M & E & _ & HE & _ & limit & rest).
  split; [|easy]. set (d := _ + 2 * mu ^ 2). assert (Hd : (9 / 10 - mu / 2) ^ 2 < d) by (unfold d; nra).
  pose proof (pow2_sqrt d ltac:(generalize (pow2_ge_0 (9 / 10 - mu / 2)); lra)) as square. pose proof (sqrt_pos d).
  replace (_ / 2) with E; [easy|].
  apply (tail_top_unique _ _ _ _ HE), period_three_top; [lra | nra | unfold d in *; lra].
Qed.

(** At mu = 0.43 that is 0.58549153922..., where the paper's formulas give 0.57. *)
Theorem counterexample_limit_value :
  exists limit, mean_fitness_tends period_three (43 / 100) limit /\ 0.58549153922 < limit < 0.58549153923.
Proof.
  eexists. split; [apply counterexample_limit; lra|]. set (d := _ + 2 * _).
  enough (0.91598307844 < sqrt d < 0.91598307846) by lra.
  split; [rewrite <- (sqrt_pow2 0.91598307844) | rewrite <- (sqrt_pow2 0.91598307846)]; try apply sqrt_lt_1_alt;
    unfold d; lra.
Qed.
